#pragma once

#include "base/bounds_tree.h"
#include "geometry/cloud/local_fit.h"
#include "geometry/field.h"

namespace ibim::internal {

/// The height above a cloud: a partition of unity blends those above its local fits. Away from
/// them all it is the height above the nearest one's plane.
class CloudField : public Field {
public:
  /// Turns the fits so that they agree, and face out of closed components.
  /// @param measures The area or length that each stands for.
  CloudField(unsigned int dim, std::vector<LocalFit> given, const std::vector<double> &measures);

  void evaluate(const Points &points, std::size_t n, double scale, Jets &jets) const override;

  /// How far a point on the zero set is beyond the cloud's edge, or into a hole. Negative within.
  double beyond_rim(const Vec3 &point) const;

  std::vector<LocalFit> fits;
  std::optional<Vec3> opening;   ///< A place at a rim or a hole, if it has one.
  bool has_close_sheets = false; ///< Whether some fit has a sheet_offset.

private:
  /// Calls `visit(number, offset, closeness)` for each fit with weight at `point`. The closeness
  /// falls from 1 at its centre to 0.
  template <typename Visitor>
  void for_each_fit(const Vec3 &point, const Visitor &visit) const;

  Jet blend(const Vec3 &point) const;

  /// Gives an offset to the fits whose supports reach those of another sheet, though not its
  /// points.
  void find_sheets_above();

  bool is_at_edge(const LocalFit &fit) const;
  std::vector<std::vector<std::uint32_t>> make_components_agree();
  void orient(const std::vector<double> &measures);

  BoundsTree supports;
};

} // namespace ibim::internal
