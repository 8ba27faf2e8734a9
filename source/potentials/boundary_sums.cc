#include "potentials/boundary_sums.h"

#include "near_field/near_field.h"
#include "near_field/node_sheets.h"
#include "potentials/tuning.h"

namespace ibim::internal {
namespace {

/// For the boundary's own nodes as targets.
TargetOptions limit_from(const Boundary &boundary, const Side side) {
  TargetOptions options;
  options.with_gradients = true;
  options.side = side;
  options.slack = tuning::potentials::slack_in_cells * boundary.rule->coarsest_spacing();
  return options;
}

std::vector<double> along_normals(const Boundary &boundary, const std::vector<Vec3> &gradients) {
  std::vector<double> result(gradients.size());
  for (std::size_t i = 0; i < result.size(); ++i)
    result[i] = dot(gradients[i], boundary.normals[i]);
  return result;
}

} // namespace

double gauss_residual(const Boundary &boundary, const double double_layer_of_one) {
  const double largest = boundary.rule->panels != nullptr
                             ? tuning::potentials::largest_gauss_residual_on_panels
                             : tuning::potentials::largest_gauss_residual;
  return std::clamp(double_layer_of_one - boundary.unit_potential(true) - 0.5, -largest, largest);
}

BoundarySums::BoundarySums(const Boundary &boundary, MemoryBudget &memory,
                           const DiagonalDesign &design)
    : boundary(boundary), hypersingular_share(tuning::potentials::hypersingular_share),
      memory(memory), design(design),
      other_sheets(interactions_between_sheets(halo.emplace(boundary, boundary.points, 0))),
      has_close_sheets(boundary.comm().any(!other_sheets.empty())) {
  if (has_lone_sheets())
    halo.reset();
  double bytes = 0;
  for (const std::vector<NearInteraction> &batch : other_sheets)
    for (const NearInteraction &interaction : batch) {
      const TileList &tiles = interaction.tiles;
      bytes += static_cast<double>(
          sizeof(NearInteraction) +
          (tiles ? sizeof(std::uint32_t) * tiles->size() / tiles.use_count() : 0));
    }
  memory.take("The work on close sheets", bytes);
}

const std::vector<double> &BoundarySums::diagonal_of(const KernelPointer &kernel) {
  if (const auto found = diagonals.find(kernel->shift); found != diagonals.end())
    return found->second;
  std::vector<double> diagonal(boundary.size());
  if (boundary.is_low_order())
    diagonal = edge_diagonal(halo.value(), other_sheets, kernel, design);
  else
    for (std::size_t i = 0; i < boundary.size(); ++i)
      diagonal[i] = design.gamma * boundary.delta_at(i);
  return diagonals[kernel->shift] = std::move(diagonal);
}

bool BoundarySums::has_low_accuracy() const {
  return boundary.accuracy < tuning::potentials::least_gain * tuning::potentials::low_accuracy;
}

LayerSums &BoundarySums::sums_for(const LayerKernel &kernel, const double accuracy,
                                  const SumUse use) {
  // Sums for gradients give values too.
  const auto found =
      sums.find({kernel.kernel->shift, kernel.diagonal, accuracy, SumUse::gradients});
  if (use == SumUse::values && found != sums.end())
    return found->second;
  return sums
      .try_emplace({kernel.kernel->shift, kernel.diagonal, accuracy, use}, boundary,
                   LayerSums::regularized(kernel, use), boundary.points, accuracy,
                   tuning::potentials::typical_applications, memory)
      .first->second;
}

const std::vector<double> &BoundarySums::gauss_residuals(const LayerKernel &kernel,
                                                         const double accuracy, const SumUse use) {
  if (const auto found = residuals.find({kernel.diagonal, accuracy}); found != residuals.end())
    return found->second;

  PointPotentials of_one = sums_for(kernel.principal_part(), accuracy, use).of_one(false);
  add_other_sheets(kernel.principal_part(), {{}, boundary.unit_density()}, accuracy, of_one);
  for (std::size_t i = 0; i < boundary.size(); ++i)
    of_one.values[i] =
        boundary.rule->is_on_screen(i) ? 0 : gauss_residual(boundary, of_one.values[i]);
  return residuals[{kernel.diagonal, accuracy}] = std::move(of_one.values);
}

void BoundarySums::add_other_sheets(const LayerKernel &kernel, const Densities &densities,
                                    const double accuracy, PointPotentials &potentials) const {
  if (has_close_sheets)
    NearField{halo.value(), other_sheets, boundary.points}.add(
        kernel, halo->fetch(densities), {},
        accuracy > boundary.accuracy ? accuracy : std::min(accuracy, boundary.near_accuracy()),
        potentials);
}

Traces BoundarySums::operator()(const LayerKernel &kernel, const Densities &densities,
                                const bool with_fluxes, const Accuracy wanted) {
  const double of_values = wanted == Accuracy::low && has_low_accuracy()
                               ? tuning::potentials::low_accuracy
                               : boundary.accuracy;
  const bool has_double_layer = boundary.comm().any(!densities.double_layer.empty());
  const double accuracy = (with_fluxes && has_double_layer ? hypersingular_share : 1) * of_values;
  const SumUse use = with_fluxes                                 ? SumUse::gradients
                     : kernel.diagonal != 0 && !has_double_layer ? SumUse::single_layer_values
                                                                 : SumUse::values;
  PointPotentials found = sums_for(kernel, accuracy, use)(densities, with_fluxes);
  add_other_sheets(kernel, densities, of_values, found);

  Traces traces{std::move(found.values), along_normals(boundary, found.gradients)};
  if (kernel.diagonal != 0) {
    const std::vector<double> &diagonal = diagonal_of(kernel.kernel);
    parallel_each(diagonal.size(), [&](const std::size_t i) {
      traces.values[i] += diagonal[i] * densities.single_layer[i];
    });
  }
  if (with_fluxes || has_double_layer) {
    const std::vector<double> &residual = gauss_residuals(kernel, accuracy, use);
    parallel_each(densities.double_layer.size(), [&](const std::size_t i) {
      traces.values[i] -= residual[i] * densities.double_layer[i];
    });
    for (std::size_t i = 0; i < traces.fluxes.size(); ++i)
      traces.fluxes[i] -= residual[i] * densities.single_layer[i];
  }
  return traces;
}

std::vector<double> BoundarySums::flux_limits(const KernelPointer &kernel,
                                              const Densities &densities, const Side side) {
  TargetSums &on_nodes =
      limits
          .try_emplace({kernel->shift, side}, boundary, kernel, boundary.points,
                       limit_from(boundary, side), tuning::potentials::typical_applications, memory)
          .first->second;
  return along_normals(boundary, on_nodes(densities).gradients);
}

std::vector<double> flux_limits(const Boundary &boundary, const KernelPointer &kernel,
                                const Densities &densities, const Side side,
                                const MemoryBudget &memory) {
  TargetSums on_nodes(boundary, kernel, boundary.points, limit_from(boundary, side), 1, memory);
  return along_normals(boundary, on_nodes(densities).gradients);
}

} // namespace ibim::internal
