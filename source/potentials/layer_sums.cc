#include "potentials/layer_sums.h"

namespace ibim::internal {

LayerSums::LayerSums(const Boundary &boundary, const std::vector<Vec3> &targets,
                     const double accuracy, const unsigned int n_applications, MemoryBudget &memory)
    : boundary(boundary), n_targets(targets.size()) {
  for (const Boundary::Grid &grid : boundary.grids) {
    const std::size_t n = grid.end - grid.begin;
    const SumProblem problem{grid.kernel.for_sums(accuracy),
                             {boundary.points.data() + grid.begin, n},
                             {boundary.normals.data() + grid.begin, n},
                             targets,
                             accuracy,
                             boundary.rule->partition};
    sums.push_back(make_sum(problem, n_applications, memory));
  }
}

PointPotentials LayerSums::operator()(const Densities &densities, const bool with_gradients) {
  const auto weighted = [&](std::vector<double> density) {
    for (std::size_t i = 0; i < density.size(); ++i)
      density[i] *= boundary.rule->weights[i];
    return density;
  };
  const std::vector<double> charges = weighted(densities.single_layer);
  const std::vector<double> dipoles = weighted(densities.double_layer);
  PointPotentials result(n_targets, with_gradients);
  for (std::size_t k = 0; k < sums.size(); ++k) {
    const std::size_t begin = boundary.grids[k].begin;
    sums[k]->add({charges.data() + begin, dipoles.empty() ? nullptr : dipoles.data() + begin},
                 result.entries());
  }
  return result;
}

PointPotentials LayerSums::of_one(const bool with_gradients) {
  return (*this)({std::vector<double>(boundary.size()), std::vector<double>(boundary.size(), 1)},
                 with_gradients);
}

} // namespace ibim::internal
