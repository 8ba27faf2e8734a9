#include "near_field/correction_sum.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "near_field/correction_sum.cc"
#include <hwy/foreach_target.h>

#include "base/simd.h"

HWY_BEFORE_NAMESPACE();
namespace ibim::internal::HWY_NAMESPACE {

using Hit = NodeTiles::Hit;

/// The arithmetic on as many nodes at once as keep the multipliers busy in Horner's rule, and fit
/// the registers.
template <typename Number>
struct Blocks {
  using Tag = hn::CappedTag<Number, 64 / sizeof(Number)>;
  using V = hn::Vec<Tag>;
  static constexpr std::size_t lanes = hn::MaxLanes(Tag());
  static constexpr std::size_t depth = std::min<std::size_t>(Tile::size / lanes, 8);
  static constexpr bool is_float = std::is_same_v<Number, float>;
  using Block = std::array<V, depth>;

  /// Where a GaussianPolynomial is negligible, and exp(-q) is still far from the least number.
  static constexpr double largest_q = is_float ? 60 : 700;

  struct Polynomial {
    explicit Polynomial(const GaussianPolynomial &gaussian) : size(gaussian.size) {
      std::copy(gaussian.coefficients.begin(), gaussian.coefficients.end(), coefficients.begin());
    }
    HWY_INLINE Block operator()(const Block &x) const {
      return polynomial(coefficients.data(), size, x);
    }

    std::array<Number, GaussianPolynomial::max_size> coefficients;
    unsigned int size;
  };

  static HWY_INLINE V all(const double x) { return hn::Set(Tag(), static_cast<Number>(x)); }
  static HWY_INLINE V load(const Number *from, const std::size_t v) {
    return hn::LoadU(Tag(), from + v * lanes);
  }
  static HWY_INLINE double total(const V v) { return hn::GetLane(hn::SumOfLanes(Tag(), v)); }

  template <typename Work>
  static HWY_INLINE void each(const Work &work) {
    IBIM_UNROLL
    for (std::size_t v = 0; v < depth; ++v)
      work(v);
  }

  static HWY_INLINE Block polynomial(const Number *coefficients, const unsigned int size,
                                     const Block &x) {
    Block sum;
    each([&](const std::size_t v) { sum[v] = all(coefficients[size - 1]); });
    for (unsigned int i = size - 1; i-- > 0;)
      each([&](const std::size_t v) { sum[v] = hn::MulAdd(sum[v], x[v], all(coefficients[i])); });
    return sum;
  }

  /// exp(-q), from `n_terms` of its series within a factor of sqrt(2).
  static HWY_INLINE Block decay(const Block &q, const unsigned int n_terms) {
    static constexpr auto series = [] {
      std::array<Number, is_float ? 7 : 13> terms{1};
      for (std::size_t k = 1; k < terms.size(); ++k)
        terms[k] = static_cast<Number>(terms[k - 1] * M_LN2 / static_cast<double>(k));
      return terms;
    }();
    // Adding this rounds to an integer, and leaves it as an exponent in the lowest bits.
    const V magic = all(is_float ? 0x1.8p23 + 127 : 0x1.8p52 + 1023);
    constexpr int fraction_bits = std::numeric_limits<Number>::digits - 1;
    const hn::RebindToUnsigned<Tag> bits;
    Block power;
    Block rest;
    each([&](const std::size_t v) {
      const V rounded = hn::NegMulAdd(q[v], all(M_LOG2E), magic);
      rest[v] = hn::NegMulAdd(q[v], all(M_LOG2E), magic - rounded);
      power[v] = hn::BitCast(Tag(), hn::ShiftLeft<fraction_bits>(hn::BitCast(bits, rounded)));
    });
    Block result = polynomial(series.data(), std::min<unsigned int>(n_terms, series.size()), rest);
    each([&](const std::size_t v) { result[v] *= power[v]; });
    return result;
  }

  static HWY_INLINE void add_products(V &total, const Block &a, const Block &b) {
    std::array<V, 2> sums{all(0), all(0)};
    each([&](const std::size_t v) { sums[v % 2] = hn::MulAdd(a[v], b[v], sums[v % 2]); });
    total += sums[0] + sums[1];
  }
};

enum class Output { value, derivatives, terms };

/// The part of a CorrectionSum that is over the tiles of one precision.
template <typename Number, Output output>
class CorrectionSummer {
  static constexpr bool with_derivatives = output == Output::derivatives;
  using B = Blocks<Number>;
  using Block = typename B::Block;

  /// A radial function, and its derivatives by the node's distance and by the sheet's.
  struct Term {
    Term(const GaussianPolynomial &gaussian, const GaussianPolynomial &by_distance)
        : value(gaussian), slope(with_derivatives ? gaussian.slope() : GaussianPolynomial()),
          by_distance(by_distance) {}

    typename B::Polynomial value;
    typename B::Polynomial slope;
    typename B::Polynomial by_distance;
  };

public:
  explicit CorrectionSummer(const CorrectionSum &sum)
      : sum(sum), nodes(sum.nodes), kernel(sum.correction[0].kernel, sum.correction[1].kernel),
        dipole(slope_for_dipoles(sum, 0), slope_for_dipoles(sum, 1)),
        jump(sum.correction[0].jump, sum.correction[1].jump), per_delta(1 / nodes.delta),
        double_offset(sum.double_offset / (B::is_float ? nodes.density_unit : 1)) {}

  HWY_INLINE void add(const std::uint32_t number) {
    const bool has_single = !nodes.single_layer.empty();
    const bool has_double = !nodes.double_layer.empty();
    if constexpr (B::is_float) {
      const FloatTile &tile = nodes.floats[number];
      add(tile, per_delta * (sum.target - tile.origin), has_single ? &tile.single_layer : nullptr,
          has_double ? &tile.double_layer : nullptr);
    } else
      add(nodes.tiles[number], sum.target, has_single ? &nodes.single_layer[number] : nullptr,
          has_double ? &nodes.double_layer[number] : nullptr);
  }

  HWY_INLINE void add_to(CorrectionSum::Result &result) const {
    const double unit = B::is_float ? nodes.density_unit : 1 / nodes.weight_unit;
    result.value += unit * B::total(value);
    for (unsigned int axis = 0; axis < 3; ++axis)
      result.gradient[axis] += unit * B::total(gradient[axis]);
    result.by_distance += unit * B::total(by_distance);
  }

  /// Those of the last tile, for the single and the double layer, if they are the output.
  std::array<std::array<Number, Tile::size>, 2> terms{};

private:
  static GaussianPolynomial slope_for_dipoles(const CorrectionSum &sum,
                                              const unsigned int derivative) {
    return sum.nodes.double_layer.empty() || (derivative > 0 && !with_derivatives)
               ? GaussianPolynomial()
               : sum.correction[derivative].kernel.slope();
  }

  template <typename AnyTile>
  HWY_INLINE void add(const AnyTile &tile, const Vec3 &target,
                      const typename AnyTile::Numbers *single_layer,
                      const typename AnyTile::Numbers *double_layer) {
    for (std::size_t first = 0; first < Tile::size; first += B::depth * B::lanes) {
      B::each([&](const std::size_t v) {
        for (unsigned int axis = 0; axis < 3; ++axis) {
          offset[axis][v] = B::all(target[axis]) - B::load(&tile.points[axis][first], v);
          if (!B::is_float)
            offset[axis][v] *= B::all(per_delta);
        }
        q[v] = hn::Min(B::all(B::largest_q), offset[0][v] * offset[0][v] +
                                                 offset[1][v] * offset[1][v] +
                                                 offset[2][v] * offset[2][v]);
      });
      // The polynomial has about one term for each digit wanted, and each term of the exponential's
      // series gains more than a digit. So two more than the polynomial has are enough.
      weight = B::decay(q, jump.value.size + 2);
      B::each([&](const std::size_t v) { weight[v] *= B::load(&tile.weights[first], v); });
      next_terms = &terms[0][first];
      if (single_layer != nullptr)
        add_term(kernel, strengths(&(*single_layer)[first], 0));
      next_terms = &terms[1][first];
      if (double_layer != nullptr)
        add_double_layer(tile, first, strengths(&(*double_layer)[first], double_offset));
    }
  }

  HWY_INLINE Block strengths(const Number *density, const double less) const {
    Block result;
    B::each(
        [&](const std::size_t v) { result[v] = weight[v] * (B::load(density, v) - B::all(less)); });
    return result;
  }

  /// Returns the term's values.
  HWY_INLINE Block add_term(const Term &term, const Block &strength) {
    const Block values = term.value(q);
    B::add_products(value, values, strength);
    if (output == Output::terms)
      B::each([&](const std::size_t v) {
        hn::StoreU(hn::MulAdd(values[v], strength[v], B::load(next_terms, v)), typename B::Tag(),
                   next_terms + v * B::lanes);
      });
    if (with_derivatives) {
      Block inward = term.slope(q);
      B::each([&](const std::size_t v) { inward[v] *= hn::Neg(strength[v]); });
      for (unsigned int axis = 0; axis < 3; ++axis)
        B::add_products(gradient[axis], inward, offset[axis]);
      B::add_products(by_distance, term.by_distance(q), strength);
    }
    return values;
  }

  template <typename AnyTile>
  HWY_INLINE void add_double_layer(const AnyTile &tile, const std::size_t first,
                                   const Block &strength) {
    add_term(jump, strength);
    if (dipole.value.size == 0)
      return;
    const auto normal = [&](const unsigned int axis, const std::size_t v) {
      return B::load(&tile.normals[axis][first], v);
    };
    Block along;
    B::each([&](const std::size_t v) {
      along[v] = strength[v] * (offset[0][v] * normal(0, v) + offset[1][v] * normal(1, v) +
                                offset[2][v] * normal(2, v));
    });
    const Block slopes = add_term(dipole, along);
    B::each([&](const std::size_t v) {
      for (unsigned int axis = 0; with_derivatives && axis < 3; ++axis)
        gradient[axis] = hn::MulAdd(slopes[v] * strength[v], normal(axis, v), gradient[axis]);
    });
  }

  const CorrectionSum &sum;
  const LoadedTiles &nodes;
  const Term kernel;
  const Term dipole;
  const Term jump;
  const double per_delta;
  const double double_offset;

  // Of the block in hand.
  std::array<Block, 3> offset;
  Block q;
  Block weight; ///< Times exp(-q).
  Number *next_terms = nullptr;

  typename B::V value = B::all(0);
  std::array<typename B::V, 3> gradient{B::all(0), B::all(0), B::all(0)};
  typename B::V by_distance = B::all(0);
};

template <typename Number, bool with_derivatives>
HWY_FLATTEN void sum_tiles(const CorrectionSum &sum, const Hit *begin, const Hit *end,
                           CorrectionSum::Result &result) {
  if (begin == end)
    return;
  CorrectionSummer<Number, with_derivatives ? Output::derivatives : Output::value> summer(sum);
  for (const Hit *hit = begin; hit != end; ++hit)
    summer.add(hit->tile);
  summer.add_to(result);
}

void list_terms(const CorrectionSum &sum, const std::array<double *, 2> &layers) {
  for (const Hit &hit : sum.hits) {
    CorrectionSummer<double, Output::terms> summer(sum);
    summer.add(hit.tile);
    for (std::size_t layer = 0; layer < layers.size(); ++layer)
      for (std::size_t k = 0; k < Tile::size; ++k)
        layers[layer][sum.nodes.tiles[hit.tile].nodes[k]] +=
            summer.terms[layer][k] / sum.nodes.weight_unit;
  }
}

void sum_correction(const CorrectionSum &sum, const bool with_derivatives,
                    CorrectionSum::Result &result) {
  Hit *const begin = sum.hits.data();
  Hit *const end = begin + sum.hits.size();
  const Hit *const far = std::partition(begin, end, [&](const Hit &hit) {
    return hit.distance_square < sum.nodes.exact_reach * sum.nodes.exact_reach;
  });
  (with_derivatives ? sum_tiles<double, true> : sum_tiles<double, false>)(sum, begin, far, result);
  (with_derivatives ? sum_tiles<float, true> : sum_tiles<float, false>)(sum, far, end, result);
}

} // namespace ibim::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ibim::internal {

HWY_EXPORT(sum_correction);
HWY_EXPORT(list_terms);

void CorrectionSum::add_terms(double *single_layer, double *double_layer) const {
  HWY_DYNAMIC_DISPATCH(list_terms)(*this, {single_layer, double_layer});
}

CorrectionSum::Result CorrectionSum::evaluate(const bool with_derivatives) const {
  Result result{};
  HWY_DYNAMIC_DISPATCH(sum_correction)(*this, with_derivatives, result);
  return result;
}

} // namespace ibim::internal
#endif
