#include "potentials/bell_sum.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "potentials/bell_sum.cc"
#include <hwy/foreach_target.h>

#include "base/simd.h"

HWY_BEFORE_NAMESPACE();
namespace ibim::internal::HWY_NAMESPACE {

/// So many vectors at once keep the multipliers busy in Horner's rule, and fit the registers.
constexpr std::size_t depth = std::min<std::size_t>(Tile::size / lanes, 8);
using Block = std::array<V, depth>;

template <typename Work>
HWY_INLINE void for_each_vector(const Work &work) {
  IBIM_UNROLL
  for (std::size_t v = 0; v < depth; ++v)
    work(v);
}

HWY_INLINE Block polynomial(const double *coefficients, const unsigned int size, const Block &x) {
  Block sum;
  for_each_vector([&](const std::size_t v) { sum[v] = all(coefficients[size - 1]); });
  for (unsigned int i = size - 1; i-- > 0;)
    for_each_vector(
        [&](const std::size_t v) { sum[v] = hn::MulAdd(sum[v], x[v], all(coefficients[i])); });
  return sum;
}

HWY_INLINE Block polynomial(const Bell &bell, const Block &q) {
  return polynomial(bell.coefficients.data(), bell.size, q);
}

/// exp(-q) for q from 0 to 700, from `n_terms` of its series within a factor of sqrt(2).
HWY_INLINE Block decay(const Block &q, const unsigned int n_terms) {
  static constexpr auto series = [] {
    std::array<double, 13> terms{1};
    for (std::size_t k = 1; k < terms.size(); ++k)
      terms[k] = terms[k - 1] * M_LN2 / static_cast<double>(k);
    return terms;
  }();
  // Adding this rounds to an integer, and leaves it as an exponent in the lowest bits.
  const V magic = all(0x1.8p52 + 1023);
  const hn::RebindToUnsigned<Tag> bits;
  Block power;
  Block rest;
  for_each_vector([&](const std::size_t v) {
    const V rounded = hn::NegMulAdd(q[v], all(M_LOG2E), magic);
    rest[v] = hn::NegMulAdd(q[v], all(M_LOG2E), magic - rounded);
    power[v] = hn::BitCast(tag, hn::ShiftLeft<52>(hn::BitCast(bits, rounded)));
  });
  Block result = polynomial(series.data(), std::min<unsigned int>(n_terms, series.size()), rest);
  for_each_vector([&](const std::size_t v) { result[v] *= power[v]; });
  return result;
}

template <bool with_derivatives>
class BellSummer {
public:
  explicit BellSummer(const BellSum &sum)
      : sum(sum), slope(sum.correction[0].kernel.slope()), bend(slope.slope()),
        jump_slope(sum.correction[0].jump.slope()),
        slope_by_lambda(sum.correction[1].kernel.slope()) {}

  HWY_INLINE void add(const std::uint32_t number, const std::size_t first) {
    const Tile &tile = sum.tiles.tiles[number];
    const V scale = all(1 / sum.delta);
    for_each_vector([&](const std::size_t v) {
      for (unsigned int axis = 0; axis < 3; ++axis)
        offset[axis][v] =
            (all(sum.target[axis]) - load(&tile.points[axis][first + v * lanes])) * scale;
      q[v] = hn::Min(all(700), offset[0][v] * offset[0][v] + offset[1][v] * offset[1][v] +
                                   offset[2][v] * offset[2][v]);
    });
    // Each term of the kernel is a digit, and each term of the series more than one.
    weight = decay(q, sum.correction[0].jump.size + 2);
    for_each_vector(
        [&](const std::size_t v) { weight[v] *= load(&tile.weights[first + v * lanes]); });
    if (!sum.single_layer.empty())
      add_single_layer(&sum.single_layer[number][first]);
    if (!sum.double_layer.empty())
      add_double_layer(tile, first, &sum.double_layer[number][first]);
  }

  BellSum::Result result() const {
    return {sum_of_lanes(value),
            {{sum_of_lanes(gradient[0]), sum_of_lanes(gradient[1]), sum_of_lanes(gradient[2])}},
            sum_of_lanes(by_lambda)};
  }

private:
  static HWY_INLINE void add_products(V &total, const Block &a, const Block &b) {
    std::array<V, 2> sums{all(0), all(0)};
    for_each_vector(
        [&](const std::size_t v) { sums[v % 2] = hn::MulAdd(a[v], b[v], sums[v % 2]); });
    total += sums[0] + sums[1];
  }

  /// Adds a radial function's sum, and what it gives to the derivatives.
  HWY_INLINE void add_radial(const Block &strength, const Block &values, const Bell &its_slope,
                             const Bell &its_change) {
    add_products(value, values, strength);
    if (with_derivatives) {
      Block inward = polynomial(its_slope, q);
      for_each_vector([&](const std::size_t v) { inward[v] *= hn::Neg(strength[v]); });
      for (unsigned int axis = 0; axis < 3; ++axis)
        add_products(gradient[axis], inward, offset[axis]);
      add_products(by_lambda, polynomial(its_change, q), strength);
    }
  }

  HWY_INLINE void add_single_layer(const double *density) {
    Block strength;
    for_each_vector([&](const std::size_t v) {
      strength[v] = weight[v] * all(sum.single_factor) * load(density + v * lanes);
    });
    add_radial(strength, polynomial(sum.correction[0].kernel, q), slope, sum.correction[1].kernel);
  }

  HWY_INLINE void add_double_layer(const Tile &tile, const std::size_t first,
                                   const double *density) {
    Block strength;
    for_each_vector([&](const std::size_t v) {
      strength[v] = weight[v] * (load(density + v * lanes) - all(sum.double_offset));
    });
    add_radial(strength, polynomial(sum.correction[0].jump, q), jump_slope, sum.correction[1].jump);
    if (slope.size == 0)
      return;
    const Block slopes = polynomial(slope, q);
    Block along;
    for_each_vector([&](const std::size_t v) {
      V product = all(0);
      for (unsigned int axis = 0; axis < 3; ++axis) {
        const V normal = load(&tile.normals[axis][first + v * lanes]);
        product = hn::MulAdd(offset[axis][v], normal, product);
        if (with_derivatives)
          gradient[axis] = hn::MulAdd(slopes[v] * strength[v], normal, gradient[axis]);
      }
      along[v] = product * strength[v];
    });
    add_radial(along, slopes, bend, slope_by_lambda);
  }

  const BellSum &sum;
  const Bell slope;
  const Bell bend;
  const Bell jump_slope;
  const Bell slope_by_lambda;

  // Of the block in hand.
  std::array<Block, 3> offset;
  Block q;
  Block weight; ///< Times exp(-q).

  V value = all(0);
  std::array<V, 3> gradient{all(0), all(0), all(0)};
  V by_lambda = all(0);
};

template <bool with_derivatives>
HWY_FLATTEN BellSum::Result sum_tiles(const BellSum &sum) {
  BellSummer<with_derivatives> summer(sum);
  for (const NodeTiles::Hit &hit : sum.hits)
    for (std::size_t first = 0; first < Tile::size; first += depth * lanes)
      summer.add(hit.tile, first);
  return summer.result();
}

void sum_bells(const BellSum &sum, const bool with_derivatives, BellSum::Result &result) {
  result = with_derivatives ? sum_tiles<true>(sum) : sum_tiles<false>(sum);
}

} // namespace ibim::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ibim::internal {

HWY_EXPORT(sum_bells);

BellSum::Result BellSum::evaluate(const bool with_derivatives) const {
  Result result;
  HWY_DYNAMIC_DISPATCH(sum_bells)(*this, with_derivatives, result);
  return result;
}

} // namespace ibim::internal
#endif
