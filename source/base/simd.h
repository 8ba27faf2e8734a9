// What the vectorised files share. Highway compiles such a file once for each instruction set and
// picks one at run time, so this header is read once for each too, after <hwy/foreach_target.h>.
#if defined(IBIM_BASE_SIMD_H) == defined(HWY_TARGET_TOGGLE)
#ifdef IBIM_BASE_SIMD_H
#undef IBIM_BASE_SIMD_H
#else
#define IBIM_BASE_SIMD_H
#endif

#include <hwy/highway.h>

#include <cstdint>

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

/// The same for an x in the range of float, where that allows it without the divider.
HWY_INLINE V reciprocal_sqrt_of_moderate(const V x) {
#if HWY_ARCH_X86 && HWY_TARGET == HWY_AVX2
  // As above, from the 11-bit estimate for floats and to fourth order. Shifting the bits turns the
  // upper half of a double into a float, and back, faster than a conversion does.
  const hn::RebindToUnsigned<Tag> bits;
  const auto bias = hn::Set(bits, std::uint64_t{1023 - 127} << 52);
  const auto narrow =
      hn::BitCast(hn::Repartition<float, Tag>(), hn::ShiftLeft<3>(hn::BitCast(bits, x) - bias));
  const V y = hn::BitCast(
      tag, hn::ShiftRight<3>(hn::BitCast(bits, hn::ApproximateReciprocalSqrt(narrow))) + bias);
  const V e = hn::NegMulAdd(x * y, y, all(1));
  const V tail = hn::MulAdd(e, hn::MulAdd(e, all(0.2734375), all(0.3125)), all(0.375));
  return hn::MulAdd(y * e, hn::MulAdd(e, tail, all(0.5)), y);
#else
  return reciprocal_sqrt(x);
#endif
}

} // namespace ibim::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
