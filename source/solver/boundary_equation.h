#pragma once

#include "solver/equation.h"

namespace ibim::internal {

/**
 * An equation with one unknown x at each node, and a condition that is local. At node i,
 *
 *     of_value u + of_flux du/dn + of_unknown x + (the component's constraint) = right_hand_side,
 *
 * where u and du/dn are the Traces of the layers of x, plus a constant. Rows are scaled to put the
 * eigenvalues near 1/2. Those who derive from it fill in the coefficients.
 */
class BoundaryEquation : public Equation {
public:
  Image apply(BoundarySums &sums, const std::vector<double> &unknowns,
              Accuracy accuracy) const override;
  std::vector<double> unknowns_like(const Solution &other,
                                    Interpolation &interpolate) const override;
  std::vector<Potential> potentials(const std::vector<double> &unknowns) const override;
  Traces whole_traces(Traces traces) const override;
  double row_unit(std::size_t node) const override;
  double residual_size(const std::vector<double> &residual) const override;
  Weights weights() const override;
  double unknowns_size(const std::vector<double> &unknowns) const override;

  /// Only energies are wanted, and the caller corrects them by the Solution's residual. The
  /// equation
  /// must be symmetric, so that this leaves only the residual's own energy.
  /// @param energy What that is compared with, at a unit potential. By default it is about that of
  /// a wire, which is less than any other body's.
  /// @param n_solutions How many have their errors added up.
  void want_energy_only(std::optional<double> energy = {}, std::size_t n_solutions = 1);

  /// The solution is to be the induced potential alone.
  void leave_out_incident() { incident = nullptr; }

protected:
  /// Starts with a single layer of x over the component's length, and no coefficients.
  /// @param side None if the solution is on both.
  BoundaryEquation(const Boundary &boundary, KernelPointer kernel, std::optional<Side> side);

  /// A component's length, or that on which the kernel decays if this is less.
  double length_of(const unsigned int component) const {
    return std::min(rule.scales[component].length, kernel->decay_length());
  }

  /// Adds the unknown constant of a problem in 2D, whose row makes the net charge zero.
  void add_constant();

  const Boundary &boundary;
  const Rule &rule;
  const KernelPointer kernel;
  const std::optional<Side> side;

  /// By component. Where there is a double layer its density is the unknown itself.
  std::vector<double> single_factors;
  std::vector<bool> has_double_layer;

  std::vector<double> of_value;
  std::vector<double> of_flux; ///< Empty if `is_dirichlet`.
  std::vector<double> of_unknown;

  /// A constraint is a weighted mean, of u or of x, that is known beforehand. Adding it to the rows
  /// of its components removes a null vector, or one that is nearly so.
  std::vector<std::optional<unsigned int>> constraint_of; ///< By component.
  std::vector<double> constraint_weights;                 ///< By node; empty if there are none.
  bool constrains_unknowns = false;

  std::shared_ptr<const Incident> incident;
  Traces incident_traces;

private:
  /// On a graded rule, a flux and a single layer's density make a potential over the length of
  /// their own level, and not that of the component. This factor and row_unit() allow for that.

  double unknown_unit(std::size_t node) const;

  bool has_any_double_layer() const;
  Densities densities_of(const std::vector<double> &unknowns) const;
  Traces traces_of(BoundarySums &sums, const Densities &densities, Accuracy accuracy) const;
  double net_charge(const Densities &densities) const;
  double constant_of(const std::vector<double> &unknowns, double charge) const;
  void add_constraints(const std::vector<double> &of, std::vector<double> &rows) const;

  /// The constant's unknown and row are scaled to weigh as much in GMRES as all nodes together.
  double constant_scale() const { return std::sqrt(static_cast<double>(rule.n_nodes)); }

  double energy_unit = 0;
  bool has_constant = false; ///< Its unknown and its row are the last of the first rank.
};

} // namespace ibim::internal
