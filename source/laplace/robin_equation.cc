#include "laplace/equation.h"

#include <ibim/base/exceptions.h>

#include "base/text.h"

namespace ibim::internal {
namespace {

/// Where |B / A| is below this share of a component's length, the single layer's equation is too
/// nearly of the first kind, and the double layer's hypersingular term is small.
constexpr double dirichlet_like = 0.005;

/// What the condition is like on the boundary of one region.
struct Region {
  void include(const Region &other) {
    is_neumann = is_neumann && other.is_neumann;
    is_nearly_neumann = is_nearly_neumann && other.is_nearly_neumann;
    measure += other.measure;
    leak += other.leak;
    flux += other.flux;
    magnitude += other.magnitude;
  }

  bool is_neumann = true;
  /// Whether it is du/dn + (A / B) u = G / B throughout, with the safe sign and a small A / B.
  bool is_nearly_neumann = true;
  double measure = 0;
  double leak = 0; ///< The integral of |A / B|.
  double flux = 0; ///< The integral of G / B.
  double magnitude = 0;
  double opening = 0;
};

class RobinBuilder {
public:
  RobinBuilder(const Boundary &boundary, const Topology &topology, const Side side,
               RobinValues values)
      : rule(*boundary.rule), topology(topology), side(side), sign(sign_of(side)),
        v(std::move(values)), equation(boundary, topology), regions(topology.unbounded() + 1) {}

  Equation build() && {
    equation.side = side;
    equation.is_dirichlet =
        rule.comm().all(std::all_of(v.b.begin(), v.b.end(), [](double b) { return b == 0; }));
    choose_layers();
    measure_regions();
    balance_fluxes();
    set_rows();
    add_constraints();
    // Outside, a net flux in Neumann data is the solution's logarithm.
    equation.has_constant =
        rule.spacedim() == 2 && (side == Side::inside || !regions[topology.unbounded()].is_neumann);
    return std::move(equation);
  }

private:
  double length_at(const std::size_t i) const {
    return topology.components[rule.components[i]].length;
  }
  unsigned int region_at(const std::size_t i) const {
    return topology.region(rule.components[i], side);
  }

  /// A component with a Dirichlet condition carries (D +- S / length) x, and any other S x /
  /// length.
  void choose_layers() {
    Representation &layers = equation.representation;
    std::vector<std::size_t> n_unlike(topology.components.size());
    for (std::size_t i = 0; i < rule.size(); ++i) {
      if (v.a[i] == 0 && v.b[i] == 0)
        throw InvalidInput(concat("Both Robin coefficients vanish at ",
                                  point_text(rule.nodes[i].point, rule.spacedim()),
                                  ", so there is no condition. Give A or B a value there."));
      if (std::abs(v.b[i]) >= dirichlet_like * length_at(i) * std::abs(v.a[i]))
        ++n_unlike[rule.components[i]];
      if (v.a[i] != 0 && v.b[i] != 0 && sign * v.a[i] / v.b[i] > 0)
        equation.unsafe_wave_number = std::max(equation.unsafe_wave_number, sign * v.a[i] / v.b[i]);
    }
    n_unlike = rule.comm().sum_each(n_unlike);
    equation.unsafe_wave_number = rule.comm().max(equation.unsafe_wave_number);
    for (std::size_t c = 0; c < layers.single_factors.size(); ++c) {
      layers.has_double_layer[c] = n_unlike[c] == 0;
      layers.single_factors[c] *= layers.has_double_layer[c] ? sign : 1;
    }
  }

  void measure_regions() {
    for (std::size_t i = 0; i < rule.size(); ++i) {
      Region &region = regions[region_at(i)];
      region.is_neumann = region.is_neumann && v.a[i] == 0;
      region.is_nearly_neumann = region.is_nearly_neumann && v.b[i] != 0 &&
                                 sign * v.a[i] / v.b[i] <= 0 &&
                                 std::abs(v.a[i] / v.b[i]) * length_at(i) < 1;
      if (region.is_nearly_neumann) {
        region.measure += rule.weights[i];
        region.leak += rule.weights[i] * std::abs(v.a[i] / v.b[i]);
        region.flux += rule.weights[i] * v.g[i] / v.b[i];
        region.magnitude += rule.weights[i] * std::abs(v.g[i] / v.b[i]);
      }
    }
    rule.comm().merge_each(regions.data(), regions.size(), std::mem_fn(&Region::include));
    regions[topology.unbounded()].is_nearly_neumann = false;
    for (unsigned int c = 0; c < topology.components.size(); ++c)
      regions[topology.region(c, side)].opening += norm(topology.components[c].opening);
  }

  void balance_fluxes() {
    for (unsigned int r = 0; r < topology.unbounded(); ++r)
      if (const Region &region = regions[r];
          region.is_neumann &&
          std::abs(region.flux) > equation.imbalance.relative * region.magnitude)
        equation.imbalance = {region.flux, std::abs(region.flux) / region.magnitude,
                              region.opening / region.measure, topology.components[r].point};
    for (std::size_t i = 0; i < rule.size(); ++i)
      if (const Region &region = regions[region_at(i)];
          region.is_neumann && region.is_nearly_neumann && region.flux != 0)
        v.g[i] -= v.b[i] * std::abs(v.g[i] / v.b[i]) * region.flux / region.magnitude;
  }

  void set_rows() {
    equation.of_flux.resize(equation.is_dirichlet ? 0 : rule.size());
    for (std::size_t i = 0; i < rule.size(); ++i) {
      const bool has_double_layer = equation.representation.has_double_layer[rule.components[i]];
      const double scale = has_double_layer
                               ? sign / v.a[i]
                               : std::copysign(1, v.b[i] == 0 ? v.a[i] : -sign * v.b[i]) /
                                     (std::abs(v.a[i]) + std::abs(v.b[i]) / length_at(i));
      equation.of_value[i] = scale * v.a[i];
      if (!equation.is_dirichlet)
        equation.of_flux[i] = scale * v.b[i];
      equation.of_unknown[i] = has_double_layer ? 0.5 : -0.5 * sign * scale * v.b[i] / length_at(i);
      equation.right_hand_side[i] = scale * v.g[i];
    }
  }

  /// No flux leaves a bounded region, which gives the mean of (A / B) u. Without A, u has mean
  /// zero.
  void add_constraints() {
    for (const Region &region : regions)
      if (region.is_nearly_neumann && region.leak > 0)
        equation.uncancelled_mean =
            std::max(equation.uncancelled_mean, region.magnitude / region.leak);
    for (std::size_t i = 0; i < rule.size(); ++i)
      if (const Region &region = regions[region_at(i)]; region.is_nearly_neumann) {
        equation.constraint_of[rule.components[i]] = region_at(i);
        equation.constraint_weights.resize(rule.size());
        equation.constraint_weights[i] =
            rule.weights[i] *
            (region.is_neumann ? 1 / region.measure : std::abs(v.a[i] / v.b[i]) / region.leak);
        equation.right_hand_side[i] -= region.is_neumann ? 0 : sign * region.flux / region.leak;
      }
  }

  const Rule &rule;
  const Topology &topology;
  const Side side;
  const double sign;
  RobinValues v;
  Equation equation;
  std::vector<Region> regions;
};

} // namespace

Equation robin_equation(const Boundary &boundary, const Topology &topology, const Side side,
                        RobinValues values) {
  return RobinBuilder(boundary, topology, side, std::move(values)).build();
}

} // namespace ibim::internal
