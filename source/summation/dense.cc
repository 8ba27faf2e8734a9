#include "summation/dense.h"

#include "summation/lattice.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "summation/dense.cc"
#include <hwy/foreach_target.h>

#include "base/simd.h"

HWY_BEFORE_NAMESPACE();
namespace ibim::internal::HWY_NAMESPACE {

/// Rows are whole numbers of narrow vectors. Wide ones are twice that, where there are such.
template <typename Number>
using NarrowTag = hn::CappedTag<Number, 32 / sizeof(Number)>;
template <typename Number>
using WideTag = hn::CappedTag<Number, 64 / sizeof(Number)>;

/// One block of the product, which stays in registers.
template <typename D, std::size_t n_rows, std::size_t n_vectors, typename Number>
HWY_INLINE void multiply_block(const Product<Number> &p, const std::size_t row,
                               const std::size_t column) {
  constexpr D d;
  constexpr std::size_t width = hn::MaxLanes(d);
  const Number *a = p.a.from(row, 0).entries;
  const Number *b = p.b.entries + column;
  Number *const c = p.c.entries + row * p.c.row_stride + column;

  std::array<std::array<hn::Vec<D>, n_vectors>, n_rows> sums;
  IBIM_UNROLL
  for (std::size_t i = 0; i < n_rows; ++i) {
    IBIM_UNROLL
    for (std::size_t v = 0; v < n_vectors; ++v)
      sums[i][v] = p.adds ? hn::LoadU(d, c + i * p.c.row_stride + v * width) : hn::Zero(d);
  }
  for (std::size_t k = 0; k < p.n_terms; ++k, a += p.a.column_stride, b += p.b.row_stride) {
    IBIM_UNROLL
    for (std::size_t i = 0; i < n_rows; ++i) {
      const auto factor = hn::Set(d, a[i * p.a.row_stride]);
      IBIM_UNROLL
      for (std::size_t v = 0; v < n_vectors; ++v)
        sums[i][v] = hn::MulAdd(factor, hn::LoadU(d, b + v * width), sums[i][v]);
    }
  }
  IBIM_UNROLL
  for (std::size_t i = 0; i < n_rows; ++i) {
    IBIM_UNROLL
    for (std::size_t v = 0; v < n_vectors; ++v)
      hn::StoreU(sums[i][v], d, c + i * p.c.row_stride + v * width);
  }
}

template <typename D, std::size_t n_vectors, typename Number>
HWY_INLINE void multiply_columns(const Product<Number> &p, const std::size_t column) {
  std::size_t row = 0;
  // A block needs many independent sums to hide their latency, so a narrow one takes more rows.
  if constexpr (n_vectors == 1)
    for (; row + 8 <= p.n_rows; row += 8)
      multiply_block<D, 8, n_vectors>(p, row, column);
  for (; row + 4 <= p.n_rows; row += 4)
    multiply_block<D, 4, n_vectors>(p, row, column);
  if (p.n_rows - row == 3)
    multiply_block<D, 3, n_vectors>(p, row, column);
  else if (p.n_rows - row == 2)
    multiply_block<D, 2, n_vectors>(p, row, column);
  else if (p.n_rows - row == 1)
    multiply_block<D, 1, n_vectors>(p, row, column);
}

/// Takes `n_vectors` of the columns from `column` on.
template <typename D, typename Number>
HWY_INLINE void multiply_vectors(const Product<Number> &p, std::size_t column,
                                 std::size_t n_vectors) {
  constexpr std::size_t width = hn::MaxLanes(D());
  for (; n_vectors >= 3 && n_vectors != 4; n_vectors -= 3, column += 3 * width)
    multiply_columns<D, 3>(p, column);
  for (; n_vectors >= 2; n_vectors -= 2, column += 2 * width)
    multiply_columns<D, 2>(p, column);
  if (n_vectors == 1)
    multiply_columns<D, 1>(p, column);
}

/// By value, so that the compiler knows that no store changes it.
template <typename Number>
HWY_INLINE void multiply(const Product<Number> p) {
  constexpr std::size_t narrow = hn::MaxLanes(NarrowTag<Number>());
  constexpr std::size_t wide = hn::MaxLanes(WideTag<Number>());
  const std::size_t n = padded<Number>(p.n_columns);
  // An odd number of narrow vectors ends in three of them, which beat a wide and a narrow one.
  const std::size_t n_narrow = n % wide == 0 ? 0 : std::min<std::size_t>(3, n / narrow);
  multiply_vectors<WideTag<Number>>(p, 0, (n - n_narrow * narrow) / wide);
  if constexpr (narrow < wide)
    multiply_vectors<NarrowTag<Number>>(p, n - n_narrow * narrow, n_narrow);
}

template <typename D, std::size_t n_vectors, typename Number>
HWY_INLINE void blend_block(const Blend<Number> &b, const std::size_t first) {
  constexpr D d;
  constexpr std::size_t width = hn::MaxLanes(d);
  std::array<hn::Vec<D>, n_vectors> sums;
  sums.fill(hn::Zero(d));
  for (std::size_t k = 0; k < b.n_arrays; ++k) {
    IBIM_UNROLL
    for (std::size_t v = 0; v < n_vectors; ++v)
      sums[v] += hn::LoadU(d, b.arrays[k] + first + v * width);
  }
  IBIM_UNROLL
  for (std::size_t v = 0; v < n_vectors; ++v)
    hn::StoreU(sums[v] * hn::LoadU(d, b.factors + first + v * width), d,
               b.result + (first - b.begin) + v * width);
}

template <typename Number>
HWY_INLINE void blend(const Blend<Number> b) {
  constexpr std::size_t wide = hn::MaxLanes(WideTag<Number>());
  std::size_t i = b.begin;
  for (; i + 8 * wide <= b.end; i += 8 * wide)
    blend_block<WideTag<Number>, 8>(b, i);
  for (; i < b.end; i += hn::MaxLanes(NarrowTag<Number>()))
    blend_block<NarrowTag<Number>, 1>(b, i);
}

void multiply_floats(const Product<float> &product) {
  multiply(product);
}
void multiply_doubles(const Product<double> &product) {
  multiply(product);
}
void blend_floats(const Blend<float> &arrays) {
  blend(arrays);
}
void blend_doubles(const Blend<double> &arrays) {
  blend(arrays);
}

} // namespace ibim::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ibim::internal {

HWY_EXPORT(multiply_floats);
HWY_EXPORT(multiply_doubles);
HWY_EXPORT(blend_floats);
HWY_EXPORT(blend_doubles);

void compute(const Product<float> &product) {
  HWY_DYNAMIC_DISPATCH(multiply_floats)(product);
}
void compute(const Product<double> &product) {
  HWY_DYNAMIC_DISPATCH(multiply_doubles)(product);
}
void compute(const Blend<float> &blend) {
  HWY_DYNAMIC_DISPATCH(blend_floats)(blend);
}
void compute(const Blend<double> &blend) {
  HWY_DYNAMIC_DISPATCH(blend_doubles)(blend);
}

} // namespace ibim::internal
#endif
