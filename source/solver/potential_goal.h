#pragma once

#include "solver/goal.h"
#include "solver/outcome.h"

namespace ibim::internal {

/// A boundary value problem, apart from any grid.
class Problem {
public:
  Problem() = default;
  Problem(const Problem &) = delete;
  Problem &operator=(const Problem &) = delete;
  virtual ~Problem() = default;

  /// Its equation on the next rule. @throws InvalidInput if it has no solution, or several.
  virtual std::unique_ptr<Equation> equation(Solver &solver) = 0;

  /// Adds the given functions on the boundary. The problem must outlive the needs.
  virtual void add_data(Needs &needs) const = 0;

  /// The least of its kernels'.
  virtual double decay_length() const = 0;

  /// A relative error that stands for what is still in doubt about that.
  virtual double doubt() const { return 0; }

  /// The same in words, if there will be no other rule than this one.
  virtual std::vector<std::string> doubts_on_one_grid(const Boundary & /*boundary*/) const {
    return {};
  }
};

using Problems = std::vector<std::unique_ptr<Problem>>;

/// The potentials of some problems of one kind, at some targets or everywhere.
class PotentialGoal : public Goal {
public:
  PotentialGoal(Problems problems, TargetList list, const Options &options);

  Needs needs(const Communicator &comm) const override;
  Solutions solve(Solver &solver, const Solutions &coarser) override;
  Comparison take(const Solutions &solutions, bool compare, const MemoryBudget &memory) override;

  /// Gives the results away, each with this report.
  std::vector<std::shared_ptr<const Outcome>> finish(const Report &report);

private:
  Problems problems;
  std::shared_ptr<const TargetList> targets;
  History<std::vector<Outcome>> outcomes;
};

} // namespace ibim::internal
