#pragma once

#include "parallel/communicator.h"

#include <vector>

namespace ibim::internal {

/// Judges the error from the changes between successive grids, where it falls faster than any
/// power, or erratically. (doc/method_solver.md, eq. 26)
class ChangeEstimator {
public:
  /// Convergence on a smooth shape is faster than any order. Steps are planned with this one.
  static constexpr double smooth_order = 8;

  /// @param safety On a smooth shape, the error is taken for at most this many times the last
  /// change.
  explicit ChangeEstimator(const double safety) : safety(safety) {}

  /// Takes the change that came with a grid `ratio` times finer, and returns that grid's error.
  double update(double change, double ratio, bool is_under_resolved);

  bool is_slow = false;
  double order = smooth_order;

private:
  double safety;
  double last_change = 0;
  double last_ratio = 1;
};

/// One number of a result, and what its error is relative to. It may be NaN on all grids.
struct Quantity {
  double value;
  double scale;
};

/**
 * Judges the error on a surface with edges, where it is a series in powers of the spacing. The
 * first power is no less than 2 pi over the widest angle, and the next is about 2. Three grids in
 * geometric progression give both terms, and their sum is the estimate. If taking them away is seen
 * to leave less, the result is extrapolated. (doc/method_solver.md, eqs. 27 to 29)
 */
class SeriesEstimator {
public:
  /// Of each grid's spacing to the next one's. Each has twice the nodes.
  static constexpr double ratio = M_SQRT2;

  /// The results of so many grids enter an extrapolation.
  static constexpr std::size_t n_results = 3;

  SeriesEstimator(const Communicator &comm, double widest_angle);

  /**
   * Takes the next grid's result, and returns its error. That is infinite for the first two.
   * @param quantities This rank's.
   * @param boundary_change If the result is wanted on the boundary too: its largest change there.
   * That falls with half the first power.
   */
  double update(const std::vector<Quantity> &quantities, double boundary_change);

  /// The result that the error is of, as a combination of the last ones, the finest first.
  std::vector<double> weights{1};

  /// At which the error is seen to fall.
  double order = 1;

private:
  /// The largest magnitude of `term(i)` over the scale of quantity i.
  template <typename Term>
  double largest(const std::vector<Quantity> &quantities, const Term &term) const;

  double boundary_error(double change);

  Communicator comm;
  double first_power;
  /// The rest of the series is `of_last` times the last change, less `of_previous` times the one
  /// before.
  double of_last = 0;
  double of_previous = 0;

  /// Of one quantity on the last grid.
  struct State {
    double value = 0;
    double change = 0;
    double limit = 0; ///< By extrapolation.
  };

  std::vector<State> states;
  unsigned int n_grids = 0;
  double last_limit_change = 0;
  unsigned int n_regular_steps = 0; ///< In a row, up to the last.
  double last_boundary_change = 0;
};

} // namespace ibim::internal
