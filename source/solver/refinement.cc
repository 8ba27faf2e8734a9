#include "solver/refinement.h"

#include "solver/grading.h"
#include "solver/tuning.h"

#include <ibim/base/exceptions.h>

#include "base/machine.h"
#include "base/text.h"
#include "quadrature/make_rule.h"

namespace ibim::internal {
namespace {

constexpr double smooth_order = ChangeEstimator::smooth_order;

class Refiner {
public:
  using Compute = std::function<Comparison(const std::shared_ptr<const Rule> &, bool)>;

  Refiner(const std::shared_ptr<const Shape> &shape, const Strategy &strategy, const Needs &needs,
          const Options &options, const Communicator &comm, const Compute &compute)
      : shape(shape), strategy(strategy), needs(needs), options(options), comm(comm),
        compute(compute), tolerance(options.tolerance.value()),
        groups(GridPlan{strategy.resolution(options.tolerance)}.survey(
            *shape, comm, comm.memory_limit(options.max_memory))),
        grading(*shape, groups, needs, comm), estimator(strategy.safety) {}

  Refined run() {
    if (const GridPlan first{strategy.resolution(Tolerance(
            std::min(accuracy_for(amplification), tuning::refinement::coarsest_accuracy)))};
        grading.is_promising(first))
      switch_to_levels(first.expected_nodes(*shape, groups));
    start();
    std::optional<std::string> obstacle;
    while (estimate > tolerance && !obstacle) {
      const double ratio = next_ratio();
      obstacle = obstacle_to(ratio);
      try {
        const double n_next =
            obstacle ? infinity : std::pow(ratio, shape->dim) * static_cast<double>(report.n_nodes);
        if (is_slow() && switch_to_levels(n_next)) {
          start();
          obstacle.reset();
        } else if (const std::shared_ptr<const Shape> ridged = shape_with_ridges())
          return Refiner(ridged, strategy, needs, options, comm, compute).run();
        else if (!obstacle)
          advance(ratio);
      } catch (const ResourceLimit &limit) {
        obstacle = limit.what();
      }
    }
    report.error_estimate = estimate;
    report.within_tolerance = !obstacle;
    report.converged = !(floor_reason && floor > tolerance);
    if (obstacle)
      report.warnings.push_back(concat("The tolerance of ", tolerance,
                                       " was not reached: the error is about ", rounded(estimate),
                                       ". ", *obstacle));
    return {report, series ? series->weights : std::vector{1.}};
  }

private:
  /// Whether uniform grids are so far from the tolerance that a finer one will hardly do.
  bool is_slow() const {
    return !is_at_floor && (estimator.is_slow || is_under_resolved ||
                            estimate > tuning::refinement::far_from_tolerance * tolerance);
  }

  /// Changes to graded grids if they should take the place of a uniform one of so many nodes.
  bool switch_to_levels(const double n_nodes) {
    // What a grid that did not resolve the problem showed of its amplification means little.
    const double on_levels = strategy.amplification * strategy.amplification_on_levels;
    const double first = std::min(accuracy_for(on_levels), tuning::refinement::coarsest_accuracy);
    if (is_graded || !grading.is_due(strategy.resolution(Tolerance(first)), first, n_nodes,
                                     strategy.max_nodes * comm.size()))
      return false;
    amplification = on_levels;
    return is_graded = true;
  }

  /// Along a ridge each level has twice the nodes of the one before. If that is too many, panels
  /// serve better, as they do for an edge. They are tried once.
  std::shared_ptr<const Shape> shape_with_ridges() {
    using namespace tuning::grading;
    const double affordable =
        tolerance >= tolerance_of_ridges ? nodes_for_ridges : strategy.max_nodes * comm.size() / 2;
    if (is_graded || series || !strategy.feels_edges || shape->dim == 1 || !unresolved_spot ||
        !grading.costs_more_than(affordable) || std::exchange(has_tried_ridges, true))
      return nullptr;
    return shape->with_ridges();
  }

  double accuracy_for(const double amplified) const {
    return tolerance / (2 * strategy.safety * amplified) /
           (shape->dim == 1 ? tuning::refinement::curve_margin : 1);
  }

  /// Computes on the first two grids, for fewer digits if the memory does not allow all.
  void start() {
    using namespace tuning::refinement;
    estimator = ChangeEstimator(strategy.safety);
    accuracy = accuracy_for(amplification);
    double expected = !groups.empty() && groups[0].starting_delta > 0
                          ? strategy.amplification_on_edges
                          : strategy.amplification_if_smooth;
    accuracy = std::min(accuracy / expected, coarsest_accuracy / std::max(expected, 1.));

    if (!is_graded && !groups.empty() && groups[0].is_under_resolved())
      accuracy = std::max(accuracy, finest_under_resolved_accuracy);
    while (true)
      try {
        const Resolution resolution = strategy.resolution(Tolerance(accuracy));
        plan = is_graded ? grading.first_plan(resolution) : GridPlan{resolution};
        if (const double seen = solve(false).amplification;
            seen > 2 * expected && !is_graded && (series || !is_under_resolved) &&
            amplification == strategy.amplification) {
          amplification *= seen / expected;
          accuracy /= seen / expected;
          continue;
        }
        advance(series ? SeriesEstimator::ratio : is_under_resolved ? slow_ratio : least_ratio);
        if (series)
          advance(SeriesEstimator::ratio);
        return;
      } catch (const ResourceLimit &) {
        if (accuracy > coarsest_accuracy)
          throw;
        accuracy *= retreat_factor;
      }
  }

  void advance(const double ratio) {
    // The kernel's own error does not fall with the spacing, so the tube widens too.
    accuracy *= std::pow(ratio, series ? 0 : is_under_resolved ? -2 : -smooth_order);
    const double cells_per_radius = plan.resolution.cells_per_radius;
    accuracy =
        series ? accuracy : std::max(accuracy, strategy.least_share * tolerance / amplification);
    plan.resolution = strategy.resolution(Tolerance(accuracy));
    plan.resolution.cells_per_radius = cells_per_radius;
    plan.refinement *= ratio;
    last_ratio = ratio;
    ++plan.number;

    Comparison comparison = solve(true);
    if (series) {
      const double error = series->update(comparison.quantities, comparison.change);
      is_at_floor = error < 2 * floor;
      estimate = floor + hidden_share +
                 tuning::series::bias_per_accuracy * comparison.amplification * accuracy +
                 std::max({error, plateau, comparison.doubt});
      return;
    }
    comparison.change = std::max(comparison.change, comparison.doubt);

    // Changes within the floor are noise, and say nothing of the order.
    is_at_floor = comparison.change < 2 * floor;
    // A change far below what the tube is designed for may be luck.
    const double least =
        std::max(strategy.safety * accuracy, tuning::refinement::least_estimate_share * tolerance);
    estimate = floor + hidden_share +
               std::max(least, is_at_floor
                                   ? strategy.safety * comparison.change
                                   : estimator.update(comparison.change, ratio, is_under_resolved));
  }

  Comparison solve(const bool compare) {
    if (options.progress)
      options.progress(concat("Grid ", plan.number + 1, ": about ",
                              rounded(plan.expected_nodes(*shape, groups)), " nodes",
                              plan.number > 1 ? ", error so far " + rounded(estimate) : ""));
    std::shared_ptr<const Rule> rule;
    Comparison comparison = comm.together([&] {
      rule = make_rule(shape, groups, plan, comm, comm.memory_limit(options.max_memory));
      return compute(rule, compare);
    });
    if (std::isnan(comparison.change + comparison.floor))
      throw InvalidInput(
          "The result is not a number. Scale the data so that they do not overflow.");
    if (!compare && strategy.feels_edges && has_error_series(*rule))
      series.emplace(comm, rule->sharpest_corner().value_or(Corner{}).wider_angle())
          .update(comparison.quantities, 0);

    report = rule->report();
    const std::optional<Corner> corner =
        strategy.feels_edges ? rule->sharpest_corner() : std::nullopt;
    unresolved_spot = is_graded ? plan.levels(*shape).unresolved_spot
                      : corner  ? corner->point
                                : rule->unresolved_spot;
    is_under_resolved = unresolved_spot || rule->is_algebraic || comparison.is_under_resolved;
    least_ratio = rule->has_boundary ? tuning::refinement::least_cut_ratio : strategy.least_ratio;
    floor_reason = comparison.floor_reason;
    hidden_share = rule->hidden_measure / std::abs(rule->measure);
    if (shape->has_ridges)
      plateau =
          tuning::series::plateau_per_cell * rule->coarsest_spacing() / rule->largest_length();
    floor = comparison.floor + strategy.rounding +
            epsilon * rule->bounds.magnitude() / rule->bounds.longest_side();
    return comparison;
  }

  double next_ratio() const {
    if (series)
      return SeriesEstimator::ratio;
    if (is_under_resolved || estimator.is_slow)
      return tuning::refinement::slow_ratio;
    // The present grid should be this far off, and it is its error that the next change will show.
    const double excess = estimate / tolerance * std::pow(last_ratio, -smooth_order);
    return std::clamp(std::pow(2 * excess, 1 / smooth_order), least_ratio,
                      tuning::refinement::largest_ratio);
  }

  std::optional<std::string> obstacle_to(const double ratio) const {
    if (is_at_floor && floor > tolerance / (2 * strategy.safety + 1))
      return floor_reason ? *floor_reason
                          : "Rounding limits the accuracy. If the shape is far from the origin, "
                            "move it closer.";
    if (hidden_share >= tolerance && estimate < 2 * hidden_share)
      return "Part of the shape is too fine or too rough to be covered, and no grid mends that. "
             "If it is from noisy samples, smooth them or take them as a mask.";
    const auto n_nodes = static_cast<double>(report.n_nodes) / comm.size();
    const double order = series              ? series->order
                         : is_under_resolved ? std::clamp(estimator.order, 1., 3.)
                                             : std::max(estimator.order, 2.);
    const double needed = n_nodes * std::pow(estimate / tolerance, shape->dim / order);
    if (n_nodes * std::pow(ratio, shape->dim) < strategy.max_nodes &&
        (n_nodes < strategy.patient_nodes || needed < strategy.max_nodes))
      return {};
    if (unresolved_spot)
      return concat(
          is_graded ? "The shape or the data are" : "The shape is", " not smooth near ",
          point_text(*unresolved_spot, shape->spacedim()),
          is_graded ? ", and no grid resolves that: there is a cusp, a jump or a pole."
                    : ": at a corner, an edge or a very sharp bend the result converges slowly.");
    return "The result converges too slowly, as it does if the data are not smooth or are noisy, "
           "or if parts of the shape nearly touch.";
  }

  const std::shared_ptr<const Shape> &shape;
  const Strategy &strategy;
  const Needs &needs;
  const Options &options;
  const Communicator &comm;
  const Compute &compute;
  const double tolerance;
  const std::vector<ComponentGroup> groups;

  Grading grading;
  bool is_graded = false;
  bool has_tried_ridges = false;
  GridPlan plan;
  double accuracy = 0; ///< What the tube is designed for.
  double amplification = strategy.amplification;
  double last_ratio = 1;
  ChangeEstimator estimator;
  std::optional<SeriesEstimator> series;

  // Of the last grid.
  Report report;
  std::optional<Vec3> unresolved_spot;
  bool is_under_resolved = false;
  double least_ratio = 1;
  bool is_at_floor = false;
  double hidden_share = 0;
  double plateau = 0;
  double floor = 0;
  std::optional<std::string> floor_reason;
  double estimate = infinity;
};

} // namespace

void note_vanishing_data(Report &report, const bool are_proved_zero) {
  if (!are_proved_zero)
    report.warnings.emplace_back(
        "The data are zero at every node. If they are not zero between the nodes too, as with a "
        "narrow spike, that was missed and the estimate does not cover it.");
  else if (report.within_tolerance)
    report.error_estimate = 0;
}

Refined
refine(const std::shared_ptr<const Shape> &shape, const Strategy &strategy, const Needs &needs,
       const Options &options, const Communicator &comm,
       const std::function<Comparison(const std::shared_ptr<const Rule> &, bool)> &compute) {
  if (shape->is_tied_to_grid)
    throw InvalidInput(
        "This shape is known on one grid only, so no error can be estimated. Make an "
        "ImplicitSurfaceQuadrature of it, and use that.");
  return Refiner(shape, strategy, needs, options, comm, compute).run();
}

} // namespace ibim::internal
