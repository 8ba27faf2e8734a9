#pragma once

#include "laplace/incident.h"
#include "laplace/topology.h"
#include "potentials/boundary_sums.h"

namespace ibim::internal {

/// How an unknown at each node gives the layers' densities. Unknowns are in units of potential.
struct Representation {
  /// By component. Where there is a double layer its density is the unknown itself.
  std::vector<double> single_factors;
  std::vector<bool> has_double_layer;

  bool has_any_double_layer() const;
  Densities densities(const Rule &rule, const std::vector<double> &unknowns) const;
};

/// A net flux where the data may have none.
struct Imbalance {
  double flux = 0;
  double relative = 0; ///< To the integral of the flux's magnitude.
  double noise = 0;    ///< The relative flux that the rule gives a uniform field there.
  Vec3 where{};
};

/**
 * A boundary value problem on one rule, as an integral equation of the second kind. At node i,
 *
 *     of_value u + of_flux du/dn + of_unknown x + (the component's constraint) = right_hand_side,
 *
 * where u and du/dn are the Traces of the layers of x, plus a constant. Rows are in units of
 * potential, and scaled to put the eigenvalues near 1/2.
 */
struct Equation {
  Equation(const Boundary &boundary, const Topology &topology);

  Representation representation;
  std::vector<double> of_value;
  std::vector<double> of_flux; ///< Empty if `is_dirichlet`.
  std::vector<double> of_unknown;
  std::vector<double> right_hand_side;

  /**
   * A constraint is a weighted mean, of u or of x, that is known beforehand. Adding it to the rows
   * of its components removes a null vector, or one that is nearly so.
   */
  std::vector<std::optional<unsigned int>> constraint_of; ///< By component.
  std::vector<double> constraint_weights;                 ///< By node; empty if there are none.
  bool constrains_unknowns = false;

  /// In 2D: whether the constant is one more unknown of the first rank, whose row makes the net
  /// charge zero.
  bool has_constant = false;

  /// None if the solution is on both sides. It then has an incident part.
  std::optional<Side> side;
  std::shared_ptr<const Incident> incident;
  Traces incident_traces;

  /// Whether the condition is u = g throughout. A residual then bounds the error.
  bool is_dirichlet = false;
  /// Whether the data are certain to be zero, between the nodes too.
  bool has_zero_data = false;

  /// If positive, only integrals of the solution are wanted. The residual is then measured as this
  /// times its root mean square, and not by its largest entry.
  double mean_residual_factor = 0;
  /// If a Robin condition has the sign that may make it singular: the largest such |A / B|.
  double unsafe_wave_number = 0;
  /// The most that a constraint's mean would change if all its data had one sign.
  double uncancelled_mean = 0;

  Imbalance imbalance; ///< The worst. It has been taken out of the data.
};

/// A boundary value problem, apart from any grid.
using Problem = std::function<Equation(const Boundary &, const Topology &)>;

/// The values at the nodes of A, B and G in A u + B du/dn = G.
struct RobinValues {
  std::vector<double> a;
  std::vector<double> b;
  std::vector<double> g;
};

/// @throws InvalidInput where A and B both vanish.
Equation robin_equation(const Boundary &boundary, const Topology &topology, Side side,
                        RobinValues values);

/// @throws InvalidInput if the incident potential is not finite on the boundary.
Equation dielectric_equation(const Boundary &boundary, const Topology &topology, double inside,
                             double outside, std::shared_ptr<const Incident> incident);

} // namespace ibim::internal
