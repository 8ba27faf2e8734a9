#include "summation/window.h"

#include "base/chebyshev.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "summation/window.cc"
#include <hwy/foreach_target.h>

#include "base/simd.h"

HWY_BEFORE_NAMESPACE();
namespace ibim::internal::HWY_NAMESPACE {

/// The window around one point, with `span` entries along each axis: a multiple of the vectors'
/// size.
template <std::size_t span, bool with_derivatives>
struct Footprint {
  static constexpr std::size_t n_vectors = span / lanes;

  HWY_INLINE Footprint(const Window &window, const Vec3 &position, const LatticeView &lattice) {
    std::array<std::size_t, 3> first{};
    std::array<V, 3> t;
    std::array<std::array<V, n_vectors>, 3> value;
    for (unsigned int axis = 0; axis < 3; ++axis) {
      const double start = axis < lattice.dim ? position[axis] - 0.5 * window.width : 0;
      first[axis] = static_cast<std::size_t>(static_cast<std::ptrdiff_t>(std::ceil(start)));
      t[axis] = all(2 * (std::ceil(start) - start) - 1);
      value[axis].fill(all(0));
    }
    auto derivative = value;
    for (const Window::Coefficients &power : window.pieces)
      for (unsigned int axis = 0; axis < 3; ++axis)
        for (std::size_t v = 0; v < n_vectors; ++v) {
          value[axis][v] = hn::MulAdd(value[axis][v], t[axis], load(&power.of_value[v * lanes]));
          if (with_derivatives)
            derivative[axis][v] =
                hn::MulAdd(derivative[axis][v], t[axis], load(&power.of_derivative[v * lanes]));
        }
    for (unsigned int axis = 0; axis < 3; ++axis)
      for (std::size_t v = 0; v < n_vectors; ++v) {
        store(value[axis][v], &values[axis][v * lanes]);
        store(derivative[axis][v], &derivatives[axis][v * lanes]);
      }
    n_planes = window.width;
    if (lattice.dim == 2) {
      n_planes = 1;
      values[2][0] = 1;
      derivatives[2][0] = 0;
    }
    corner =
        lattice.values + first[0] + first[1] * lattice.row_stride + first[2] * lattice.plane_stride;
  }

  alignas(64) std::array<std::array<double, span>, 3> values;
  alignas(64) std::array<std::array<double, span>, 3> derivatives;
  double *corner;
  std::size_t n_planes;
};

template <std::size_t span>
void spread_span(const Window &window, const LatticeSource *sources, const std::size_t n,
                 const LatticeView lattice) {
  constexpr std::size_t n_vectors = span / lanes;
  const std::size_t width = window.width;
  for (const LatticeSource *source = sources; source != sources + n; ++source) {
    const Footprint<span, true> w(window, source->position, lattice);
    for (std::size_t k = 0; k < w.n_planes; ++k) {
      // A row gets `plain` times the window in y, and `tilted` times its derivative.
      const double z = w.values[2][k];
      const V of_value = all(source->charge * z + source->dipole[2] * w.derivatives[2][k]);
      std::array<V, n_vectors> plain;
      std::array<V, n_vectors> tilted;
      for (std::size_t v = 0; v < n_vectors; ++v) {
        const V x = load(&w.values[0][v * lanes]);
        plain[v] = hn::MulAdd(of_value, x,
                              all(source->dipole[0] * z) * load(&w.derivatives[0][v * lanes]));
        tilted[v] = all(source->dipole[1] * z) * x;
      }
      double *row = w.corner + k * lattice.plane_stride;
      for (std::size_t j = 0; j < width; ++j, row += lattice.row_stride) {
        const V y = all(w.values[1][j]);
        const V dy = all(w.derivatives[1][j]);
        for (std::size_t v = 0; v < n_vectors; ++v)
          store(hn::MulAdd(plain[v], y, hn::MulAdd(tilted[v], dy, load(row + v * lanes))),
                row + v * lanes);
      }
    }
  }
}

template <std::size_t span>
void interpolate_span(const Window &window, const LatticeView lattice, const Vec3 *positions,
                      const std::size_t n, double *values) {
  constexpr std::size_t n_vectors = span / lanes;
  for (std::size_t i = 0; i < n; ++i) {
    const Footprint<span, false> w(window, positions[i], lattice);
    V total = all(0);
    for (std::size_t k = 0; k < w.n_planes; ++k) {
      std::array<V, n_vectors> plane;
      plane.fill(all(0));
      const double *row = w.corner + k * lattice.plane_stride;
      for (std::size_t j = 0; j < window.width; ++j, row += lattice.row_stride)
        for (std::size_t v = 0; v < n_vectors; ++v)
          plane[v] = hn::MulAdd(load(row + v * lanes), all(w.values[1][j]), plane[v]);
      for (std::size_t v = 0; v < n_vectors; ++v)
        total = hn::MulAdd(plane[v], all(w.values[2][k]) * load(&w.values[0][v * lanes]), total);
    }
    values[i] = hn::GetLane(hn::SumOfLanes(tag, total));
  }
}

constexpr std::size_t medium_span = (12 + lanes - 1) / lanes * lanes;

void spread_points(const Window &window, const LatticeSource *sources, const std::size_t n,
                   const LatticeView &lattice) {
  (window.width <= 8    ? spread_span<8>
   : window.width <= 12 ? spread_span<medium_span>
                        : spread_span<16>)(window, sources, n, lattice);
}

void interpolate_points(const Window &window, const LatticeView &lattice, const Vec3 *positions,
                        const std::size_t n, double *values) {
  (window.width <= 8    ? interpolate_span<8>
   : window.width <= 12 ? interpolate_span<medium_span>
                        : interpolate_span<16>)(window, lattice, positions, n, values);
}

} // namespace ibim::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ibim::internal {

HWY_EXPORT(spread_points);
HWY_EXPORT(interpolate_points);

// The main lobe ends where the first alias of the band begins.
Window::Window(const unsigned int width)
    : width(width), pieces(width + 3), shape((2 * M_PI - band) * width / 2) {
  const double scale = 2. / width;
  for (unsigned int j = 0; j < width; ++j) {
    const auto argument = [&](const double t) { return scale * (j + (t + 1) / 2) - 1; };
    const std::vector<double> value = to_monomials(chebyshev_series(
        [&](const double t) { return scale * shape.value(argument(t)); }, pieces.size()));
    const std::vector<double> derivative = to_monomials(chebyshev_series(
        [&](const double t) { return -scale * scale * shape.derivative(argument(t)); },
        pieces.size()));
    for (std::size_t k = 0; k < pieces.size(); ++k) {
      pieces[pieces.size() - 1 - k].of_value[j] = value[k];
      pieces[pieces.size() - 1 - k].of_derivative[j] = derivative[k];
    }
  }
}

void Window::spread(const LatticeSource *sources, const std::size_t n,
                    const LatticeView &lattice) const {
  HWY_DYNAMIC_DISPATCH(spread_points)(*this, sources, n, lattice);
}

void Window::interpolate(const LatticeView &lattice, const Vec3 *positions, const std::size_t n,
                         double *values) const {
  HWY_DYNAMIC_DISPATCH(interpolate_points)(*this, lattice, positions, n, values);
}

} // namespace ibim::internal
#endif
