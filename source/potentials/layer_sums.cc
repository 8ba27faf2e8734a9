#include "potentials/layer_sums.h"
#include "base/aligned_array.h"

namespace ibim::internal {

LayerSums::KernelOf LayerSums::regularized(const LayerKernel &kernel, const bool is_for_values) {
  return [=](const Regularization &regularization, const double accuracy) {
    return kernel.regularized(regularization).for_sums(accuracy, is_for_values);
  };
}

LayerSums::LayerSums(const Boundary &boundary, const KernelOf &kernel_of,
                     const std::vector<Vec3> &targets, const double accuracy,
                     const unsigned int n_applications, MemoryBudget &memory)
    : boundary(boundary), n_targets(targets.size()) {
  for (const Boundary::SourceGrid &grid : boundary.grids) {
    const std::size_t n = grid.end - grid.begin;
    const SumProblem problem{kernel_of(grid.regularization, accuracy),
                             {boundary.points.data() + grid.begin, n},
                             {boundary.normals.data() + grid.begin, n},
                             targets,
                             accuracy,
                             boundary.rule->partition};
    sums.push_back(make_sum(problem, n_applications, memory));
  }
}

PointPotentials LayerSums::operator()(const Densities &densities, const bool with_gradients) {
  const auto weighted = [&](const std::vector<double> &density) {
    AlignedArray<double> strengths(density.size());
    parallel_each(density.size(), [&](const std::size_t i) {
      strengths.data()[i] = density[i] * boundary.rule->weights[i];
    });
    return strengths;
  };
  const AlignedArray<double> charges = weighted(densities.single_layer);
  const AlignedArray<double> dipoles = weighted(densities.double_layer);
  PointPotentials result(n_targets, with_gradients);
  for (std::size_t k = 0; k < sums.size(); ++k) {
    const std::size_t begin = boundary.grids[k].begin;
    sums[k]->add({charges.data() + begin, dipoles.size() == 0 ? nullptr : dipoles.data() + begin},
                 result.entries());
  }
  return result;
}

PointPotentials LayerSums::of_one(const bool with_gradients) {
  return (*this)({std::vector<double>(boundary.size()), boundary.unit_density()}, with_gradients);
}

} // namespace ibim::internal
