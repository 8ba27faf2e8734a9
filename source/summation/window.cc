#include "summation/window.h"

#include "base/chebyshev.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "summation/window.cc"
#include <hwy/foreach_target.h>

#include "base/simd.h"

HWY_BEFORE_NAMESPACE();
namespace ibim::internal::HWY_NAMESPACE {

/// The window around one point, with at least `least_span` entries along each axis.
template <typename Number, std::size_t least_span, bool with_derivatives>
struct Footprint {
  using Tag = hn::CappedTag<Number, 8>;
  static constexpr std::size_t width = hn::MaxLanes(Tag());
  static constexpr std::size_t n_vectors = (least_span + width - 1) / width;
  using Row = std::array<hn::Vec<Tag>, n_vectors>;

  HWY_INLINE Footprint(const Window<Number> &window, const Position<Number> &position,
                       const Lattice<Number> &lattice) {
    constexpr Tag d;
    std::array<std::ptrdiff_t, 3> first;
    std::array<hn::Vec<Tag>, 3> t;
    std::array<Row, 3> value;
    for (unsigned int axis = 0; axis < 3; ++axis) {
      first[axis] = static_cast<std::ptrdiff_t>(std::ceil(position[axis]));
      t[axis] = hn::Set(d, 2 * (std::ceil(position[axis]) - position[axis]) - 1);
      value[axis].fill(hn::Zero(d));
    }
    auto derivative = value;
    for (const auto &power : window.pieces) {
      IBIM_UNROLL
      for (std::size_t i = 0; i < 3 * n_vectors; ++i) {
        const std::size_t axis = i % 3;
        const std::size_t v = i / 3;
        value[axis][v] =
            hn::MulAdd(value[axis][v], t[axis], hn::Load(d, &power.of_value[v * width]));
        if (with_derivatives)
          derivative[axis][v] = hn::MulAdd(derivative[axis][v], t[axis],
                                           hn::Load(d, &power.of_derivative[v * width]));
      }
    }
    x = value[0];
    dx = derivative[0];
    for (std::size_t v = 0; v < n_vectors; ++v) {
      hn::StoreU(value[1][v], d, &y[v * width]);
      hn::StoreU(value[2][v], d, &z[v * width]);
      hn::StoreU(derivative[1][v], d, &dy[v * width]);
      hn::StoreU(derivative[2][v], d, &dz[v * width]);
    }
    n_planes = window.width;
    if (window.dim == 2) {
      n_planes = 1;
      z[0] = 1;
      dz[0] = 0;
    }
    corner =
        lattice.values + first[0] + first[1] * lattice.row_stride + first[2] * lattice.plane_stride;
  }

  Row x;
  Row dx;
  alignas(64) std::array<Number, n_vectors * width> y;
  alignas(64) std::array<Number, n_vectors * width> dy;
  alignas(64) std::array<Number, n_vectors * width> z;
  alignas(64) std::array<Number, n_vectors * width> dz;
  Number *corner;
  std::size_t n_planes;
};

template <std::size_t span, bool with_dipoles, typename Number>
void spread_span(const Window<Number> &window, const LatticeSource<Number> *sources,
                 const std::size_t n, const Lattice<Number> lattice) {
  using W = Footprint<Number, span, with_dipoles>;
  constexpr typename W::Tag d;
  const std::size_t n_rows = window.width;
  for (std::size_t i = 0; i < n; ++i) {
    const LatticeSource<Number> source = sources[i];
    const W w(window, source.position, lattice);
    for (std::size_t k = 0; k < w.n_planes; ++k) {
      // A row gets `plain` times the window in y, and `tilted` times its derivative.
      const Number of_value =
          source.charge * w.z[k] + (with_dipoles ? source.dipole[2] * w.dz[k] : 0);
      typename W::Row plain;
      typename W::Row tilted;
      for (std::size_t v = 0; v < W::n_vectors; ++v) {
        plain[v] = hn::Set(d, of_value) * w.x[v];
        if (with_dipoles)
          plain[v] = hn::MulAdd(hn::Set(d, source.dipole[0] * w.z[k]), w.dx[v], plain[v]);
        tilted[v] = hn::Set(d, source.dipole[1] * w.z[k]) * w.x[v];
      }
      Number *row = w.corner + k * lattice.plane_stride;
      for (std::size_t j = 0; j < n_rows; ++j, row += lattice.row_stride) {
        const auto y = hn::Set(d, w.y[j]);
        const auto dy = hn::Set(d, w.dy[j]);
        for (std::size_t v = 0; v < W::n_vectors; ++v) {
          const auto sum = hn::MulAdd(plain[v], y, hn::LoadU(d, row + v * W::width));
          hn::StoreU(with_dipoles ? hn::MulAdd(tilted[v], dy, sum) : sum, d, row + v * W::width);
        }
      }
    }
  }
}

template <std::size_t span, bool with_gradients, typename Number>
void interpolate_span(const Window<Number> &window, const Lattice<Number> lattice,
                      const Position<Number> *positions, const std::size_t n,
                      LatticeJet<Number> *jets) {
  using W = Footprint<Number, span, with_gradients>;
  constexpr typename W::Tag d;
  for (std::size_t i = 0; i < n; ++i) {
    const W w(window, positions[i], lattice);
    // Summed over y and z: with the window, and with its derivative in y and in z.
    std::array<typename W::Row, 3> line;
    for (typename W::Row &sums : line)
      sums.fill(hn::Zero(d));
    for (std::size_t k = 0; k < w.n_planes; ++k) {
      typename W::Row plain;
      plain.fill(hn::Zero(d));
      typename W::Row tilted = plain;
      const Number *row = w.corner + k * lattice.plane_stride;
      for (std::size_t j = 0; j < window.width; ++j, row += lattice.row_stride)
        for (std::size_t v = 0; v < W::n_vectors; ++v) {
          const auto values = hn::LoadU(d, row + v * W::width);
          plain[v] = hn::MulAdd(values, hn::Set(d, w.y[j]), plain[v]);
          tilted[v] = hn::MulAdd(values, hn::Set(d, w.dy[j]), tilted[v]);
        }
      for (std::size_t v = 0; v < W::n_vectors; ++v) {
        line[0][v] = hn::MulAdd(plain[v], hn::Set(d, w.z[k]), line[0][v]);
        line[1][v] = hn::MulAdd(tilted[v], hn::Set(d, w.z[k]), line[1][v]);
        line[2][v] = hn::MulAdd(plain[v], hn::Set(d, w.dz[k]), line[2][v]);
      }
    }
    const auto along_x = [&](const typename W::Row &values, const typename W::Row &weights) {
      auto sum = values[0] * weights[0];
      for (std::size_t v = 1; v < W::n_vectors; ++v)
        sum = hn::MulAdd(values[v], weights[v], sum);
      return hn::GetLane(hn::SumOfLanes(d, sum));
    };
    jets[i] = {along_x(line[0], w.x), 0, 0, 0};
    if (with_gradients)
      jets[i] = {jets[i][0], along_x(line[0], w.dx), along_x(line[1], w.x), along_x(line[2], w.x)};
  }
}

/// Calls `work` with the least span that holds the window and with `flag`, as constants.
template <typename Number, typename Work>
HWY_INLINE void with_span(const Window<Number> &window, const bool flag, const Work &work) {
  const auto with_flag = [&](const auto span) {
    flag ? work(span, std::true_type()) : work(span, std::false_type());
  };
  if constexpr (std::is_same_v<Number, double>)
    if (window.width > 8)
      return window.width <= 12 ? with_flag(std::integral_constant<std::size_t, 12>())
                                : with_flag(std::integral_constant<std::size_t, 16>());
  with_flag(std::integral_constant<std::size_t, 8>());
}

template <typename Number>
void spread(const Window<Number> &window, const LatticeSource<Number> *sources, const std::size_t n,
            const bool with_dipoles, const Lattice<Number> &lattice) {
  with_span(window, with_dipoles, [&](const auto span, const auto flag) {
    spread_span<span.value, flag.value>(window, sources, n, lattice);
  });
}

template <typename Number>
void interpolate(const Window<Number> &window, const Lattice<Number> &lattice,
                 const Position<Number> *positions, const std::size_t n, const bool with_gradients,
                 LatticeJet<Number> *jets) {
  with_span(window, with_gradients, [&](const auto span, const auto flag) {
    interpolate_span<span.value, flag.value>(window, lattice, positions, n, jets);
  });
}

// Highway dispatches to plain names only.
constexpr auto &spread_floats = spread<float>;
constexpr auto &spread_doubles = spread<double>;
constexpr auto &interpolate_floats = interpolate<float>;
constexpr auto &interpolate_doubles = interpolate<double>;

} // namespace ibim::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ibim::internal {

HWY_EXPORT(spread_floats);
HWY_EXPORT(spread_doubles);
HWY_EXPORT(interpolate_floats);
HWY_EXPORT(interpolate_doubles);

template <typename Number>
Window<Number>::Window(const unsigned int dim, const WindowShape &shape)
    : dim(dim), width(shape.width), pieces(width + 2) {
  for (unsigned int j = 0; j < width; ++j) {
    const std::vector<double> value = to_monomials(
        chebyshev_series([&](const double t) { return shape.piece(j, t).first; }, pieces.size()));
    const std::vector<double> derivative = to_monomials(
        chebyshev_series([&](const double t) { return shape.piece(j, t).second; }, pieces.size()));
    for (std::size_t k = 0; k < pieces.size(); ++k) {
      pieces[pieces.size() - 1 - k].of_value[j] = value[k];
      pieces[pieces.size() - 1 - k].of_derivative[j] = derivative[k];
    }
  }
  // The middle piece is adjusted so that the pieces sum to exactly one, which keeps the total
  // charge.
  for (Coefficients &power : pieces) {
    double value = &power == &pieces.back() ? 1 : 0;
    double derivative = 0;
    for (unsigned int j = 0; j < width; ++j) {
      value -= power.of_value[j];
      derivative -= power.of_derivative[j];
    }
    power.of_value[width / 2] += value;
    power.of_derivative[width / 2] += derivative;
  }
}

template <typename Number>
void Window<Number>::spread(const LatticeSource<Number> *sources, const std::size_t n,
                            const bool with_dipoles, const Lattice<Number> &lattice) const {
  if constexpr (std::is_same_v<Number, float>)
    HWY_DYNAMIC_DISPATCH(spread_floats)(*this, sources, n, with_dipoles, lattice);
  else
    HWY_DYNAMIC_DISPATCH(spread_doubles)(*this, sources, n, with_dipoles, lattice);
}

template <typename Number>
void Window<Number>::interpolate(const Lattice<Number> &lattice, const Position<Number> *positions,
                                 const std::size_t n, const bool with_gradients,
                                 LatticeJet<Number> *jets) const {
  if constexpr (std::is_same_v<Number, float>)
    HWY_DYNAMIC_DISPATCH(interpolate_floats)(*this, lattice, positions, n, with_gradients, jets);
  else
    HWY_DYNAMIC_DISPATCH(interpolate_doubles)(*this, lattice, positions, n, with_gradients, jets);
}

template class Window<float>;
template class Window<double>;

} // namespace ibim::internal
#endif
