#pragma once

#include "solver/equation.h"

namespace ibim::internal {

/**
 * Iterative refinement for an Equation. Each cycle of GMRES runs on sums of low accuracy, as long
 * as that makes progress, and the residual after a large step is taken with the full sums.
 */
class Iteration {
public:
  /// Is told how many vectors GMRES is about to hold.
  using BasisCallback = std::function<void(std::size_t)>;

  /// @param sensitivity As in a Solution on another rule, or zero if it is not known.
  Iteration(const Equation &equation, BoundarySums &sums, std::vector<double> start,
            double sensitivity);

  /// Until the error() is `accuracy` times the largest value, or stalls.
  void run(double accuracy, const BasisCallback &before_vector);

  const std::vector<double> &unknowns() const { return now.unknowns; }
  const Traces &traces() const { return now.traces; }

  const std::vector<double> &residual() const { return now.residual; }

  /// An estimate of what the residual leaves in the potential.
  double error() const { return sensitivity * now.residual_size; }

  double sensitivity;
  unsigned int n_iterations = 0;

private:
  struct Iterate {
    std::vector<double> unknowns;
    Traces traces;
    std::vector<double> residual;
    double residual_size;
  };

  double size_of(const std::vector<double> &residual) const;
  Iterate evaluate(std::vector<double> unknowns) const;

  /// The present iterate plus a step that lowers its residual by this factor.
  Iterate advanced(std::vector<double> step, double reduction) const;

  /// The size of residual that gives this accuracy.
  double target_for(double accuracy) const;

  /// The step that a cycle of GMRES takes.
  std::vector<double> cycle(double reduction, const BasisCallback &before_vector);

  void update_sensitivity(const Iterate &next);

  const Equation &equation;
  BoundarySums &sums;
  const Communicator &comm;
  const Equation::Weights weights;
  Accuracy cycle_accuracy;
  Iterate now;
};

} // namespace ibim::internal
