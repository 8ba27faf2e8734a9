#include "solver/refinement/estimator.h"

#include "solver/tuning.h"

namespace ibim::internal {

double ChangeEstimator::update(const double change, const double ratio,
                               const bool is_under_resolved) {
  // A change approximates the coarser grid's error. So the ratio of the last two changes shows the
  // order over the previous step, not over this one.
  const bool has_history = last_ratio > 1;
  order = has_history ? std::log(last_change / change) / std::log(last_ratio) : smooth_order;
  const bool was_slow = is_slow;
  is_slow = is_under_resolved || order < tuning::least_smooth_order;

  // Slow errors are not monotone, and two grids may agree by luck.
  const double likely =
      has_history && (is_slow || was_slow)
          ? std::max(change, last_change / std::pow(last_ratio, tuning::fastest_slow_order))
          : change;
  last_change = change;
  last_ratio = ratio;
  return is_slow ? std::max(safety, 1 / (ratio - 1)) * likely : safety * likely;
}

namespace {

/// The factor by which a term of this power falls from one grid to the next.
double decay_of(const double power) {
  return std::pow(SeriesEstimator::ratio, -power);
}

/// The sum of all later changes over the last, if each is `decay` times the one before.
double tail_of(const double decay) {
  return decay / (1 - decay);
}

} // namespace

SeriesEstimator::SeriesEstimator(const Communicator &comm, const double widest_angle)
    : comm(comm),
      first_power(std::min(2 * M_PI / widest_angle, tuning::series::largest_first_power)) {
  const double a = decay_of(first_power);
  const double b = decay_of(2);
  of_last = (a + b - a * b) / ((1 - a) * (1 - b));
  of_previous = a * b / ((1 - a) * (1 - b));
}

template <typename Term>
double SeriesEstimator::largest(const std::vector<Quantity> &quantities, const Term &term) const {
  double result = 0;
  for (std::size_t i = 0; i < quantities.size(); ++i)
    if (const double size = std::abs(term(i)); size > 0)
      result = std::max(result, size / quantities[i].scale);
  return comm.max(result);
}

double SeriesEstimator::boundary_error(const double change) {
  const double before = std::exchange(last_boundary_change, change);
  if (change == 0 || before == 0)
    return 0;
  const double decay = std::clamp(change / before, decay_of(2), decay_of(first_power / 2));
  return tail_of(decay) * std::max(change, decay_of(tuning::fastest_slow_order) * before);
}

double SeriesEstimator::update(const std::vector<Quantity> &quantities,
                               const double boundary_change) {
  using namespace tuning::series;
  states.resize(quantities.size());
  std::vector<State> next(quantities.size());
  for (std::size_t i = 0; i < quantities.size(); ++i) {
    next[i].value = quantities[i].value;
    next[i].change = quantities[i].value - states[i].value;
    next[i].limit = quantities[i].value + of_last * next[i].change - of_previous * states[i].change;
  }
  const double change = largest(quantities, [&](const std::size_t i) { return next[i].change; });
  const double previous =
      largest(quantities, [&](const std::size_t i) { return states[i].change; });
  const double rest =
      largest(quantities, [&](const std::size_t i) { return next[i].limit - next[i].value; });
  const double limit_change =
      largest(quantities, [&](const std::size_t i) { return next[i].limit - states[i].limit; });

  // In a series each change is a share of the one before that lies between the two terms' own.
  const double usual_decay = (decay_of(first_power) + decay_of(2)) / 2;
  const double misfit = largest(quantities, [&](const std::size_t i) {
    return next[i].change - usual_decay * states[i].change;
  });
  n_regular_steps = n_grids > 1 && misfit < (usual_decay - decay_of(2) + decay_margin) * previous
                        ? n_regular_steps + 1
                        : 0;
  states = std::move(next);

  const double on_boundary = boundary_error(boundary_change);
  if (++n_grids < n_results)
    return infinity;

  // A thin part that no grid has resolved yet changes the result by as much on each.
  const double decay = previous > 0 ? std::min(change / previous, slowest_decay) : 0;
  const double plain = std::max(
      {safety * rest, std::max(safety, tail_of(decay)) * change, safety * decay_of(2) * previous});

  // One change of the limit may be small by luck, so the one before it counts too.
  const double earlier_limit_change = std::exchange(last_limit_change, limit_change);
  const double extrapolated =
      n_regular_steps < 2 ? infinity
                          : std::max(limit_safety * limit_change,
                                     n_regular_steps == 2 ? first_rest_share * rest
                                                          : decay_of(2) * earlier_limit_change) +
                                rest_share * rest;

  const bool extrapolates = extrapolated < plain && on_boundary == 0;
  weights = extrapolates ? std::vector{1 + of_last, -of_last - of_previous, of_previous}
                         : std::vector{1.};
  order = on_boundary > plain ? first_power / 2
          : extrapolates      ? 2
                              : std::clamp(std::log(previous / change) / std::log(ratio), 2., 3.);
  return std::max(extrapolates ? extrapolated : plain, on_boundary);
}

} // namespace ibim::internal
