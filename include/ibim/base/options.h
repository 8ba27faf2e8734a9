#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>

namespace ibim {

/// The relative error to stay under. Each result says what it is relative to.
class Tolerance {
public:
  /// @throws InvalidInput unless 0 < value < 1.
  explicit Tolerance(double value);

  double value() const { return relative_error; }

private:
  double relative_error;
};

/// Receives a short line about the work under way, on the caller's thread.
using ProgressCallback = std::function<void(const std::string &)>;

/**
 * How to run integrate(), solve_laplace() or capacitance(). A Tolerance converts to it, and is
 * all that most callers give.
 *
 * There is no setting for threads: ibim works within deal.II's limit, which a program sets with
 * `dealii::MultithreadInfo::set_thread_limit()`.
 */
struct Options {
  Options(Tolerance tolerance = Tolerance(1e-6)) : tolerance(tolerance) {}

  Tolerance tolerance;

  /// The bytes that a grid may take. Refinement stops short of them. Default: half the machine's.
  std::optional<std::size_t> max_memory;

  ProgressCallback progress;
};

} // namespace ibim
