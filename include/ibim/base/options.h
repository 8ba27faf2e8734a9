#pragma once

#include <mpi.h>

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
 * What a computation may use. There is no setting for threads: ibim works within deal.II's limit,
 * which a program sets with `dealii::MultithreadInfo::set_thread_limit()`.
 */
struct Resources {
  /// The bytes that a grid may take on each machine. Refinement stops short of them. Default: half
  /// of the machine's.
  std::optional<std::size_t> max_memory = {};

  /**
   * The ranks that share the nodes. All of them make the same calls with the same geometry, here
   * and on the results, and an exception on one is thrown on all. It must outlive the results.
   * With the default, MPI is never called, and need not have been initialised.
   */
  MPI_Comm communicator = MPI_COMM_SELF;
};

/// How to run integrate(), solve_laplace() or capacitance(). A Tolerance converts to it, and is all
/// that most callers give.
struct Options : Resources {
  Options(Tolerance tolerance = Tolerance(1e-6), const Resources &resources = {})
      : Resources(resources), tolerance(tolerance) {}

  Tolerance tolerance;
  ProgressCallback progress;
};

} // namespace ibim
