#include "near_field/near_field.h"

#include "kernels/laplace_kernel.h"
#include "near_field/correction_sum.h"
#include "near_field/tuning.h"

namespace ibim::internal {
namespace {

/// The corrections for the last few distances. Between parallel faces the same ones come again and
/// again.
class RecentCorrections {
public:
  explicit RecentCorrections(const bool with_derivatives) : with_derivatives(with_derivatives) {}

  const std::array<NearCorrection, 2> &operator()(const RegularizedKernel &kernel,
                                                  const double distance) {
    const double rounding = tuning::interactions::same_distance * kernel.regularization.delta;
    for (const Entry &entry : entries)
      if (entry.kernel == &kernel && std::abs(entry.distance - distance) <= rounding &&
          std::signbit(entry.distance) == std::signbit(distance))
        return entry.correction;
    Entry &entry = entries[n_made++ % entries.size()];
    entry = {&kernel, distance, kernel.correction(distance, with_derivatives)};
    return entry.correction;
  }

private:
  struct Entry {
    const RegularizedKernel *kernel = nullptr;
    double distance = 0;
    std::array<NearCorrection, 2> correction;
  };

  std::array<Entry, tuning::interactions::n_recent_corrections> entries;
  std::size_t n_made = 0;
  bool with_derivatives;
};

/// What the sums over the sheets are for.
enum class NearTask { values, gradients, sheet_means };

/// The densities on the tiles of each grid, ready for the sums of one kernel's corrections.
class LoadedHalo {
public:
  /// @param float_accuracy What single precision must give where it is used. With zero it is not
  /// used.
  LoadedHalo(const NearField &near, const LayerKernel &kernel, const Densities &densities,
             const double accuracy, const double float_accuracy)
      : near(near) {
    std::size_t n_interactions = 0;
    for (const std::vector<NearInteraction> &batch : near.interactions)
      n_interactions += batch.size();
    for (std::size_t k = 0; k < near.halo.boundary.grids.size() && n_interactions > 0; ++k) {
      const Boundary::SourceGrid &grid = near.halo.boundary.grids[k];
      const NodeTiles &tiles = near.halo.tiles(k);
      kernels.push_back(kernel.regularized(grid.regularization));
      // For few interactions, a copy in single precision takes longer than it saves.
      const bool uses_floats = float_accuracy > 0 && n_interactions >= tiles.tiles.size();
      loaded.emplace_back(tiles, kernels[k], densities,
                          uses_floats ? kernels[k].exact_reach(float_accuracy) : infinity);
      reaches.push_back(std::min(grid.reach, grid.regularization.reach(accuracy)));
    }
  }

  /// Calls `work(interaction, sum)` for each interaction in reach, with the sum's tiles
  /// found.
  template <typename Work>
  void for_each_sum(const Work &work, const NearTask task) const {
    parallel_for(near.interactions.size(), 1, [&](const std::size_t batch, std::size_t /*end*/) {
      TileSearch search(near.halo);
      RecentCorrections corrections(task == NearTask::gradients);
      for (const NearInteraction &interaction : near.interactions[batch])
        if (const double reach = reaches[interaction.grid];
            std::abs(interaction.distance) <= reach) {
          const Vec3 &target = near.targets[interaction.target];
          CorrectionSum sum{loaded[interaction.grid], interaction.find_tiles(search, target, reach),
                            target};
          sum.correction = corrections(kernels[interaction.grid],
                                       task == NearTask::sheet_means ? 0 : interaction.distance);
          work(interaction, sum);
        }
    });
  }

private:
  const NearField &near;
  std::vector<RegularizedKernel> kernels;
  std::vector<LoadedTiles> loaded;
  std::vector<double> reaches;
};

} // namespace

void NearField::add(const LayerKernel &kernel, const Densities &densities,
                    const std::vector<double> &offsets, const double accuracy,
                    PointPotentials &potentials) const {
  const bool with_gradients = !potentials.gradients.empty();
  const LoadedHalo loaded(*this, kernel, densities, accuracy,
                          (with_gradients ? tuning::interactions::gradient_rounding_share : 1) *
                              accuracy);
  loaded.for_each_sum(
      [&](const NearInteraction &interaction, CorrectionSum &sum) {
        sum.double_offset = offsets.empty() ? 0 : offsets[interaction.target];
        const CorrectionSum::Result result = sum.evaluate(with_gradients);
        potentials.values[interaction.target] += result.value;
        if (with_gradients) {
          Vec3 &gradient = potentials.gradients[interaction.target];
          gradient = gradient + (1 / sum.nodes.delta) *
                                    (result.gradient + result.by_distance * interaction.normal);
        }
      },
      with_gradients ? NearTask::gradients : NearTask::values);
}

void NearField::for_each_row(
    const KernelPointer &kernel,
    const std::function<void(std::size_t, const MatrixRow &)> &take) const {
  const std::size_t n = halo.boundary.size();
  const LoadedHalo loaded(*this, kernel, {std::vector<double>(n, 1), std::vector<double>(n, 1)},
                          halo.boundary.accuracy, 0);
  loaded.for_each_sum(
      [&](const NearInteraction &interaction, CorrectionSum &sum) {
        MatrixRow row{std::vector<double>(n), std::vector<double>(n)};
        sum.add_terms(row.single_layer.data(), row.double_layer.data());
        take(interaction.target, row);
      },
      NearTask::values);
}

std::vector<double> NearField::sheet_means(const std::vector<double> &values) const {
  const Boundary &boundary = halo.boundary;
  const KernelPointer &kernel = laplace_kernel(boundary.dim());

  // What is summed is the difference from the value at the nearest node.
  std::vector<double> nearest(targets.size());
  std::vector<double> distances(targets.size(), infinity);
  for (const std::vector<NearInteraction> &batch : interactions)
    for (const NearInteraction &interaction : batch)
      if (std::abs(interaction.distance) < distances[interaction.target]) {
        distances[interaction.target] = std::abs(interaction.distance);
        nearest[interaction.target] = values[interaction.node];
      }
  std::vector<double> result = nearest;
  const LoadedHalo loaded(*this, kernel, {{}, values}, boundary.accuracy, boundary.accuracy);
  loaded.for_each_sum(
      [&](const NearInteraction &interaction, CorrectionSum &sum) {
        sum.correction[0].kernel = {};
        sum.double_offset = nearest[interaction.target];
        result[interaction.target] += 2 * sum.evaluate(false).value;
      },
      NearTask::sheet_means);
  return result;
}

} // namespace ibim::internal
