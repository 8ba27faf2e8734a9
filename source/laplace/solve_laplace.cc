#include <ibim/laplace/solve_laplace.h>

#include <ibim/base/exceptions.h>

#include "base/conversions.h"
#include "base/text.h"
#include "laplace/refined_solution.h"

namespace ibim {
namespace {
using namespace internal;

template <int dim>
std::vector<Vec3> checked_targets(const std::vector<dealii::Point<dim>> &points) {
  std::vector<Vec3> targets;
  for (const dealii::Point<dim> &point : points) {
    targets.push_back(to_vec3(point));
    if (!(max_norm(targets.back()) < 1e100) || !is_finite(targets.back()))
      throw InvalidInput(concat("The target ", point_text(point, dim),
                                " is not a point. Give finite coordinates, below 1e100."));
  }
  return targets;
}

double slack_of(const DirichletSolution &solution, const double tolerance) {
  return tolerance * solution.rule->bounds.longest_side() + solution.rule->shape->domain.slack;
}

/// The mean of the magnitude of the boundary's change, weighted as `point` sees the boundary.
double change_seen_from(const DirichletSolution &finer, const Vec3 &point) {
  const Rule &rule = *finer.rule;
  double sum = 0;
  double total = 0;
  for (const Patch &patch : rule.patches)
    for (std::size_t i = patch.begin; i < patch.end; ++i) {
      const double r_square =
          norm_square(point - rule.feet[i].point) + patch.spacing * patch.spacing;
      const double weight = rule.weights[i] * laplace_kernel(rule.spacedim(), r_square).slope;
      sum += weight * std::abs(finer.initial_residual[i]);
      total += weight;
    }
  return sum / total;
}

/// Errors on the boundary mostly cancel away from it, so this is often far below
/// change_everywhere().
double change_at(const std::vector<Vec3> &targets, const DirichletSolution &coarser,
                 const DirichletSolution &finer, const double tolerance) {
  if (change_everywhere(finer) == 0)
    return 0;
  const double slack = slack_of(finer, tolerance);
  const std::vector<double> before = coarser.values(targets, slack);
  const std::vector<double> after = finer.values(targets, slack);
  // A few values can agree by luck. This share of the change before cancellation stands in then.
  constexpr std::size_t few = 32;
  constexpr double uncancelled_share = 0.2;
  double change = 0;
  for (std::size_t i = 0, n_valid = 0; i < targets.size(); ++i)
    if (!std::isnan(after[i])) {
      change = std::max(change, std::isnan(before[i]) ? finer.largest_value
                                                      : 2 * std::abs(after[i] - before[i]));
      if (n_valid++ < few)
        change = std::max(change, uncancelled_share * change_seen_from(finer, targets[i]));
    }
  return std::min(change / finer.largest_value, change_everywhere(finer));
}

} // namespace

template <int dim>
LaplaceSolution<dim>::LaplaceSolution(const RefinedSolution &refined, const Tolerance tolerance,
                                      const std::vector<dealii::Point<dim>> &targets)
    : solution(refined.solution), summary(refined.report),
      slack(slack_of(*solution, tolerance.value())),
      at_targets(solution->values(checked_targets(targets), slack)) {
  const auto is_nan = [](const double value) { return std::isnan(value); };
  if (const auto n_wrong = std::count_if(at_targets.begin(), at_targets.end(), is_nan);
      n_wrong > 0) {
    const auto first =
        std::find_if(at_targets.begin(), at_targets.end(), is_nan) - at_targets.begin();
    summary.warnings.push_back(
        concat("The target ", point_text(targets[first], dim),
               n_wrong > 1 ? concat(" and ", n_wrong - 1, " more are ") : " is ",
               solution->side == Side::inside ? "outside" : "inside",
               " the shape, on the side that was not solved on, and no value is given there."));
  }
}

template <int dim>
double LaplaceSolution<dim>::value(const dealii::Point<dim> &point,
                                   const unsigned int /*component*/) const {
  return solution->values(checked_targets<dim>({point}), slack)[0];
}

template <int dim>
void LaplaceSolution<dim>::value_list(const std::vector<dealii::Point<dim>> &points,
                                      std::vector<double> &values,
                                      const unsigned int /*component*/) const {
  values = solution->values(checked_targets(points), slack);
}

template <int dim>
ImplicitSurfaceQuadrature<dim - 1, dim> LaplaceSolution<dim>::quadrature() const {
  return ImplicitSurfaceQuadrature<dim - 1, dim>(solution->rule);
}

template <int dim>
dealii::Vector<double> LaplaceSolution<dim>::boundary_values() const {
  return dealii::Vector<double>(solution->boundary_values.begin(), solution->boundary_values.end());
}

template <int dim>
LaplaceSolution<dim> solve_laplace(const Geometry<dim - 1, dim> &geometry, const Side side,
                                   const Dirichlet<dim> &condition, const Options &options,
                                   const std::vector<dealii::Point<dim>> &targets) {
  const std::vector<Vec3> points = checked_targets(targets);
  const Change change = [&](const DirichletSolution &coarser, const DirichletSolution &finer) {
    return points.empty() ? change_everywhere(finer)
                          : change_at(points, coarser, finer, options.tolerance.value());
  };
  return {solve_to_tolerance(geometry.internal_shape(), side, condition.values.internal_function(),
                             options, change),
          options.tolerance, targets};
}

template <int dim>
LaplaceSolution<dim> solve_laplace(const ImplicitSurfaceQuadrature<dim - 1, dim> &quadrature,
                                   const Side side, const Dirichlet<dim> &condition,
                                   const Options &options,
                                   const std::vector<dealii::Point<dim>> &targets) {
  checked_targets(targets);
  return {solve_on_rule(quadrature.internal_rule(), side, condition.values.internal_function(),
                        options),
          options.tolerance, targets};
}

template class LaplaceSolution<2>;
template class LaplaceSolution<3>;
template LaplaceSolution<2> solve_laplace(const Geometry<1, 2> &, Side, const Dirichlet<2> &,
                                          const Options &, const std::vector<dealii::Point<2>> &);
template LaplaceSolution<3> solve_laplace(const Geometry<2, 3> &, Side, const Dirichlet<3> &,
                                          const Options &, const std::vector<dealii::Point<3>> &);
template LaplaceSolution<2> solve_laplace(const ImplicitSurfaceQuadrature<1, 2> &, Side,
                                          const Dirichlet<2> &, const Options &,
                                          const std::vector<dealii::Point<2>> &);
template LaplaceSolution<3> solve_laplace(const ImplicitSurfaceQuadrature<2, 3> &, Side,
                                          const Dirichlet<3> &, const Options &,
                                          const std::vector<dealii::Point<3>> &);

} // namespace ibim
