#include "potentials/boundary_sums.h"

#include "potentials/near_field.h"

namespace ibim::internal {
namespace {
double tune(const char *name, double value) {
  const char *s = getenv(name);
  return s ? atof(s) : value;
}

const double draft_accuracy = tune("DR", 1e-3);

} // namespace

double unit_defect(const Boundary &boundary, const double double_layer_of_one) {
  // Beside a speck that is smaller than a cell the sum means nothing. Unchecked, the subtraction
  // would cancel the identity in a second-kind equation there, and stall the solver.
  constexpr double largest_defect = 0.25;
  return std::clamp(double_layer_of_one - boundary.unit_potential(true) - 0.5, -largest_defect,
                    largest_defect);
}

BoundarySums::BoundarySums(const Boundary &boundary, MemoryBudget &memory)
    : boundary(boundary), memory(memory), other_sheets(contacts_between_sheets(boundary)) {
  for (const std::vector<Contact> &batch : other_sheets)
    memory.take("The work on close sheets", static_cast<double>(batch.size() * sizeof(Contact)));
}

bool BoundarySums::has_drafts() const {
  // With sheets close together the near field takes most of the time, and errors are amplified.
  return boundary.accuracy < 0.03 * draft_accuracy && other_sheets.empty();
}

BoundarySums::Stage &BoundarySums::stage(const Quality quality) {
  const bool is_draft = quality == Quality::draft && has_drafts();
  std::optional<Stage> &slot = stages[is_draft ? 1 : 0];
  if (slot)
    return *slot;
  constexpr unsigned int typical_applications = 10;
  LayerSums sums(boundary, boundary.points,
                 is_draft ? draft_accuracy : tune("SA", 1) * boundary.accuracy,
                 typical_applications, memory);
  PointPotentials of_one = sums.of_one(false);
  add_near_field(boundary, other_sheets, boundary.points,
                 {{}, std::vector<double>(boundary.size(), 1)}, {}, of_one);
  for (double &value : of_one.values)
    value = unit_defect(boundary, value);
  return slot.emplace(Stage{std::move(sums), std::move(of_one.values)});
}

Traces BoundarySums::operator()(const Densities &densities, const bool with_fluxes,
                                const Quality quality) {
  auto &[sums, defects] = stage(quality);
  PointPotentials found = sums(densities, with_fluxes);
  add_near_field(boundary, other_sheets, boundary.points, densities, {}, found);
  Traces traces{std::move(found.values), std::vector<double>(found.gradients.size())};
  for (std::size_t i = 0; i < densities.double_layer.size(); ++i)
    traces.values[i] -= defects[i] * densities.double_layer[i];
  for (std::size_t i = 0; i < traces.fluxes.size(); ++i)
    traces.fluxes[i] =
        dot(found.gradients[i], boundary.normals[i]) - defects[i] * densities.single_layer[i];
  return traces;
}

} // namespace ibim::internal
