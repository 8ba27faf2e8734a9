#pragma once

#include "solver/boundary_equation.h"
#include "solver/topology.h"

namespace ibim::internal {

/// The values at the nodes of A, B and G in A u + B du/dn = G.
struct RobinValues {
  std::vector<double> a;
  std::vector<double> b;
  std::vector<double> g;
};

/// A net flux where the data may have none.
struct Imbalance {
  double flux = 0;
  double relative = 0; ///< To the integral of the flux's magnitude.
  double noise = 0;    ///< The relative flux that the rule gives a uniform field there.
  Vec3 where{};
};

/// A u + B du/dn = G on one side. On a smooth closed shape, a component with Dirichlet's condition,
/// or nearly that, carries (D -+ S / length) x, with the upper sign inside. Any other carries S x /
/// length, which has its diagonal if the condition is nearly Dirichlet's somewhere.
/// (doc/method_solver.md, eqs. 18 to 20)
class RobinEquation : public BoundaryEquation {
public:
  /// @param is_for_energy Whether to do without a double layer on a smooth shape too. The equation
  /// is then symmetric, and gives an energy sooner.
  /// @throws InvalidInput where A and B both vanish, or if a screen cannot take them.
  RobinEquation(const Topology &topology, KernelPointer kernel, Side side, RobinValues values,
                bool is_for_energy = false);

  /// If the condition has the sign that may make it singular: the largest such |A / B|.
  double unsafe_wave_number = 0;
  Imbalance imbalance; ///< The worst. It has been taken out of the data.

private:
  struct Region;

  double length_at(const std::size_t i) const { return length_of(rule.components[i]); }
  unsigned int region_at(const std::size_t i) const {
    return topology.region(rule.components[i], solved_side);
  }

  /// What a node adds to a Region's integrals, for a unit of weight.
  struct Balance {
    double leak;
    double flux;
  };

  Balance balance_at(std::size_t i, const RobinValues &v) const;
  void require_fit_for_screens(const RobinValues &v) const;
  void choose_layers(const RobinValues &v, bool is_for_energy);
  std::vector<Region> measure_regions(const RobinValues &v) const;
  void balance_fluxes(const std::vector<Region> &regions, RobinValues &v);
  void set_rows(const RobinValues &v);
  void set_constraints(const std::vector<Region> &regions, const RobinValues &v);

  const Topology &topology;
  const Side solved_side;
  const double sign;
};

} // namespace ibim::internal
