#pragma once

#include "solver/refinement/refinement.h"
#include "solver/solver.h"

namespace ibim::internal {

/// The results on the last few grids, the finest first: as many as an extrapolation takes.
template <typename Result>
class History {
public:
  void add(Result result, const std::size_t n_kept = SeriesEstimator::n_results) {
    results.push_front(std::move(result));
    while (results.size() > n_kept)
      results.pop_back();
  }

  Result &operator[](const std::size_t age) { return results[age]; }

private:
  std::deque<Result> results;
};

/// What a relative change of a few integrals of a solution stands for. They could agree by luck,
/// but hardly together with the area.
double change_of_integrals(const Rule &coarser, const Rule &finer, double change);

/// What is wanted of some solves on one shape: potentials at targets, say, or capacitances. It
/// keeps that for the last rule.
class Goal {
public:
  explicit Goal(const Options &options) : options(options) {}
  Goal(const Goal &) = delete;
  Goal &operator=(const Goal &) = delete;
  virtual ~Goal() = default;

  /// What the rules must resolve for it. Collective.
  virtual Needs needs(const Communicator & /*comm*/) const { return {}; }

  /// Solves on the solver's rule.
  /// @param coarser What it gave on the rule before, to start from. There may be none.
  virtual Solutions solve(Solver &solver, const Solutions &coarser) = 0;

  /// Takes what is wanted from the last solve()'s solutions. If it throws, it keeps what it had.
  /// @returns its quantities, and the change from what it had if that is to be compared.
  virtual Comparison take(const Solutions &solutions, bool compare, const MemoryBudget &memory) = 0;

  const Options &options;

  /// The error in what is wanted is expected to be this many times that of a potential far off.
  double amplification = 1;

  /// On a surface with edges: what Solution::amplification is expected to be.
  double amplification_on_edges = 1;
  double amplification_if_smooth = 1; ///< The same on any other shape.

  /// The relative error in what is wanted, over that which the linear solver leaves on the
  /// boundary.
  double solver_sensitivity = 1;

  /// Whether what is wanted feels the singularities at the shape's edges.
  bool feels_edges = true;

  /// If given, it stands for Solution::amplification, which is about the potential.
  std::optional<double> known_amplification;
  bool is_on_one_grid = false;
  std::vector<std::string> warnings; ///< For the report.

  /// The result is to be this combination of the last ones, the finest first.
  std::vector<double> extrapolation{1};
};

/// For Solver::solve().
double solver_accuracy(const Options &options, bool with_gradients);

/// Solves on ever finer grids, each from the solutions on the last, until the goal is within its
/// tolerance.
Report solve_to_tolerance(Goal &goal, const std::shared_ptr<const Shape> &shape,
                          const Communicator &comm);

/// Solves on the solver's rule, with no estimate.
Report solve_once(Goal &goal, Solver &solver);

} // namespace ibim::internal
