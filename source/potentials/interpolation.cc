#include "potentials/interpolation.h"

#include "kernels/laplace_kernel.h"
#include "near_field/near_field.h"
#include "near_field/node_sheets.h"

namespace ibim::internal {

Interpolation::Interpolation(const Boundary &source, const Boundary &to, const bool has_lone_sheets,
                             MemoryBudget &memory)
    : to(to) {
  const auto mollifier = [&](const Regularization &regularization, const double accuracy) {
    return RegularizedKernel(laplace_kernel(source.dim()), regularization).mollifier(accuracy);
  };
  if (has_lone_sheets)
    masses = sums.emplace(source, mollifier, to.points, source.accuracy, 2,
                          memory)({std::vector<double>(source.size(), 1), {}}, false)
                 .values;
  else
    interactions = interactions_with_own_sheets(from.emplace(source, to.points, 0), to);
}

std::vector<double> Interpolation::operator()(const std::vector<double> &values) {
  if (from)
    return NearField{*from, interactions, to.points}.sheet_means(from->fetch(values));
  // The masses are one but for the error of the rule, most of which cancels in the quotient.
  std::vector<double> result = sums.value()({values, {}}, false).values;
  for (std::size_t i = 0; i < result.size(); ++i)
    result[i] /= std::max(masses[i], 0.5);
  return result;
}

} // namespace ibim::internal
