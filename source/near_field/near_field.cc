#include "near_field/near_field.h"

#include "base/machine.h"
#include "near_field/correction_sum.h"

namespace ibim::internal {
namespace {

/// Calls `work(interaction, sum)` for each interaction, with all of `sum` set but its correction
/// and offset.
template <typename Work>
void for_each_sum(const Halo &halo, const NearInteractions &interactions,
                  const std::vector<Vec3> &targets, const Densities &densities,
                  const double accuracy, const bool with_gradients, const Work &work) {
  std::size_t n_interactions = 0;
  for (const std::vector<NearInteraction> &batch : interactions)
    n_interactions += batch.size();
  if (n_interactions == 0)
    return;
  std::vector<LoadedTiles> loaded;
  std::vector<double> reaches;
  for (const Boundary::Grid &grid : halo.boundary.grids) {
    const NodeTiles &tiles = halo.tiles(loaded.size());
    // For few interactions, a copy in single precision takes longer than it saves.
    const double exact_reach = n_interactions < tiles.tiles.size()
                                   ? infinity
                                   : grid.kernel.exact_reach((with_gradients ? 0.1 : 1) * accuracy);
    loaded.emplace_back(tiles, grid.kernel, densities, exact_reach);
    reaches.push_back(std::min(grid.reach, grid.kernel.reach(accuracy)));
  }
  parallel_for(interactions.size(), 1, [&](const std::size_t batch, std::size_t /*end*/) {
    TileSearch search(halo);
    for (const NearInteraction &interaction : interactions[batch])
      if (std::abs(interaction.distance) <= reaches[interaction.grid]) {
        const Vec3 &target = targets[interaction.target];
        CorrectionSum sum{loaded[interaction.grid],
                          interaction.find_tiles(search, target, reaches[interaction.grid]),
                          target,
                          0,
                          {}};
        work(interaction, sum);
      }
  });
}

} // namespace

void add_near_field(const Halo &halo, const NearInteractions &interactions,
                    const std::vector<Vec3> &targets, const Densities &densities,
                    const std::vector<double> &offsets, const double accuracy,
                    PointPotentials &potentials) {
  const bool with_gradients = !potentials.gradients.empty();
  const auto add = [&](const NearInteraction &interaction, CorrectionSum &sum) {
    const double sign = std::copysign(1, interaction.distance);
    sum.correction = halo.boundary.grids[interaction.grid].kernel.correction(
        std::abs(interaction.distance) / sum.nodes.delta);
    for (NearCorrection &correction : sum.correction)
      for (double &coefficient : correction.jump.coefficients)
        coefficient *= sign;
    sum.double_offset = offsets.empty() ? 0 : offsets[interaction.target];
    const CorrectionSum::Result result = sum.evaluate(with_gradients);
    potentials.values[interaction.target] += result.value;
    if (with_gradients) {
      Vec3 &gradient = potentials.gradients[interaction.target];
      gradient = gradient + (1 / sum.nodes.delta) *
                                (result.gradient + (sign * result.by_lambda) * interaction.normal);
    }
  };
  for_each_sum(halo, interactions, targets, densities, accuracy, with_gradients, add);
}

std::vector<double> sheet_means(const Halo &halo, const NearInteractions &interactions,
                                const std::vector<Vec3> &targets,
                                const std::vector<double> &values) {
  const GaussianPolynomial jump = halo.boundary.grids[0].kernel.correction(0)[0].jump;
  std::vector<double> result(targets.size());
  const auto take = [&](const NearInteraction &interaction, CorrectionSum &sum) {
    sum.correction[0].jump = jump;
    sum.double_offset = values[interaction.node];
    result[interaction.target] = sum.double_offset + 2 * sum.evaluate(false).value;
  };
  for_each_sum(halo, interactions, targets, {{}, values}, halo.boundary.accuracy, false, take);
  return result;
}

} // namespace ibim::internal
