#include "solver/solution_change.h"

#include "solver/tuning.h"

namespace ibim::internal {
namespace {

/// Some nodes of a solution, at which to compare it with another.
struct Probes {
  Probes(const Solution &finer, const std::size_t stride) {
    for (std::size_t i = 0; i < finer.boundary->size(); i += stride) {
      nodes.push_back(i);
      points.push_back(finer.boundary->points[i]);
    }
  }

  PointPotentials of(const Outcome &outcome, const bool with_gradients) const {
    const Solution &solution = *outcome.solution;
    // Beside an edge a node of one rule may seem to be a cell off the other's.
    const TargetOptions options{with_gradients, Side::outside,
                                solution.boundary->rule->coarsest_spacing()};
    return Evaluator(solution, points, options, 1, outcome.max_bytes).total(solution);
  }

  std::vector<std::size_t> nodes;
  std::vector<Vec3> points;
};

/// The mean of the magnitude of the boundary's change, weighted as `point` sees the boundary.
double change_seen_from(const Solution &finer, const Vec3 &point) {
  const Boundary &boundary = *finer.boundary;
  std::array<double, 2> sums{};
  for (const Boundary::SourceGrid &grid : boundary.grids)
    for (std::size_t i = grid.begin; i < grid.end; i += tuning::changes::probe_stride) {
      const double r_square = norm_square(point - boundary.points[i]) + grid.spacing * grid.spacing;
      const double weight =
          boundary.rule->weights[i] / (r_square * (boundary.dim() == 3 ? std::sqrt(r_square) : 1));
      sums = {sums[0] + weight * std::abs(finer.correction[i]), sums[1] + weight};
    }
  const auto [sum, total] = finer.comm().sum_each(sums);
  return total > 0 ? sum / total : 0;
}

/// The largest changes of the values and of the gradients, on this rank.
struct Change {
  void include(const PointPotentials &a, const PointPotentials &b, const std::size_t i,
               const double factor) {
    value = larger(value, factor * std::abs(a.values[i] - b.values[i]));
    if (!a.gradients.empty())
      gradient = larger(gradient, factor * norm(a.gradients[i] - b.gradients[i]));
  }

  double value = 0;
  double gradient = 0;
};

/// By the maximum principle no change is larger than that on the boundary.
Change change_on_boundary(const Outcome &coarser, const Outcome &finer) {
  const Solution &solution = *finer.solution;
  const bool with_gradients = finer.targets->with_gradients;

  // The solver's correction is the change of the densities. It includes the error of the coarser
  // grid's potential only if that potential was the equation. Otherwise probes must measure it.
  Change change;
  if (!solution.has_diagonal)
    change.value = max_norm(solution.correction);
  if (solution.is_dirichlet && !solution.has_diagonal && !with_gradients &&
      !solution.correction.empty())
    return change;

  const Probes probes(solution, tuning::changes::probe_stride);
  const PointPotentials before = probes.of(coarser, with_gradients);
  PointPotentials after(probes.nodes.size(), false);
  if (with_gradients || has_error_series(*solution.boundary->rule))
    after = probes.of(finer, with_gradients);
  else
    for (std::size_t k = 0; k < probes.nodes.size(); ++k)
      after.values[k] = solution.traces.values[probes.nodes[k]];
  for (std::size_t k = 0; k < probes.nodes.size(); ++k)
    change.include(before, after, k, 1);
  return change;
}

/// Errors on the boundary mostly cancel away from it, so this is often far below the change there.
Change change_at_targets(const Outcome &coarser, const Outcome &finer) {
  using namespace tuning::changes;
  Change change;
  bool is_unmatched = false;
  std::vector<Vec3> watched;
  for (std::size_t i = 0; i < finer.targets->points.size(); ++i)
    if (!std::isnan(finer.induced.values[i])) {
      if (std::isnan(coarser.induced.values[i]))
        is_unmatched = true;
      else
        change.include(coarser.induced, finer.induced, i, 2);
      if (watched.size() < n_watched_targets)
        watched.push_back(finer.targets->points[i]);
    }
  const Communicator &comm = finer.solution->comm();
  watched = comm.gather<Vec3>(watched);
  for (std::size_t k = 0;
       k < std::min(n_watched_targets, watched.size()) && !finer.solution->correction.empty(); ++k)
    change.value =
        larger(change.value, uncancelled_share * change_seen_from(*finer.solution, watched[k]));
  if (comm.any(is_unmatched))
    change.value = larger(change.value, comm.all(finer.solution->correction.empty())
                                            ? change_on_boundary(coarser, finer).value
                                            : max_norm(finer.solution->correction));
  return change;
}

/// What gradients are measured against: the largest at some nodes.
double gradient_scale(const Outcome &outcome) {
  const Solution &solution = *outcome.solution;
  double largest = solution.largest_value / solution.boundary->rule->bounds.longest_side();
  const Probes probes(solution,
                      solution.boundary->rule->n_nodes / tuning::changes::n_gradient_probes + 1);
  const std::vector<Vec3> gradients = probes.of(outcome, true).gradients;
  // At a singularity the gradient grows with each level, and would excuse any error elsewhere.
  for (std::size_t k = 0; k < gradients.size(); ++k)
    if (solution.boundary->rule->grading_at(probes.nodes[k]) >
        tuning::changes::least_probed_grading)
      largest = std::max(largest, norm(gradients[k]));
  return solution.comm().max(largest);
}

} // namespace

void compare_outcomes(const Outcome *coarser, const Outcome &finer, Comparison &comparison) {
  const Solution &solution = *finer.solution;
  const bool is_series = has_error_series(*solution.boundary->rule);
  if (coarser == nullptr && !is_series)
    return;

  const double largest_gradient = finer.targets->with_gradients ? gradient_scale(finer) : 0;
  for (std::size_t i = 0; is_series && i < finer.induced.values.size(); ++i) {
    comparison.quantities.push_back({finer.induced.values[i], solution.largest_value});
    for (unsigned int axis = 0; axis < 3 && finer.targets->with_gradients; ++axis)
      comparison.quantities.push_back(
          {finer.induced.gradients[i][axis], largest_gradient / std::sqrt(3)});
  }
  if (coarser == nullptr)
    return;

  const auto relative = [](const double error, const double scale) {
    return error == 0 ? 0 : error / scale;
  };
  for (const Change &change :
       {is_series ? Change() : change_at_targets(*coarser, finer),
        finer.targets->is_everywhere ? change_on_boundary(*coarser, finer) : Change()})
    comparison.change =
        larger(comparison.change,
               solution.comm().max(larger(relative(change.value, solution.largest_value),
                                          relative(change.gradient, largest_gradient))));
}

} // namespace ibim::internal
