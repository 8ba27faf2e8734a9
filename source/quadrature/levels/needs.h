#pragma once

#include "geometry/node_function.h"

#include <functional>

namespace ibim::internal {

/// What a computation needs to have resolved, beside the shape. It is the same on each rank.
struct Needs {
  using Data = std::function<std::vector<double>(const std::vector<ClosestPoint> &)>;

  /// Where the result is wanted.
  enum class Extent { integrals, targets, everywhere };

  /// Adds an integrand, or data of a condition. The function must outlive this.
  void add(const NodeFunction &function);

  /// How far a point is from where the result is wanted, but at most `size`. That is also the
  /// distance for integrals.
  double distance(const Vec3 &point, double size) const;

  /// The share of the result that some data on a patch of this width have, if those on a patch of
  /// `size` have all.
  double influence(const Shape &shape, const Vec3 &point, double width, double size) const;

  std::vector<Data> data;                      ///< Without constants.
  std::vector<const NodeFunction *> functions; ///< Those of the data that were added as such.
  std::vector<Vec3> poles;                     ///< Of the data, as far as they are known.
  double largest_radius = infinity; ///< The whole shape is to be gridded as if it bent with this.

  /// Whether small components with edges count only by their size, and need no finer grid.
  bool has_one_scale = false;
  bool may_be_graded = true;
  Extent extent = Extent::integrals;
  std::vector<Vec3> targets;
};

} // namespace ibim::internal
