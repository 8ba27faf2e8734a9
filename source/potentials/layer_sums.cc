#include "potentials/layer_sums.h"

#include <ibim/base/exceptions.h>

namespace ibim::internal {

Regularization::Regularization(const Resolution &resolution) {
  // Fitted, with Resolution::for_layer_potentials(), to the error of Green's identity.
  const double digits = std::clamp((resolution.half_width_in_cells - 0.1) / 0.42, 3., 14.);
  delta_in_cells = std::sqrt(digits - 0.8);
  n_terms = std::min(static_cast<unsigned int>(1.07 * digits - 0.2), RegularizedKernel::max_terms);
  accuracy = std::pow(10, -digits);
}

void require_closed(const Rule &rule) {
  if (rule.is_clipped)
    throw InvalidInput(
        "The shape leaves the box, so it is open and encloses nothing. Give a box, or "
        "samples, that hold all of it.");
  if (!rule.encloses())
    throw InvalidInput("The shape is open, or has no known inside. Give a closed one.");
  if (rule.resolution.may_offset_tube && !rule.resolution.spacing)
    throw InvalidInput("This quadrature is too coarse for layer potentials. Make it with "
                       "Resolution::for_layer_potentials().");
  if (rule.resolution.half_width || rule.resolution.kernel != Kernel::kaiser_bessel ||
      rule.is_algebraic)
    throw InvalidInput(
        "Layer potentials are tuned to the default kernel, tube and Jacobian. Leave those unset.");
}

double unit_defect(const Rule &rule, const double double_layer_of_one) {
  // Beside a speck that is smaller than a cell the sum means nothing. Unchecked, the subtraction
  // would cancel the identity in a second-kind equation there, and stall the solver.
  constexpr double largest_defect = 0.25;
  return std::clamp(double_layer_of_one + std::copysign(0.5, rule.signed_volume), -largest_defect,
                    largest_defect);
}

LayerSums::LayerSums(std::shared_ptr<const Rule> shared_rule, const std::vector<Foot> &targets,
                     const unsigned int n_applications, const double max_bytes)
    : rule(std::move(shared_rule)), n_targets(targets.size()) {
  const Regularization regularization(rule->resolution);
  // Most of a sum's error is in the double layer next to the target, and goes with the defects.
  SumProblem problem{{}, {}, {}, {}, 3 * regularization.accuracy};
  for (const Foot &foot : targets)
    problem.targets.push_back(foot.point);

  for (auto patch = rule->patches.begin(); patch != rule->patches.end();) {
    const std::size_t begin = patch->begin;
    const double h = patch->spacing;
    problem.sources.clear();
    problem.directions.clear();
    for (; patch != rule->patches.end() && patch->spacing == h; ++patch)
      for (std::size_t i = patch->begin; i < patch->end; ++i) {
        problem.sources.push_back(rule->feet[i].point);
        problem.directions.push_back(rule->feet[i].normal);
      }
    const double delta = regularization.delta_in_cells * h;
    const RegularizedKernel kernel(rule->spacedim(), delta, regularization.n_terms);
    problem.kernel = kernel.for_sums(problem.accuracy);
    groups.push_back({begin, make_sum(problem, n_applications + 1, max_bytes)});
  }

  unit_defects = (*this)({std::vector<double>(rule->size()), std::vector<double>(rule->size(), 1)});
  for (double &defect : unit_defects)
    defect = unit_defect(*rule, defect);
}

std::vector<double> LayerSums::operator()(const Densities &densities) {
  std::vector<double> charges = rule->weights;
  std::vector<double> dipoles = rule->weights;
  for (std::size_t i = 0; i < rule->size(); ++i) {
    charges[i] *= densities.single_layer[i];
    dipoles[i] *= densities.double_layer[i];
  }
  std::vector<double> potentials(n_targets);
  for (const Group &group : groups)
    group.sum->add_potentials(&charges[group.begin], &dipoles[group.begin], potentials.data());
  return potentials;
}

} // namespace ibim::internal
