#include "laplace/transmission_equation.h"

#include "base/max_norm.h"

namespace ibim::internal {

TransmissionEquation::TransmissionEquation(const Boundary &boundary, const Medium &inside,
                                           const Medium &outside)
    : rule(*boundary.rule), ratio(outside.permittivity / inside.permittivity),
      inner(std::make_shared<Incident>(inside.sources)),
      outer(std::make_shared<Incident>(outside.sources)) {
  boundary.require_closed("a dielectric");
  has_zero_data =
      true; // If they are zero at the nodes: a solution has no spike that all could miss.
  const Traces from_inside = inner->traces(boundary);
  const Traces from_outside = outer->traces(boundary);
  const std::size_t n = rule.size();
  right_hand_side.resize(2 * n);
  for (std::size_t i = 0; i < n; ++i) {
    lengths.push_back(std::min({rule.scales[rule.components[i]].length,
                                inner->kernel->decay_length(), outer->kernel->decay_length()}));
    right_hand_side[i] = (from_inside.values[i] + ratio * from_outside.values[i]) / (1 + ratio);
    right_hand_side[n + i] =
        lengths[i] * (from_inside.fluxes[i] + from_outside.fluxes[i]) / (1 + 1 / ratio);
  }
}

Densities TransmissionEquation::densities_of(const std::vector<double> &unknowns,
                                             const Side side) const {
  const std::size_t n = rule.size();
  const double of_derivative = side == Side::inside ? 1 : -1 / ratio;
  Densities densities{std::vector<double>(n), std::vector<double>(n)};
  for (std::size_t i = 0; i < n; ++i) {
    densities.single_layer[i] = of_derivative * unknowns[n + i] / lengths[i];
    densities.double_layer[i] = sign_of(side) * unknowns[i];
  }
  return densities;
}

Equation::Image TransmissionEquation::apply(BoundarySums &sums, const std::vector<double> &unknowns,
                                            const Accuracy accuracy) const {
  const std::size_t n = rule.size();
  Image image{std::vector<double>(2 * n), {std::vector<double>(n), std::vector<double>(n)}};
  if (rule.comm().max(max_norm(unknowns)) == 0)
    return image;
  const Traces inside = sums(inner->kernel, densities_of(unknowns, Side::inside), true, accuracy);
  const Traces outside = sums(outer->kernel, densities_of(unknowns, Side::outside), true, accuracy);
  for (std::size_t i = 0; i < n; ++i) {
    image.rows[i] = unknowns[i] / 2 - (inside.values[i] + ratio * outside.values[i]) / (1 + ratio);
    image.rows[n + i] =
        unknowns[n + i] / 2 - lengths[i] * (inside.fluxes[i] + outside.fluxes[i]) / (1 + 1 / ratio);
    image.traces.values[i] = unknowns[i];
    image.traces.fluxes[i] = unknowns[n + i] / (lengths[i] * ratio);
  }
  return image;
}

std::vector<double> TransmissionEquation::unknowns_like(const Solution &other,
                                                        Interpolation &interpolate) const {
  std::vector<double> unknowns = interpolate(other.traces.values);
  const std::vector<double> derivatives = interpolate(other.potentials[0].densities.single_layer);
  for (std::size_t i = 0; i < rule.size(); ++i)
    unknowns.push_back(lengths[i] * derivatives[i]);
  return unknowns;
}

std::vector<Potential> TransmissionEquation::potentials(const std::vector<double> &unknowns) const {
  const auto both = std::make_shared<Incident>(*outer);
  both->field = [inner = inner, field = outer->field](const std::vector<Vec3> &points,
                                                      PointPotentials &found) {
    if (field)
      field(points, found);
    inner->add(points, found);
  };
  return {{inner->kernel, Side::inside, densities_of(unknowns, Side::inside), 0, both, outer},
          {outer->kernel, Side::outside, densities_of(unknowns, Side::outside), 0, both, inner}};
}

Equation::Weights TransmissionEquation::weights() const {
  if (!rule.is_graded)
    return {};
  std::vector<double> units(2 * rule.size(), 1);
  for (std::size_t i = 0; i < rule.size(); ++i)
    units[rule.size() + i] = rule.grading_at(i);
  return {units, units};
}

double TransmissionEquation::unknowns_size(const std::vector<double> &unknowns) const {
  double largest = 0;
  for (std::size_t i = 0; i < rule.size(); ++i)
    largest = larger(largest, larger(std::abs(unknowns[i]),
                                     std::abs(unknowns[rule.size() + i]) * rule.grading_at(i)));
  return rule.comm().max(largest);
}

} // namespace ibim::internal
