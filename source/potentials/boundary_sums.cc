#include "potentials/boundary_sums.h"

#include "near_field/near_field.h"

namespace ibim::internal {
namespace {
/// From a scan of whole solves. Below `least_gain` times this, a full sum takes far longer.
constexpr double low_accuracy = 2e-4;
constexpr double least_gain = 0.15;

/// A double layer's flux takes two derivatives of the lattices, and each magnifies their error.
constexpr double hypersingular_share = 0.01;

} // namespace

double gauss_residual(const Boundary &boundary, const double double_layer_of_one) {
  // Beside a speck that is smaller than a cell the sum means nothing. Unchecked, the subtraction
  // would cancel the identity in a second-kind equation there, and stall the solver.
  constexpr double largest_residual = 0.25;
  return std::clamp(double_layer_of_one - boundary.unit_potential(true) - 0.5, -largest_residual,
                    largest_residual);
}

BoundarySums::BoundarySums(const Boundary &boundary, MemoryBudget &memory)
    : boundary(boundary), memory(memory),
      other_sheets(interactions_between_sheets(halo.emplace(boundary, boundary.points, 0))) {
  if (boundary.comm().all(other_sheets.empty()))
    halo.reset();
  for (const std::vector<NearInteraction> &batch : other_sheets)
    memory.take("The work on close sheets",
                static_cast<double>(batch.size() * sizeof(NearInteraction)));
}

void BoundarySums::add_other_sheets(const Densities &densities, const double accuracy,
                                    PointPotentials &potentials) const {
  if (halo)
    add_near_field(*halo, other_sheets, boundary.points, halo->fetch(densities), {}, accuracy,
                   potentials);
}

bool BoundarySums::has_low_accuracy() const {
  return boundary.accuracy < least_gain * low_accuracy;
}

BoundarySums::Stage &BoundarySums::stage(const double accuracy) {
  if (const auto found = stages.find(accuracy); found != stages.end())
    return found->second;
  constexpr unsigned int typical_applications = 10;
  LayerSums sums(boundary, boundary.points, accuracy, typical_applications, memory);
  PointPotentials of_one = sums.of_one(false);
  add_other_sheets({{}, std::vector<double>(boundary.size(), 1)}, accuracy, of_one);
  for (double &value : of_one.values)
    value = gauss_residual(boundary, value);
  return stages.emplace(accuracy, Stage{std::move(sums), std::move(of_one.values)}).first->second;
}

Traces BoundarySums::operator()(const Densities &densities, const bool with_fluxes,
                                const Accuracy accuracy_level) {
  const double of_values =
      accuracy_level == Accuracy::low && has_low_accuracy() ? low_accuracy : boundary.accuracy;
  const bool is_hypersingular = with_fluxes && boundary.comm().any(!densities.double_layer.empty());
  const double accuracy = (is_hypersingular ? hypersingular_share : 1) * of_values;
  Stage &chosen = stage(accuracy);
  const std::vector<double> &gauss_residuals = chosen.gauss_residuals;
  PointPotentials found = chosen.sums(densities, with_fluxes);
  add_other_sheets(densities, of_values, found);
  Traces traces{std::move(found.values), std::vector<double>(found.gradients.size())};
  parallel_each(densities.double_layer.size(), [&](const std::size_t i) {
    traces.values[i] -= gauss_residuals[i] * densities.double_layer[i];
  });
  for (std::size_t i = 0; i < traces.fluxes.size(); ++i)
    traces.fluxes[i] = dot(found.gradients[i], boundary.normals[i]) -
                       gauss_residuals[i] * densities.single_layer[i];
  return traces;
}

} // namespace ibim::internal
