#pragma once

#include "geometry/mesh/union/prism.h"

#include <functional>

namespace ibim::internal {

/// Cuts a facet into convex pieces, so that no other facet meets the interior of a piece.
class FacetCutter {
public:
  /// The facet must have an area. No cut takes off a strip that is narrower than `tolerance`.
  FacetCutter(const Facet &facet, double tolerance);

  /// Adds the lines along which another facet passes through this one, or stands or lies on it.
  /// @param shell That of the other facet.
  void add_cuts_by(const Facet &other, unsigned int shell);

  /// Whether none of a part is wanted, which only these shells still cut. They are in rising order.
  using Filter = std::function<bool(const ConvexPolygon &, const std::vector<unsigned int> &)>;

  /// The pieces are wound as the facet is.
  /// @param skips Is asked about some parts that have many cuts.
  void for_each_piece(const Filter &skips,
                      const std::function<void(const ConvexPolygon &)> &visit) const;

private:
  /// A segment on the facet, and the wall that stands on it.
  struct Cut {
    ConvexPolygon ends;
    Wall wall;
    unsigned int shell;
  };

  void add_cut(const Vec3 &from, const Vec3 &to, unsigned int shell);
  static std::vector<unsigned int> shells_of(const std::vector<Cut> &within);
  bool divides(const Wall &wall, const ConvexPolygon &piece) const;
  Wall best_wall(const ConvexPolygon &piece, const std::vector<Cut> &within) const;
  std::vector<Cut> cuts_before(const Wall &wall, const ConvexPolygon &piece,
                               const std::vector<Cut> &within) const;
  ConvexPolygon part_before(const Wall &wall, const ConvexPolygon &piece) const;

  Facet facet;
  Prism prism;
  double tolerance;
  std::vector<Cut> cuts;
};

} // namespace ibim::internal
