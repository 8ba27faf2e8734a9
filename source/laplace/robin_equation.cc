#include "laplace/robin_equation.h"

#include <ibim/base/exceptions.h>

#include "base/text.h"
#include "laplace/tuning.h"

namespace ibim::internal {

/// What the condition is like on the boundary of one region.
struct RobinEquation::Region {
  void include(const Region &other) {
    is_neumann = is_neumann && other.is_neumann;
    is_nearly_neumann = is_nearly_neumann && other.is_nearly_neumann;
    measure += other.measure;
    leak += other.leak;
    flux += other.flux;
    magnitude += other.magnitude;
  }

  bool is_neumann = true; ///< And not screened, so that the data can have no net flux.

  /// Whether it is du/dn + (A / B) u = G / B throughout, with the safe sign, a small A / B and weak
  /// screening.
  bool is_nearly_neumann = true;
  double measure = 0;
  double leak = 0;      ///< The integral of |A / B|, and what screening adds.
  double flux = 0;      ///< The integral of G / B.
  double magnitude = 0; ///< The integral of |G / B|.
  double opening = 0;   ///< As in a Component.
};

RobinEquation::RobinEquation(const Topology &topology, KernelPointer kernel, const Side side,
                             RobinValues values, const bool is_for_energy)
    : BoundaryEquation(topology.boundary, std::move(kernel), side), topology(topology),
      solved_side(side), sign(sign_of(side)) {
  is_dirichlet = rule.comm().all(max_norm(values.b) == 0);
  require_fit_for_screens(values);
  choose_layers(values, is_for_energy);
  const std::vector<Region> regions = measure_regions(values);
  balance_fluxes(regions, values);
  set_rows(values);
  set_constraints(regions, values);
  // Outside, a net flux in Neumann data is the solution's logarithm.
  if (rule.spacedim() == 2 && this->kernel->shift == 0 &&
      (side == Side::inside || !regions[topology.unbounded()].is_neumann))
    add_constant();
}

void RobinEquation::require_fit_for_screens(const RobinValues &v) const {
  if (solved_side == Side::inside)
    boundary.require_closed("a problem inside it");
  bool has_flux = false;
  for (std::size_t i = 0; i < rule.size(); ++i)
    has_flux = has_flux || (rule.is_on_screen(i) && v.b[i] != 0);
  if (rule.comm().any(has_flux))
    boundary.require_closed("a Neumann or Robin condition");
}

void RobinEquation::choose_layers(const RobinValues &v, const bool is_for_energy) {
  bool has_dirichlet_like = false;
  std::vector<std::size_t> n_unlike(rule.n_components());
  for (std::size_t i = 0; i < rule.size(); ++i) {
    if (v.a[i] == 0 && v.b[i] == 0)
      throw InvalidInput(concat("Both Robin coefficients vanish at ",
                                point_text(rule.nodes[i].point, rule.spacedim()),
                                ", so there is no condition. Give A or B a value there."));
    if (std::abs(v.b[i]) >= tuning::robin::dirichlet_like * length_at(i) * std::abs(v.a[i]))
      ++n_unlike[rule.components[i]];
    else
      has_dirichlet_like = true;
    if (v.b[i] != 0)
      unsafe_wave_number = std::max(unsafe_wave_number, sign * v.a[i] / v.b[i]);
  }
  n_unlike = rule.comm().sum_each(n_unlike);
  unsafe_wave_number = rule.comm().max(unsafe_wave_number);
  // A component whose condition is nearly Dirichlet's on only a part has an equation of the first
  // kind there.
  bool is_mixed = false;
  for (std::size_t i = 0; i < rule.size(); ++i)
    is_mixed = is_mixed ||
               (n_unlike[rule.components[i]] > 0 &&
                std::abs(v.b[i]) < tuning::robin::dirichlet_like * length_at(i) * std::abs(v.a[i]));
  // At a seam of the data the double layer's density only jumps, where a single layer's has a pole.
  const bool has_only_seams = !rule.shape->seams.empty() && !rule.sharpest_corner();
  const bool is_rough = (boundary.is_low_order() && !has_only_seams) || rule.has_boundary;
  if (rule.comm().any(is_mixed || (has_dirichlet_like && (is_for_energy || is_rough)))) {
    has_diagonal = true;
    return;
  }

  for (std::size_t c = 0; c < n_unlike.size(); ++c) {
    has_double_layer[c] = n_unlike[c] == 0;
    single_factors[c] *= has_double_layer[c] ? sign : 1;
  }
}

/// From Green's identity with w = cosh(kappa x). (doc/method_screening.md, eq. 34)
RobinEquation::Balance RobinEquation::balance_at(const std::size_t i, const RobinValues &v) const {
  const double kappa = std::sqrt(kernel->shift);
  const double x =
      kappa * (rule.nodes[i].point - topology.components[region_at(i)].bounds.center())[0];
  return {std::cosh(x) * std::abs(v.a[i] / v.b[i]) -
              sign * kappa * std::sinh(x) * rule.nodes[i].normal[0],
          std::cosh(x) * v.g[i] / v.b[i]};
}

std::vector<RobinEquation::Region> RobinEquation::measure_regions(const RobinValues &v) const {
  std::vector<Region> regions(topology.unbounded() + 1);
  for (std::size_t i = 0; i < rule.size(); ++i) {
    Region &region = regions[region_at(i)];
    region.is_neumann = region.is_neumann && v.a[i] == 0 && kernel->shift == 0;
    region.is_nearly_neumann = region.is_nearly_neumann && region_at(i) != topology.unbounded() &&
                               rule.scales[region_at(i)].length < kernel->decay_length() &&
                               v.b[i] != 0 && sign * v.a[i] / v.b[i] <= 0 &&
                               std::abs(v.a[i] / v.b[i]) * length_at(i) < 1;
    if (region.is_nearly_neumann) {
      region.measure += rule.weights[i];
      const auto [leak, flux] = balance_at(i, v);
      region.leak += rule.weights[i] * leak;
      region.flux += rule.weights[i] * flux;
      region.magnitude += rule.weights[i] * std::abs(flux);
    }
  }
  rule.comm().merge_each(regions.data(), regions.size(), std::mem_fn(&Region::include));
  regions[topology.unbounded()].is_nearly_neumann = false;
  for (unsigned int c = 0; c < rule.n_components(); ++c)
    regions[topology.region(c, solved_side)].opening += norm(topology.components[c].opening);
  return regions;
}

void RobinEquation::balance_fluxes(const std::vector<Region> &regions, RobinValues &v) {
  for (unsigned int r = 0; r < topology.unbounded(); ++r)
    if (const Region &region = regions[r];
        region.is_neumann && std::abs(region.flux) > imbalance.relative * region.magnitude)
      imbalance = {region.flux, std::abs(region.flux) / region.magnitude,
                   region.opening / region.measure, topology.components[r].point};
  for (std::size_t i = 0; i < rule.size(); ++i)
    if (const Region &region = regions[region_at(i)];
        region.is_neumann && region.is_nearly_neumann && region.flux != 0)
      v.g[i] -= v.b[i] * std::abs(v.g[i] / v.b[i]) * region.flux / region.magnitude;
}

void RobinEquation::set_rows(const RobinValues &v) {
  of_flux.resize(is_dirichlet ? 0 : rule.size());
  for (std::size_t i = 0; i < rule.size(); ++i) {
    const bool is_double = has_double_layer[rule.components[i]];
    const double scale = is_double ? sign / v.a[i]
                                   : std::copysign(1, v.b[i] == 0 ? v.a[i] : -sign * v.b[i]) /
                                         (std::abs(v.a[i]) + std::abs(v.b[i]) / length_at(i));
    of_value[i] = scale * v.a[i];
    if (!is_dirichlet)
      of_flux[i] = scale * v.b[i];
    of_unknown[i] = is_double ? 0.5 : -0.5 * sign * scale * v.b[i] / length_at(i);
    right_hand_side[i] = scale * v.g[i];
  }
}

/// No flux leaves a bounded region, which gives the mean of (A / B) u. Without A, u has mean zero.
void RobinEquation::set_constraints(const std::vector<Region> &regions, const RobinValues &v) {
  for (const Region &region : regions)
    if (region.is_nearly_neumann && region.leak > 0)
      uncancelled_size = std::max(uncancelled_size, region.magnitude / region.leak);
  for (std::size_t i = 0; i < rule.size(); ++i)
    if (const Region &region = regions[region_at(i)]; region.is_nearly_neumann) {
      constraint_of[rule.components[i]] = region_at(i);
      constraint_weights.resize(rule.size());
      constraint_weights[i] =
          rule.weights[i] *
          (region.is_neumann ? 1 / region.measure : balance_at(i, v).leak / region.leak);
      right_hand_side[i] -= region.is_neumann ? 0 : sign * region.flux / region.leak;
    }
}

} // namespace ibim::internal
