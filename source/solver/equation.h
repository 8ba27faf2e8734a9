#pragma once

#include "potentials/interpolation.h"
#include "solver/solution.h"

namespace ibim::internal {

/**
 * A boundary value problem on one rule, as a linear system for densities at its nodes. Unknowns and
 * rows are in units of potential. This is all that the Solver knows of a problem.
 */
class Equation {
public:
  Equation() = default;
  Equation(const Equation &) = default;
  Equation &operator=(const Equation &) = delete;
  virtual ~Equation() = default;

  /// What some unknowns give.
  struct Image {
    std::vector<double> rows;
    /// Of the layers, from the side that is solved on or else from outside.
    Traces traces;
  };

  virtual Image apply(BoundarySums &sums, const std::vector<double> &unknowns,
                      Accuracy accuracy) const = 0;

  /// The unknowns that stand for the solution of the same problem on another rule.
  virtual std::vector<double> unknowns_like(const Solution &other,
                                            Interpolation &interpolate) const = 0;

  virtual std::vector<Potential> potentials(const std::vector<double> &unknowns) const = 0;

  /// The traces of the whole solution, from those of its layers.
  virtual Traces whole_traces(Traces of_layers) const = 0;

  /// The factor by which a node's row gives the potential that it stands for around that node.
  virtual double row_unit(std::size_t node) const = 0;

  /// The size of a residual, on all ranks.
  virtual double residual_size(const std::vector<double> &residual) const = 0;

  /// GMRES works on the rows and on the unknowns times these. They are empty if all are one.
  struct Weights {
    std::vector<double> of_rows;
    std::vector<double> of_unknowns;
  };
  virtual Weights weights() const = 0;

  /// The largest unknown, on all ranks, by the potential that it makes around itself.
  virtual double unknowns_size(const std::vector<double> &unknowns) const = 0;

  std::vector<double> right_hand_side;

  /// Whether the condition is u = g throughout. A residual then bounds the error.
  bool is_dirichlet = false;

  /// Whether some rows are of the first kind, with the single layer's diagonal.
  bool has_diagonal = false;

  /// Whether what is wanted of the solution has the square of the residual's relative size as its
  /// error.
  bool is_stationary = false;

  /// Whether only integrals of the solution are wanted. A residual's size is then its root mean
  /// square by area, which leaves out the slow modes at the tips of crevices. Each node must have
  /// as many rows, and the rule must not be graded.
  bool counts_in_the_mean = false;

  /// Whether the data are certain to be zero, between the nodes too.
  bool has_zero_data = false;

  /// If terms cancel in the data: how large the solution would be if they did not.
  double uncancelled_size = 0;
};

} // namespace ibim::internal
