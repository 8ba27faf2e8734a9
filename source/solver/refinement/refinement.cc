#include "solver/refinement/refinement.h"

#include "solver/refinement/grading.h"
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
      : dim(shape->dim), strategy(strategy), options(options), comm(comm), compute(compute),
        tolerance(options.tolerance.value()), grading(shape, needs, comm, limits_of_grading()),
        estimator(strategy.safety) {}

  Refined run() {
    grading.anticipate({resolution_for(
        std::min(accuracy_for(strategy.amplification), tuning::refinement::coarsest_accuracy))});
    start();
    std::optional<std::string> obstacle;
    while (estimate > tolerance && !obstacle) {
      const double ratio = next_ratio();
      obstacle = obstacle_to(ratio);
      try {
        if (grading.reconsider(*rule, take_progress(obstacle ? infinity : ratio))) {
          start();
          obstacle.reset();
        } else if (!obstacle)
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
    return {report, extrapolation};
  }

private:
  Resolution resolution_for(const double wanted) const {
    return strategy.resolution(Tolerance(wanted));
  }

  Grading::Limits limits_of_grading() const {
    Grading::Limits limits;
    limits.tolerance = tolerance;
    limits.accuracy =
        std::min(accuracy_for(strategy.amplification * strategy.amplification_on_levels),
                 tuning::refinement::coarsest_accuracy);
    limits.resolution = resolution_for(limits.accuracy);
    limits.max_nodes = strategy.max_nodes * comm.size();
    limits.max_bytes = comm.memory_limit(options.max_memory);
    return limits;
  }

  /// @param ratio Of the next step.
  Grading::Progress take_progress(const double ratio) {
    Grading::Progress result;
    result.is_far = !is_at_floor && (estimator.is_slow || is_under_resolved ||
                                     estimate > tuning::refinement::far_from_tolerance * tolerance);
    result.is_low_order = estimator.is_slow || series || ratio == infinity;
    result.estimate = estimate;
    result.is_shape_unresolved = rule->unresolved_spot.has_value();
    result.n_next_nodes = std::pow(ratio, dim) * static_cast<double>(report.n_nodes);
    result.coarser_rule = std::move(coarser_rule);
    result.local_errors = std::move(local_errors);
    return result;
  }

  double accuracy_for(const double amplified) const {
    return tolerance / (2 * strategy.safety * amplified) /
           (dim == 1 ? tuning::refinement::curve_margin : 1);
  }

  /// Sets the accuracy of a first grid, and returns the amplification that it allows for.
  double design_first_grid() {
    using namespace tuning::refinement;
    // What a grid that did not resolve the problem showed of its amplification means little.
    amplification = strategy.amplification * grading.amplification() *
                    (grading.is_graded() ? strategy.amplification_on_levels : 1);
    const std::vector<ComponentGroup> &groups = grading.groups();
    const double expected = !groups.empty() && groups[0].starting_delta > 0
                                ? strategy.amplification_on_edges
                                : strategy.amplification_if_smooth;
    accuracy = std::min(accuracy_for(amplification) / expected,
                        coarsest_accuracy / std::max(expected, 1.));
    if (!grading.is_graded() && !groups.empty() && groups[0].is_under_resolved())
      accuracy = std::max(accuracy, finest_under_resolved_accuracy);
    return expected * grading.amplification();
  }

  /// Computes on the first grids that give an estimate, for fewer digits if the memory does not
  /// allow all.
  void start() {
    using namespace tuning::refinement;
    estimator = ChangeEstimator(strategy.safety);
    bool is_adjusted = false;
    for (double expected = design_first_grid();;)
      try {
        plan = grading.first_plan(resolution_for(accuracy));
        make_next_rule();
        if (grading.examine(*rule)) {
          expected = design_first_grid();
          continue;
        }
        if (const double seen = solve(false).amplification;
            seen > 2 * expected && (series || !(is_under_resolved || grading.is_graded())) &&
            !std::exchange(is_adjusted, true)) {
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
    if (!series)
      accuracy = std::max(accuracy * std::pow(ratio, is_under_resolved ? -2 : -smooth_order),
                          strategy.least_share * tolerance / amplification);
    plan.refine(resolution_for(accuracy), ratio);
    last_ratio = ratio;
    make_next_rule();
    Comparison comparison = solve(true);
    if (series) {
      const double error = series->update(comparison.quantities, comparison.change);
      extrapolation = series->weights;
      is_at_floor = error < 2 * floor && !unseen_peak;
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

  void make_next_rule() {
    const std::shared_ptr<const Shape> &shape = grading.shape();
    if (options.progress)
      options.progress(concat("Grid ", plan.number + 1, ": about ",
                              rounded(plan.expected_nodes(*shape, grading.groups())), " nodes",
                              plan.number > 1 ? ", error so far " + rounded(estimate) : ""));
    coarser_rule = plan.number > 0 ? std::move(rule) : nullptr;
    rule.reset();
    rule = comm.together([&] {
      return make_rule(shape, grading.groups(), plan, comm, comm.memory_limit(options.max_memory));
    });
  }

  Comparison solve(const bool compare) {
    require_nodes(*rule);
    Comparison comparison = comm.together([&] { return compute(rule, compare); });
    if (std::isnan(comparison.change + comparison.floor))
      throw InvalidInput(
          "The result is not a number. Scale the data so that they do not overflow.");
    const std::optional<Corner> corner =
        strategy.feels_edges ? rule->sharpest_corner() : std::nullopt;
    if (!compare) {
      series.reset();
      extrapolation = {1};
    }
    if (!compare && strategy.feels_edges && has_error_series(*rule))
      series
          .emplace(comm, (corner && rule->shape->seams.empty() ? *corner : Corner{}).wider_angle())
          .update(comparison.quantities, 0);

    report = rule->report();
    local_errors = std::move(comparison.local_errors);
    unseen_peak = grading.unseen_peak(*rule);
    comparison.doubt = std::max(comparison.doubt, unseen_peak ? unseen_peak->share : 0);
    unresolved_spot = corner && (series || !plan.levels) ? corner->point : rule->unresolved_spot;
    if (plan.levels && plan.levels->unresolved_spot)
      unresolved_spot = plan.levels->unresolved_spot;
    is_under_resolved = unresolved_spot || rule->is_algebraic || comparison.is_under_resolved;
    least_ratio = rule->has_boundary ? tuning::refinement::least_cut_ratio : strategy.least_ratio;
    floor_reason = comparison.floor_reason;
    hidden_share = rule->hidden_measure / std::abs(rule->measure);
    plateau = rule->shape->has_ridges ? tuning::series::plateau_per_cell *
                                            rule->coarsest_spacing() / rule->largest_length()
                                      : 0;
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
    const unsigned int spacedim = rule->spacedim();
    if (hidden_share >= tolerance && estimate < 2 * hidden_share)
      return concat("Part of the shape is too fine or too rough to be covered",
                    unresolved_spot ? ", as near " + point_text(*unresolved_spot, spacedim) : "",
                    ", and no grid mends that. It may be a cusp. If it is from noisy samples, "
                    "smooth them or take them as a mask.");
    const auto n_nodes = static_cast<double>(report.n_nodes) / comm.size();
    const double order = series              ? series->order
                         : is_under_resolved ? std::clamp(estimator.order, 1., 3.)
                                             : std::max(estimator.order, 2.);
    const double needed = n_nodes * std::pow(estimate / tolerance, dim / order);
    if (n_nodes * std::pow(ratio, dim) < strategy.max_nodes &&
        (n_nodes < strategy.patient_nodes || needed < strategy.max_nodes))
      return {};
    if (unseen_peak)
      return concat("The data have a peak at ", point_text(unseen_peak->top.point, spacedim),
                    " that is too narrow for any grid here. Widen it.");
    const bool is_graded = plan.levels && !series;
    if (unresolved_spot)
      return concat(
          is_graded ? "The shape or the data are" : "The shape is", " not smooth near ",
          point_text(*unresolved_spot, spacedim),
          is_graded ? ", and no grid resolves that: there is a cusp, a jump or a pole."
                    : ": at a corner, an edge or a very sharp bend the result converges slowly.");
    return "The result converges too slowly, as it does if the data are not smooth or are noisy, "
           "or if parts of the shape nearly touch.";
  }

  const unsigned int dim;
  const Strategy &strategy;
  const Options &options;
  const Communicator &comm;
  const Compute &compute;
  const double tolerance;
  Grading grading;
  GridPlan plan;
  double accuracy = 0; ///< What the tube is designed for.
  double amplification = strategy.amplification;
  double last_ratio = 1;
  ChangeEstimator estimator;
  std::optional<SeriesEstimator> series;

  // Of the last grid.
  std::shared_ptr<const Rule> rule;
  std::shared_ptr<const Rule> coarser_rule;
  Report report;
  std::vector<double> extrapolation;
  std::vector<double> local_errors;
  std::optional<Peak> unseen_peak;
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
