#include "potentials/layer_sums.h"
#include "base/aligned_array.h"

namespace ibim::internal {

LayerSums::KernelOf LayerSums::regularized(const LayerKernel &kernel, const SumUse use) {
  return [=](const Regularization &regularization, const double accuracy) {
    return kernel.regularized(regularization).for_sums(accuracy, use);
  };
}

LayerSums::LayerSums(const Boundary &boundary, const KernelOf &kernel_of,
                     const std::vector<Vec3> &targets, const double accuracy,
                     const unsigned int n_applications, MemoryBudget &memory)
    : boundary(boundary), n_targets(targets.size()) {
  const std::vector<Boundary::SourceGrid> &grids = boundary.grids;
  for (auto first = grids.begin(); first != grids.end();) {
    // The levels of a graded rule get finer, and are octaves apart.
    const bool is_shared =
        boundary.rule->is_graded && kernel_of(first->regularization, accuracy).far_field;
    const auto finest = is_shared ? grids.end() - 1 : first;
    const std::size_t n = finest->end - first->begin;
    SumProblem problem{kernel_of(finest->regularization, accuracy),
                       {boundary.points.data() + first->begin, n},
                       {boundary.normals.data() + first->begin, n},
                       targets,
                       accuracy,
                       boundary.rule->partition};
    for (auto grid = first; first != finest && grid <= finest; ++grid)
      problem.ranges.push_back({grid->begin, grid->end, finest->level - grid->level,
                                kernel_of(grid->regularization, accuracy)});
    sums.emplace_back(first->begin, make_sum(problem, n_applications, memory));
    first = finest + 1;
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
  const Strengths strengths{charges.data(), dipoles.size() == 0 ? nullptr : dipoles.data()};
  for (const auto &[first, sum] : sums)
    sum->add(strengths.from(first), result.entries());
  return result;
}

PointPotentials LayerSums::of_one(const bool with_gradients) {
  return (*this)({std::vector<double>(boundary.size()), boundary.unit_density()}, with_gradients);
}

} // namespace ibim::internal
