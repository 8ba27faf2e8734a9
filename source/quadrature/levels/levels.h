#pragma once

#include <ibim/quadrature/resolution.h>

#include "quadrature/levels/features.h"
#include "quadrature/levels/zone.h"

namespace ibim::internal {

/**
 * Grids of spacing h / 2^l that overlap, and share a shape by a partition of unity. Level l has
 * the share Z_1 ... Z_l (1 - Z_(l+1)), where Z_l is the Zone of the spots that level l - 1 does not
 * resolve. (doc/method_levels.md, eq. 31)
 */
class Levels {
public:
  /// The levels with the fewest nodes, for the first of a sequence of grids.
  Levels(const Shape &shape, const Features &features, const Resolution &resolution);

  /**
   * For a later grid of that sequence.
   * @param first_spacing The coarsest of the first grid.
   * @param refinement Divides all spacings.
   * @param n_deeper So many more levels go into each singularity.
   */
  Levels(const Shape &shape, const Features &features, const Resolution &resolution,
         double first_spacing, double refinement, unsigned int n_deeper);

  unsigned int size() const { return zones.size() + 1; }
  double spacing(const unsigned int level) const { return std::ldexp(coarsest, -int(level)); }

  /// The relative error that a level may have where it lies. Small features count for less.
  double accuracy(const unsigned int level) const { return accuracies[level]; }

  double share(unsigned int level, const Vec3 &point) const;

  /// The mean of the levels' spacings, by their shares.
  double mean_spacing(const Vec3 &point) const;

  /// False if the level has no share anywhere in the box.
  bool touches(const unsigned int level, const Box &box) const {
    return level == 0 || zones[level - 1].touches(box);
  }

  /// About how many cells of the shape all levels have, and how many one grid of the finest
  /// spacing would have.
  double n_cells() const { return n_cells_from(0); }
  double n_uniform_cells() const { return measure / std::pow(spacing(size() - 1), dim); }

  /// A spot that would need a finer level than rounding or the search allows.
  std::optional<Vec3> unresolved_spot;

private:
  class Design;

  void add_zones(const Design &design, const Features &features, unsigned int spacedim);

  /// If the levels before this one were left out.
  double n_cells_from(unsigned int first) const;

  unsigned int dim;
  double measure;
  double coarsest = 0;
  std::vector<Zone> zones; ///< From level one.
  std::vector<double> accuracies;
};

} // namespace ibim::internal
