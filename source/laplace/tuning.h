#pragma once

#include <cstddef>

// The tuned numbers of Laplace's problems.

namespace ibim::internal::tuning {

namespace robin {

/// Where |B / A| is below this share of a component's length, the single layer's equation is too
/// nearly of the first kind, and the double layer's hypersingular term is small.
constexpr double dirichlet_like = 0.005;

/// A problem that amplifies its data this much counts as singular.
constexpr double singular_amplification = 1e5;

/// A problem is not suspected of being singular if it amplifies its data by less than the first of
/// these, or if its amplification changes by less than the second share from grid to grid.
constexpr double harmless_amplification = 5;
constexpr double settled_change = 0.2;

/// The amplification is measured on a sum of so many plane waves, and only its size matters.
constexpr unsigned int n_probe_waves = 12;
constexpr double probe_accuracy = 1e-3;

/// Their highest wave number is this many times the unsafe one, near which null vectors lie, plus
/// so many radians across the shape, for the null vectors that vary slowly.
constexpr double probe_band_margin = 1.5;
constexpr double probe_radians_across = 4;

} // namespace robin

/// When Neumann data are refused for their net flux, which is relative to their magnitude.
namespace net_flux {

/// It is refused if it is this many times what the rule's errors could explain.
constexpr double margin = 10;

/// What its error on the first grid is taken to be.
constexpr double first_error = 0.05;

/// Two grids that agree on it to this share of it do not do so by luck.
constexpr double sure_agreement = 1e-4;

/// With no second grid, an error is taken for at most this many times the rule's accuracy, and a
/// net flux below the second number is never refused.
constexpr double single_grid_margin = 100;
constexpr double largest_on_single_grid = 1e-2;

} // namespace net_flux

namespace dielectrics {

/// The rule's error in a net flux is taken for at most so many times its accuracy, plus so many
/// times the net flux that it gives a uniform field.
constexpr double noise_per_accuracy = 10;
constexpr double noise_per_opening = 3;

} // namespace dielectrics

namespace conductors {

/// Bodies are numbered by their centroids. Coordinates that differ by less than this share of the
/// smallest body count as equal, so that the rule's error does not decide the order.
constexpr double tie_share = 0.01;

/// With fewer bodies than this the charges could agree on two grids by luck, so the dipole moments
/// are compared too.
constexpr std::size_t few_bodies = 4;

} // namespace conductors

namespace solvation {

/// No grid is made for a larger radius of curvature, in angstroms. Coarser ones do not see the
/// atoms.
constexpr double largest_radius = 2.4;

/// On a solvent-excluded surface the error falls with the fourth or fifth power of the spacing. Two
/// grids then suffice on proteins if the first is made for the tolerance to this power, times the
/// radius, but for no less than the third. fits/molecules.cc measures that.
constexpr double radius_exponent = 0.19;
constexpr double radius_at_unit_tolerance = 4.3;
constexpr double least_first_radius = 0.7;

/// The atoms' shares of a change could cancel by luck, so it is taken for at least this many times
/// the root of the sum of their squares.
constexpr double uncancelled_factor = 1.5;

/// The energy's relative error is at most this many times that of the potential on the boundary,
/// over the contrast. For an ion the factor is one.
constexpr double sensitivity_times_contrast = 4;

/// The energy's error is about so many times that of the sums.
constexpr double amplification = 4;

} // namespace solvation

} // namespace ibim::internal::tuning
