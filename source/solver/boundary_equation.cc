#include "solver/boundary_equation.h"

#include "solver/tuning.h"

#include "base/accumulate.h"

namespace ibim::internal {

BoundaryEquation::BoundaryEquation(const Boundary &boundary, KernelPointer kernel,
                                   const std::optional<Side> side)
    : boundary(boundary), rule(*boundary.rule), kernel(std::move(kernel)), side(side),
      has_double_layer(rule.n_components()), of_value(rule.size()), of_unknown(rule.size()),
      constraint_of(rule.n_components()) {
  right_hand_side.resize(rule.size());
  for (unsigned int c = 0; c < rule.n_components(); ++c)
    single_factors.push_back(1 / length_of(c));
}

void BoundaryEquation::want_energy_only(const std::optional<double> energy,
                                        const std::size_t n_solutions) {
  is_stationary = true;
  energy_unit = tuning::energy_share *
                energy.value_or(std::pow(rule.largest_length(), rule.spacedim() - 2)) /
                static_cast<double>(n_solutions);
}

void BoundaryEquation::add_constant() {
  has_constant = true;
  if (rule.comm().is_first())
    right_hand_side.push_back(0);
}

double BoundaryEquation::row_unit(const std::size_t node) const {
  if (!rule.is_graded || is_dirichlet || has_double_layer[rule.components[node]])
    return 1;
  const double on_value = std::abs(of_value[node]);
  const double on_flux = std::abs(of_flux[node]) / length_of(rule.components[node]);
  return on_value == 0 ? rule.grading_at(node)
                       : (on_value + on_flux) / (on_value + on_flux / rule.grading_at(node));
}

double BoundaryEquation::unknown_unit(const std::size_t node) const {
  return has_double_layer[rule.components[node]] ? 1 : rule.grading_at(node);
}

Equation::Weights BoundaryEquation::weights() const {
  if (!has_diagonal && !rule.is_graded)
    return {};
  Weights result{std::vector<double>(right_hand_side.size(), 1),
                 std::vector<double>(right_hand_side.size(), 1)};
  double mean = 0;
  for (std::size_t i = 0; i < rule.size() && has_diagonal; ++i) {
    // With these the single layer is symmetric.
    const double cell = std::pow(rule.spacing_at(i), rule.shape->dim);
    mean += result.of_rows[i] = std::max(rule.weights[i], tuning::least_weight_in_cells * cell) /
                                (length_of(rule.components[i]) * unknown_unit(i));
  }
  mean = has_diagonal ? rule.comm().sum(mean) / static_cast<double>(rule.n_nodes) : 1;
  for (std::size_t i = 0; i < rule.size(); ++i) {
    const double common = std::sqrt(result.of_rows[i] / mean);
    result.of_rows[i] = common * row_unit(i);
    result.of_unknowns[i] = common * unknown_unit(i);
  }
  return result;
}

double BoundaryEquation::unknowns_size(const std::vector<double> &unknowns) const {
  double largest = 0;
  for (std::size_t i = 0; i < rule.size(); ++i)
    largest = larger(largest, std::abs(unknowns[i]) * unknown_unit(i));
  return rule.comm().max(largest);
}

bool BoundaryEquation::has_any_double_layer() const {
  return std::find(has_double_layer.begin(), has_double_layer.end(), true) !=
         has_double_layer.end();
}

Densities BoundaryEquation::densities_of(const std::vector<double> &unknowns) const {
  Densities result{large_vector(rule.size()),
                   large_vector(has_any_double_layer() ? rule.size() : 0)};
  parallel_each(rule.size(), [&](const std::size_t i) {
    result.single_layer[i] = single_factors[rule.components[i]] * unknowns[i];
    if (has_double_layer[rule.components[i]])
      result.double_layer[i] = unknowns[i];
  });
  return result;
}

Traces BoundaryEquation::traces_of(BoundarySums &sums, const Densities &densities,
                                   const Accuracy accuracy) const {
  const std::size_t n = rule.size();
  const bool is_zero = std::all_of(densities.single_layer.begin(), densities.single_layer.end(),
                                   [](const double x) { return x == 0; });
  if (rule.comm().all(is_zero))
    return {std::vector<double>(n), std::vector<double>(is_dirichlet ? 0 : n)};
  Traces traces =
      sums(has_diagonal ? sums.with_diagonal(kernel) : kernel, densities, !is_dirichlet, accuracy);

  // A condition that is nearly Dirichlet's needs the flux of its own double layer.
  std::vector<std::size_t> nodes;
  for (std::size_t i = 0; i < of_flux.size(); ++i)
    if (of_flux[i] != 0 && has_double_layer[rule.components[i]])
      nodes.push_back(i);
  if (rule.comm().any(!nodes.empty())) {
    const std::vector<double> limits =
        sums.flux_limits(kernel, densities, side.value_or(Side::outside));
    for (const std::size_t i : nodes)
      traces.fluxes[i] = limits[i];
  }
  return traces;
}

double BoundaryEquation::net_charge(const Densities &densities) const {
  const auto term = [&](const std::size_t i) {
    return std::array{rule.weights[i] * densities.single_layer[i]};
  };
  return rule.comm().sum(accumulate(rule.size(), term)[0]) / (2 * M_PI);
}

double BoundaryEquation::constant_of(const std::vector<double> &unknowns,
                                     const double charge) const {
  const double unknown = rule.comm().sum(rule.comm().is_first() ? unknowns.back() : 0);
  // With the logarithm taken of lengths over the shape's size, the unit does not matter.
  return unknown / constant_scale() + charge * std::log(rule.largest_length());
}

void BoundaryEquation::add_constraints(const std::vector<double> &of,
                                       std::vector<double> &rows) const {
  std::vector<long double> means(constraint_of.size());
  for (std::size_t i = 0; i < constraint_weights.size(); ++i)
    if (const auto constraint = constraint_of[rule.components[i]])
      means[*constraint] += constraint_weights[i] * of[i];
  means = rule.comm().sum_each(std::move(means));
  for (std::size_t i = 0; i < constraint_weights.size(); ++i)
    if (const auto constraint = constraint_of[rule.components[i]])
      rows[i] += static_cast<double>(means[*constraint]);
}

Equation::Image BoundaryEquation::apply(BoundarySums &sums, const std::vector<double> &unknowns,
                                        const Accuracy accuracy) const {
  const Densities densities = densities_of(unknowns);
  Image image{large_vector(unknowns.size()), traces_of(sums, densities, accuracy)};
  std::vector<double> &values = image.traces.values;
  std::vector<double> &fluxes = image.traces.fluxes;
  if (has_constant) {
    const double charge = net_charge(densities);
    const double constant = constant_of(unknowns, charge);
    for (double &value : values)
      value += constant;
    if (rule.comm().is_first())
      image.rows.back() = -charge * constant_scale();
  }
  add_constraints(constrains_unknowns ? unknowns : values, image.rows);

  // The rows take the means of both sides' limits, and have the jumps in `of_unknown`.
  const double half_jump = 0.5 * sign_of(side.value_or(Side::outside));
  parallel_each(rule.size(), [&](const std::size_t i) {
    image.rows[i] += of_value[i] * values[i] + of_unknown[i] * unknowns[i];
    if (!densities.double_layer.empty())
      values[i] += half_jump * densities.double_layer[i];
    if (!is_dirichlet) {
      image.rows[i] += of_flux[i] * fluxes[i];
      fluxes[i] -= half_jump * densities.single_layer[i];
    }
  });
  return image;
}

std::vector<double> BoundaryEquation::unknowns_like(const Solution &other,
                                                    Interpolation &interpolate) const {
  // Every component has a single layer, and its factor is the same on every rule.
  const Potential &potential = other.potentials[0];
  std::vector<double> unknowns = interpolate(potential.densities.single_layer);
  for (std::size_t i = 0; i < unknowns.size(); ++i)
    unknowns[i] /= single_factors[rule.components[i]];
  if (has_constant && rule.comm().is_first())
    unknowns.push_back(potential.constant * constant_scale());
  return unknowns;
}

std::vector<Potential> BoundaryEquation::potentials(const std::vector<double> &unknowns) const {
  Potential potential{kernel, side, densities_of(unknowns), 0, incident};
  if (has_constant)
    potential.constant = constant_of(unknowns, net_charge(potential.densities));
  return {std::move(potential)};
}

Traces BoundaryEquation::whole_traces(Traces traces) const {
  for (std::size_t i = 0; i < rule.size() && is_dirichlet; ++i)
    traces.values[i] = right_hand_side[i] / of_value[i];
  for (std::size_t i = 0; i < rule.size() && incident; ++i) {
    traces.values[i] += incident_traces.values[i];
    if (!is_dirichlet)
      traces.fluxes[i] += incident_traces.fluxes[i];
  }
  if (has_any_double_layer())
    traces.fluxes = {};
  return traces;
}

double BoundaryEquation::residual_size(const std::vector<double> &residual) const {
  const double of_constant = residual.size() > rule.size() ? residual.back() / constant_scale() : 0;
  if (!is_stationary) {
    double largest = std::abs(of_constant);
    for (std::size_t i = 0; i < rule.size(); ++i)
      largest = larger(largest, std::abs(residual[i]) * row_unit(i));
    return rule.comm().max(largest);
  }
  // The operator is no less than its diagonal, which bounds the energy.
  // (doc/method_solver.md, eq. 24)
  double energy = of_constant * of_constant * energy_unit;
  for (std::size_t i = 0; i < rule.size(); ++i)
    energy += residual[i] * residual[i] * std::abs(rule.weights[i]) /
              (tuning::edges::gamma * boundary.delta_at(i));
  return std::sqrt(rule.comm().sum(energy) / energy_unit);
}

} // namespace ibim::internal
