#include "summation/direct_sum.h"

#include "base/chebyshev.h"
#include "base/machine.h"
#include "summation/tuning.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "summation/direct_sum.cc"
#include <hwy/foreach_target.h>

#include "base/simd.h"

HWY_BEFORE_NAMESPACE();
namespace ibim::internal::HWY_NAMESPACE {

/// Sources go in the lanes of this many vectors at once, whose work hides each other's latency.
constexpr std::size_t depth = 2;
using Vectors = std::array<V, depth>;

/// As many sources as stay in the first cache. Spare entries repeat a point, with no strength.
struct SourceChunk {
  static constexpr std::size_t capacity = 256;

  SourceChunk(const SumProblem &problem, const Strengths &strengths, const std::size_t first)
      : size(std::min(capacity, problem.sources.size() - first)) {
    for (std::size_t j = 0; j < size || j % (depth * lanes) != 0; ++j) {
      const std::size_t source = first + std::min(j, size - 1);
      const double dipole = j < size && strengths.dipoles ? strengths.dipoles[source] : 0;
      charges[j] = j < size ? strengths.charges[source] : 0;
      for (unsigned int axis = 0; axis < 3; ++axis) {
        points[axis][j] = problem.sources[source][axis];
        dipoles[axis][j] = dipole * problem.directions[source][axis];
      }
    }
  }

  alignas(64) std::array<std::array<double, capacity>, 3> points;
  std::array<std::array<double, capacity>, 3> dipoles;
  std::array<double, capacity> charges;
  std::size_t size;
};

/// The value, the slope and the bend.
using Kernels = std::array<Vectors, 3>;

/// The distances from one target to a chunk's sources, and the far field there.
struct FarField {
  alignas(64) std::array<double, SourceChunk::capacity> r_squares;
  std::array<double, SourceChunk::capacity> beyond_range; ///< The same, but no less than the range.
  std::array<std::array<double, SourceChunk::capacity>, 3> kernels{};
};

template <unsigned int dim, bool with_bends>
HWY_INLINE void find_far_field(const SmoothKernel &kernel, const SourceChunk &chunk,
                               const Vec3 &target, FarField &far) {
  const std::size_t n = (chunk.size + depth * lanes - 1) / (depth * lanes) * (depth * lanes);
  const V range_square = all(kernel.range * kernel.range);
  for (std::size_t j = 0; j < n; j += lanes) {
    V r_square = all(0);
    for (unsigned int axis = 0; axis < dim; ++axis) {
      const V offset = all(target[axis]) - load(&chunk.points[axis][j]);
      r_square = hn::MulAdd(offset, offset, r_square);
    }
    store(r_square, &far.r_squares[j]);
    store(hn::Max(r_square, range_square), &far.beyond_range[j]);
  }
  if (kernel.far_field)
    kernel.far_field->evaluate(far.beyond_range.data(), n,
                               {far.kernels[0].data(), far.kernels[1].data(),
                                with_bends ? far.kernels[2].data() : nullptr});
}

/// Overwrites the first `n` of the kernels where the distance is in range, by Clenshaw's rule.
template <std::size_t n>
HWY_INLINE void take_near_kernel(const DirectSum &sum, const V range_square,
                                 const Vectors &r_square, Kernels &g) {
  Vectors twice_t;
  Kernels last;
  for (std::size_t v = 0; v < depth; ++v) {
    twice_t[v] = hn::Min(r_square[v], range_square) * (all(4) / range_square) - all(2);
    last[0][v] = last[1][v] = last[2][v] = all(0);
  }
  Kernels before = last;
  for (auto term = sum.series.rbegin(); term != sum.series.rend(); ++term)
    for (std::size_t k = 0; k < n; ++k)
      for (std::size_t v = 0; v < depth; ++v) {
        const V coefficient = all(k == 0 ? term->value : k == 1 ? term->slope : term->bend);
        const V next = hn::MulAdd(twice_t[v], last[k][v], coefficient - before[k][v]);
        before[k][v] = last[k][v];
        last[k][v] = next;
      }
  for (std::size_t k = 0; k < n; ++k)
    for (std::size_t v = 0; v < depth; ++v)
      g[k][v] = hn::IfThenElse(r_square[v] < range_square,
                               last[k][v] - all(0.5) * twice_t[v] * before[k][v], g[k][v]);
}

template <unsigned int dim, bool with_gradient>
HWY_INLINE void add_chunk(const DirectSum &sum, const SourceChunk &chunk, const std::size_t i,
                          FarField &far, const Potentials &potentials) {
  const Vec3 target = sum.problem.targets[i];
  const V range_square = all(sum.problem.kernel.range * sum.problem.kernel.range);
  find_far_field<dim, with_gradient>(sum.problem.kernel, chunk, target, far);
  V value = all(0);
  std::array<V, 3> gradient{all(0), all(0), all(0)};
  for (std::size_t j = 0; j < chunk.size; j += depth * lanes) {
    const auto offset = [&](const unsigned int axis, const std::size_t v) {
      return all(target[axis]) - load(&chunk.points[axis][j + v * lanes]);
    };
    Vectors r_square;
    Vectors along;
    Kernels g;
    for (std::size_t v = 0; v < depth; ++v) {
      r_square[v] = load(&far.r_squares[j + v * lanes]);
      along[v] = all(0);
      for (unsigned int axis = 0; axis < dim; ++axis)
        along[v] = hn::MulAdd(offset(axis, v), load(&chunk.dipoles[axis][j + v * lanes]), along[v]);
      for (std::size_t k = 0; k < g.size(); ++k)
        g[k][v] = load(&far.kernels[k][j + v * lanes]);
    }
    if (!hn::AllFalse(tag, hn::Min(r_square[0], r_square[1]) < range_square))
      take_near_kernel<with_gradient ? 3 : 2>(sum, range_square, r_square, g);
    for (std::size_t v = 0; v < depth; ++v) {
      const V charge = load(&chunk.charges[j + v * lanes]);
      value += hn::MulAdd(g[0][v], charge, g[1][v] * along[v]);
      for (unsigned int axis = 0; with_gradient && axis < dim; ++axis)
        gradient[axis] += g[1][v] * load(&chunk.dipoles[axis][j + v * lanes]) -
                          hn::MulAdd(g[1][v], charge, g[2][v] * along[v]) * offset(axis, v);
    }
  }
  potentials.values[i] += sum_of_lanes(value);
  for (unsigned int axis = 0; with_gradient && axis < dim; ++axis)
    potentials.gradients[i][axis] += sum_of_lanes(gradient[axis]);
}

template <unsigned int dim, bool with_gradient>
void add_range(const DirectSum &sum, const Strengths &strengths, const Potentials &potentials,
               const std::size_t begin, const std::size_t end) {
  FarField far;
  for (std::size_t first = 0; first < sum.problem.sources.size(); first += SourceChunk::capacity) {
    const SourceChunk chunk(sum.problem, strengths, first);
    for (std::size_t i = begin; i < end; ++i)
      add_chunk<dim, with_gradient>(sum, chunk, i, far, potentials);
  }
}

void add_pairs(const DirectSum &sum, const Strengths &strengths, const Potentials &potentials,
               const std::size_t begin, const std::size_t end) {
  const bool is_2d = sum.problem.kernel.dim == 2;
  (potentials.gradients ? (is_2d ? add_range<2, true> : add_range<3, true>)
                        : (is_2d ? add_range<2, false> : add_range<3, false>))(
      sum, strengths, potentials, begin, end);
}

} // namespace ibim::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ibim::internal {
namespace {

std::vector<Radial> fit(const SmoothKernel &kernel, const double accuracy) {
  using namespace tuning::direct_sum;
  const auto at = [&](const double t) {
    return kernel.at(kernel.range * kernel.range * (t + 1) / 2);
  };
  std::vector<Radial> series(most_terms);
  for (double Radial::*const part : {&Radial::value, &Radial::slope, &Radial::bend}) {
    const std::vector<double> terms =
        chebyshev_series([&](const double t) { return at(t).*part; }, most_terms);
    for (std::size_t k = 0; k < most_terms; ++k)
      series[k].*part = terms[k];
  }
  // The fit's error is spread over the whole range, where the kernel is far below its peak.
  const auto matters = [&](const std::size_t k, double Radial::*const part) {
    return std::abs(series[k].*part) + std::abs(series[k + 1].*part) >
           std::max(truncation_share * accuracy * at(1).*part, peak_rounding * at(-1).*part);
  };
  std::size_t n_terms = 2;
  while (n_terms + 1 < most_terms &&
         (matters(n_terms, &Radial::slope) || matters(n_terms, &Radial::bend)))
    ++n_terms;
  series.resize(n_terms + 1);
  return series;
}

} // namespace

HWY_EXPORT(add_pairs);

DirectSum::DirectSum(const SumProblem &problem)
    : problem(problem), series(fit(problem.kernel, problem.accuracy)) {}

double DirectSum::expected_seconds(const SumSize &size) {
  using namespace tuning::sum_costs;
  const double n_near = std::min(size.n_sources, size.is_3d ? near_pairs_3d : near_pairs_2d);
  return 1e-9 * size.n_targets *
         ((size.is_3d ? per_pair_3d : per_pair_2d) * size.kernel_cost * size.n_sources +
          per_near_pair * n_near);
}

void DirectSum::add(const Strengths &strengths, const Potentials &potentials) {
  parallel_for(problem.targets.size(), tuning::direct_sum::targets_per_task,
               [&](const std::size_t begin, const std::size_t end) {
                 HWY_DYNAMIC_DISPATCH(add_pairs)(*this, strengths, potentials, begin, end);
               });
}

} // namespace ibim::internal
#endif
