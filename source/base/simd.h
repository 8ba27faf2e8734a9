// What the vectorised files share. Highway compiles such a file once for each instruction set and
// picks one at run time, so this header is read once for each too, after <hwy/foreach_target.h>.
#if defined(IBIM_BASE_SIMD_H) == defined(HWY_TARGET_TOGGLE)
#ifdef IBIM_BASE_SIMD_H
#undef IBIM_BASE_SIMD_H
#else
#define IBIM_BASE_SIMD_H
#endif

#include <hwy/highway.h>

/// Before a short loop over vectors, so that they stay in registers.
#define IBIM_UNROLL _Pragma("GCC unroll 16")

HWY_BEFORE_NAMESPACE();
namespace ibim::internal::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

using Tag = hn::CappedTag<double, 8>;
using V = hn::Vec<Tag>;
constexpr Tag tag;
constexpr std::size_t lanes = hn::MaxLanes(tag);

HWY_INLINE V all(const double x) {
  return hn::Set(tag, x);
}
HWY_INLINE V load(const double *from) {
  return hn::LoadU(tag, from);
}
HWY_INLINE void store(const V v, double *to) {
  hn::StoreU(v, tag, to);
}

HWY_INLINE double sum_of_lanes(const V v) {
  return hn::GetLane(hn::SumOfLanes(tag, v));
}

/// 1 / sqrt(x) for x > 0, to two units in the last place.
HWY_INLINE V reciprocal_sqrt(const V x) {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
  // From the 14-bit estimate y and e = 1 - x y^2, the series of y (1 - e)^(-1/2) to third order.
  const V y{_mm512_maskz_rsqrt14_pd(0xff, x.raw)};
  const V e = hn::NegMulAdd(x * y, y, all(1));
  return hn::MulAdd(y * e, hn::MulAdd(e, hn::MulAdd(e, all(0.3125), all(0.375)), all(0.5)), y);
#else
  return all(1) / hn::Sqrt(x);
#endif
}

} // namespace ibim::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
