#include "laplace/floating_equation.h"

namespace ibim::internal {

FloatingEquation::FloatingEquation(const Topology &topology, const Incident &given)
    : BoundaryEquation(topology.boundary, given.kernel, Side::outside) {
  for (unsigned int c = 0; c < rule.n_components(); ++c) {
    conductor_of.push_back(topology.region(c, Side::inside));
    single_factors[c] = 1 / rule.scales[conductor_of[c]].length;
  }
  is_dirichlet = true;
  has_diagonal = true;
  std::fill(of_value.begin(), of_value.end(), 1);
  right_hand_side = without_means(given.traces(boundary).values);
  for (double &entry : right_hand_side)
    entry = -entry;
}

std::vector<double> FloatingEquation::without_means(std::vector<double> values) const {
  const std::size_t n = conductor_of.size();
  std::vector<long double> sums(2 * n);
  for (std::size_t i = 0; i < rule.size(); ++i) {
    sums[conductor_of[rule.components[i]]] += rule.weights[i] * values[i];
    sums[n + conductor_of[rule.components[i]]] += rule.weights[i];
  }
  sums = rule.comm().sum_each(std::move(sums));
  for (std::size_t i = 0; i < rule.size(); ++i) {
    const unsigned int conductor = conductor_of[rule.components[i]];
    values[i] -= static_cast<double>(sums[conductor] / sums[n + conductor]);
  }
  return values;
}

Equation::Image FloatingEquation::apply(BoundarySums &sums, const std::vector<double> &unknowns,
                                        const Accuracy accuracy) const {
  // With P for without_means(), this is P S P + (1 - P) / 2.
  const std::vector<double> neutral = without_means(unknowns);
  Image image = BoundaryEquation::apply(sums, neutral, accuracy);
  image.rows = without_means(std::move(image.rows));
  for (std::size_t i = 0; i < rule.size(); ++i)
    image.rows[i] += (unknowns[i] - neutral[i]) / 2;
  return image;
}

std::vector<Potential> FloatingEquation::potentials(const std::vector<double> &unknowns) const {
  return BoundaryEquation::potentials(without_means(unknowns));
}

} // namespace ibim::internal
