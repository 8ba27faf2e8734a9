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
  Levels(const Shape &shape, std::shared_ptr<const Features> given, const Resolution &resolution);

  /// The same with this spacing on level zero.
  Levels(const Shape &shape, std::shared_ptr<const Features> given, const Resolution &resolution,
         double first_spacing);

  /**
   * Those for a later grid of the sequence.
   * @param refinement Divides the first grid's spacings.
   * @param n_deeper So many more levels go into each singularity.
   */
  Levels refined(const Resolution &resolution, double refinement, unsigned int n_deeper) const;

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
  double n_uniform_cells() const { return features->measure / std::pow(spacing(size() - 1), dim); }

  std::shared_ptr<const Features> features;

  /// A spot that would need a finer level than rounding or the search allows.
  std::optional<Vec3> unresolved_spot;

private:
  class Design;

  void set_zones(const Design &design);

  /// If the levels before this one were left out.
  double n_cells_from(unsigned int first) const;

  unsigned int dim;
  unsigned int spacedim;
  double first_spacing = 0; ///< Of level zero on the first grid.
  double coarsest = 0;
  std::vector<Zone> zones; ///< From level one.
  std::vector<double> accuracies;
};

} // namespace ibim::internal
