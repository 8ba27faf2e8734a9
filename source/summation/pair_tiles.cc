#include "summation/pair_tiles.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "summation/pair_tiles.cc"
#include <hwy/foreach_target.h>

#include "base/simd.h"
#include <hwy/contrib/math/math-inl.h>

HWY_BEFORE_NAMESPACE();
namespace ibim::internal::HWY_NAMESPACE {

/// Targets go in the lanes of this many vectors at once, whose work hides each other's latency.
constexpr std::size_t depth = 2;
using Vectors = std::array<V, depth>;

struct Kernels {
  Vectors values;
  Vectors slopes;
};

/// The fundamental solution, without the factor that its value and slope share.
template <unsigned int dim>
HWY_INLINE Kernels far_kernel(const Vectors &r_square) {
  Kernels result;
  for (std::size_t v = 0; v < depth; ++v) {
    if (dim == 2) {
      result.values[v] = all(-0.5) * hn::Log(tag, r_square[v]);
      result.slopes[v] = all(1) / r_square[v];
    } else {
      // One vector goes to the divider and one to the multipliers, which then work side by side.
      const V inverse =
          v == 0 ? reciprocal_sqrt(r_square[v]) : reciprocal_sqrt_of_moderate(r_square[v]);
      result.values[v] = inverse;
      result.slopes[v] = inverse * inverse * inverse;
    }
  }
  return result;
}

template <unsigned int dim>
constexpr double far_factor = (dim == 3 ? 0.25 : 0.5) / M_PI;

/// By Clenshaw's recurrence where the distance is in range, on the scale of far_kernel().
template <unsigned int dim>
HWY_INLINE Kernels near_kernel(const NearKernel &kernel, const Vectors &r_square) {
  const V range_square = all(kernel.range_square);
  Vectors twice_t;
  Vectors beyond;
  Kernels last;
  for (std::size_t v = 0; v < depth; ++v) {
    twice_t[v] = hn::Min(r_square[v], range_square) * all(4 / kernel.range_square) - all(2);
    beyond[v] = hn::Max(r_square[v], range_square);
    last.values[v] = last.slopes[v] = all(0);
  }
  Kernels before = last;
  for (std::size_t k = kernel.series.size() - 1; k > 0; --k)
    for (std::size_t v = 0; v < depth; ++v) {
      const V value =
          hn::MulAdd(twice_t[v], last.values[v], all(kernel.series[k].value) - before.values[v]);
      const V slope =
          hn::MulAdd(twice_t[v], last.slopes[v], all(kernel.series[k].slope) - before.slopes[v]);
      before.values[v] = last.values[v];
      before.slopes[v] = last.slopes[v];
      last.values[v] = value;
      last.slopes[v] = slope;
    }
  Kernels result = far_kernel<dim>(beyond);
  for (std::size_t v = 0; v < depth; ++v) {
    const V t = all(0.5) * twice_t[v];
    const V value = t * last.values[v] + all(kernel.series[0].value) - before.values[v];
    const V slope = t * last.slopes[v] + all(kernel.series[0].slope) - before.slopes[v];
    const auto in_range = r_square[v] < range_square;
    result.values[v] = hn::IfThenElse(in_range, value * all(1 / far_factor<dim>), result.values[v]);
    result.slopes[v] = hn::IfThenElse(in_range, slope * all(1 / far_factor<dim>), result.slopes[v]);
  }
  return result;
}

template <unsigned int dim, bool is_near>
HWY_INLINE void add_tile(const NearKernel &kernel, const SourceTile &sources,
                         const TargetTile &targets, double *potentials) {
  for (std::size_t first = 0; first < TargetTile::size; first += depth * lanes) {
    // Three short loops: in one long one the processor cannot see far enough ahead to hide its
    // latency.
    std::array<Vectors, SourceTile::size> r_square;
    std::array<Vectors, SourceTile::size> along;
    for (std::size_t v = 0; v < depth; ++v) {
      std::array<V, dim> target;
      for (unsigned int axis = 0; axis < dim; ++axis)
        target[axis] = load(&targets.points[axis][first + v * lanes]);
      for (std::size_t j = 0; j < SourceTile::size; ++j)
        for (unsigned int axis = 0; axis < dim; ++axis) {
          const V offset = target[axis] - all(sources.points[axis][j]);
          const V dipole = all(sources.dipoles[axis][j]);
          r_square[j][v] = axis == 0 ? offset * offset : hn::MulAdd(offset, offset, r_square[j][v]);
          along[j][v] = axis == 0 ? offset * dipole : hn::MulAdd(offset, dipole, along[j][v]);
        }
    }
    std::array<Kernels, SourceTile::size> g;
    for (std::size_t j = 0; j < SourceTile::size; ++j)
      g[j] = is_near ? near_kernel<dim>(kernel, r_square[j]) : far_kernel<dim>(r_square[j]);
    Vectors sums;
    sums.fill(all(0));
    for (std::size_t j = 0; j < SourceTile::size; ++j)
      for (std::size_t v = 0; v < depth; ++v)
        sums[v] +=
            hn::MulAdd(g[j].values[v], all(sources.charges[j]), g[j].slopes[v] * along[j][v]);
    for (std::size_t v = 0; v < depth; ++v) {
      double *const to = potentials + first + v * lanes;
      store(hn::MulAdd(sums[v], all(far_factor<dim>), load(to)), to);
    }
  }
}

template <unsigned int dim>
void add_tiles(const NearKernel &kernel, const std::vector<SourceTile> &sources,
               const TargetTile &targets, double *potentials) {
  for (const SourceTile &tile : sources)
    if (tile.bounds.distance_square(targets.bounds) < kernel.range_square)
      add_tile<dim, true>(kernel, tile, targets, potentials);
    else
      add_tile<dim, false>(kernel, tile, targets, potentials);
}

void add_all_tiles(const NearKernel &kernel, const std::vector<SourceTile> &sources,
                   const TargetTile &targets, double *potentials) {
  (kernel.dim == 2 ? add_tiles<2> : add_tiles<3>)(kernel, sources, targets, potentials);
}

} // namespace ibim::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ibim::internal {

HWY_EXPORT(add_all_tiles);

std::array<double, TargetTile::size> sum_tiles(const NearKernel &kernel,
                                               const std::vector<SourceTile> &sources,
                                               const TargetTile &targets) {
  std::array<double, TargetTile::size> potentials{};
  HWY_DYNAMIC_DISPATCH(add_all_tiles)(kernel, sources, targets, potentials.data());
  return potentials;
}

} // namespace ibim::internal
#endif
