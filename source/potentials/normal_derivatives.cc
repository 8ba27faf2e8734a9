#include "potentials/normal_derivatives.h"

#include "potentials/target_sums.h"

namespace ibim::internal {
namespace {

std::vector<double> along_normals(const Boundary &boundary, const PointPotentials &potentials) {
  std::vector<double> result(boundary.size());
  for (std::size_t i = 0; i < result.size(); ++i)
    result[i] = dot(potentials.gradients[i], boundary.normals[i]);
  return result;
}

} // namespace

std::vector<double> normal_derivatives(const Boundary &boundary, const Densities &densities,
                                       const Side side, const bool has_lone_sheets,
                                       const MemoryBudget &memory) {
  if (!has_lone_sheets) {
    TargetSums sums(boundary, boundary.points, {true, side, boundary.rule->finest_spacing()}, 1,
                    memory);
    return along_normals(boundary, sums(densities));
  }

  // All targets have the depth zero, so each part of their NearCorrection is one radial kernel,
  // and a fast sum takes it.
  const std::size_t n = boundary.size();
  const Densities of_one{std::vector<double>(n), std::vector<double>(n, 1)};
  std::vector<double> result(n);
  const auto add = [&](const double sign, const LayerSums::KernelOf kernel, const auto &term) {
    MemoryBudget for_now = memory;
    const double share = kernel == &RegularizedKernel::for_sums ? LayerSums::gradient_share : 1;
    LayerSums sums(boundary, boundary.points, share * boundary.accuracy, 2, for_now, kernel);
    const std::vector<double> found = term(sums, densities);
    const std::vector<double> gauss_residuals = term(sums, of_one);
    for (std::size_t i = 0; i < n; ++i)
      result[i] += sign * (found[i] - gauss_residuals[i] * densities.double_layer[i]);
  };
  add(1, &RegularizedKernel::for_sums, [&](LayerSums &sums, const Densities &of) {
    return along_normals(boundary, sums(of, true));
  });
  add(sign_of(side), &RegularizedKernel::kernel_rate,
      [](LayerSums &sums, const Densities &of) { return sums(of, false).values; });
  add(sign_of(side), &RegularizedKernel::jump, [&](LayerSums &sums, const Densities &of) {
    return along_normals(boundary, sums({of.double_layer, {}}, true));
  });
  add(1, &RegularizedKernel::jump_rate, [](LayerSums &sums, const Densities &of) {
    return sums({of.double_layer, {}}, false).values;
  });
  return result;
}

} // namespace ibim::internal
