#pragma once

#include <array>
#include <limits>

// The tuned numbers of the regularised kernels.

namespace ibim::internal::tuning {

/// A kernel is cut off where its highest term has fallen to these multiples of the accuracy.
namespace truncation {

/// In space: the kernel at its range, and a near correction at its reach. The terms' coefficients
/// are below a tenth in the kernel, and near one in the jump.
constexpr double level_at_range = 10;
constexpr double level_at_reach = 1;

/// In the transform, at the bandwidth: for a double layer, and for the values of a single layer.
/// With these the multilevel sum's error is a few times the accuracy. See fits/window.cc.
constexpr double level_at_bandwidth = 3;
constexpr double level_for_values = 30;

/// The relative error of a term in single precision, less what averages out over the nodes. The
/// divisor is from a comparison with double precision.
constexpr double float_rounding = std::numeric_limits<float>::epsilon() / 8;

} // namespace truncation

/// The screened kernel.
namespace screening {

/// About its time over that of Laplace's, in 2D and in 3D. It only chooses between a direct and a
/// fast sum.
constexpr std::array<double, 2> relative_cost{30, 2};

/// Its smoothed form is an integral over intervals of so many Gauss points. On each, the exponent
/// changes by at most the second number, and they end at the third. That is exact to rounding.
constexpr unsigned int n_points = 12;
constexpr double exponent_per_interval = 3;
constexpr double last_exponent = 40;

} // namespace screening

/// The table of near corrections, which is exact to rounding.
namespace corrections {

/// Chebyshev points on a unit interval of lambda. The first, where the coefficients vary fastest,
/// needs this many.
constexpr unsigned int n_nodes = 22;

/// Its integrals over u are taken by the trapezoidal rule in x, for u = scale exp(x - exp(-x)).
/// The first point is at x = -4, where u / scale is below 1e-25.
constexpr double step = 0.2;
constexpr double first_step = -20;

/// The integrands vary on a scale of 1 / (1 + lambda^2) in u, and `scale` is this share of that.
constexpr double scale_share = 0.1;

/// The rule ends where exp(-lambda^2 u) has fallen to exp(-last_exponent), far below rounding.
constexpr double last_exponent = 80;

} // namespace corrections

} // namespace ibim::internal::tuning
