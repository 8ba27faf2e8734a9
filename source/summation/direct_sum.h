#pragma once

#include "summation/pair_tiles.h"
#include "summation/sum.h"

namespace ibim::internal {

/// The sum over all pairs. Points are sorted into compact tiles, and pairs of tiles that are out of
/// the kernel's range take the plain fundamental solution, which is several times cheaper.
class DirectSum : public Sum {
public:
  explicit DirectSum(const SumProblem &problem);

  /// For one application on one core.
  static double expected_seconds(const SumProblem &problem);

  void add_potentials(const double *charges, const double *dipoles, double *potentials) override;

private:
  double unit; ///< Of length in the tiles: a power of two, which costs no rounding.
  NearKernel kernel;
  std::vector<std::size_t> source_order;
  std::vector<std::size_t> target_order;
  std::vector<Vec3> directions;
  std::vector<SourceTile> source_tiles;
  std::vector<TargetTile> target_tiles;
};

} // namespace ibim::internal
