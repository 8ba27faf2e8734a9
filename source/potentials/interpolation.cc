#include "potentials/interpolation.h"

#include "kernels/laplace_kernel.h"
#include "near_field/near_field.h"

namespace ibim::internal {
namespace {

/// For each node of `to`, the interaction with the sheet that it lies on. On a graded rule those
/// with the other levels of that sheet follow.
NearInteractions own_sheets(const Halo &from, const Boundary &to) {
  // Across a gap that is narrower than the nodes are apart, the nearest sheet may be the wrong one.
  const auto misfit = [&](const NearInteraction &interaction) {
    return std::abs(interaction.distance) / from.boundary.grids[interaction.grid].spacing -
           dot(from.projection(interaction.node).normal, to.normals[interaction.target]);
  };
  return collect_interactions(
      from, to.points, 0, [&](TileSearch &, std::vector<NearInteraction> &batch) {
        std::vector<NearInteraction> best;
        best.reserve(batch.size());
        for_each_target(batch, [&](const auto begin, const auto end) {
          std::sort(begin, end, [&](const NearInteraction &a, const NearInteraction &b) {
            return misfit(a) < misfit(b);
          });
          const std::size_t first = best.size();
          for (auto next = begin; next != (from.boundary.rule->is_graded ? end : begin + 1); ++next)
            if (next == begin ||
                (from.component(next->node) == from.component(begin->node) &&
                 dot(from.projection(next->node).normal, to.normals[next->target]) > 0 &&
                 std::none_of(best.begin() + first, best.end(), [&](const NearInteraction &taken) {
                   return taken.grid == next->grid;
                 })))
              best.push_back(*next);
        });
        batch = std::move(best);
      });
}

} // namespace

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
    interactions = own_sheets(from.emplace(source, to.points, 0), to);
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
