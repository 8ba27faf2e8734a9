#include "geometry/newton_step.h"

#include "geometry/tuning.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "geometry/newton_step.cc"
#include <hwy/foreach_target.h>

#include "base/simd.h"

HWY_BEFORE_NAMESPACE();
namespace ibim::internal::HWY_NAMESPACE {

struct V3 {
  V x, y, z;
};
HWY_INLINE V3 operator+(const V3 &a, const V3 &b) {
  return {a.x + b.x, a.y + b.y, a.z + b.z};
}
HWY_INLINE V3 operator-(const V3 &a, const V3 &b) {
  return {a.x - b.x, a.y - b.y, a.z - b.z};
}
HWY_INLINE V3 operator*(const V s, const V3 &a) {
  return {s * a.x, s * a.y, s * a.z};
}
HWY_INLINE V dot(const V3 &a, const V3 &b) {
  return a.x * b.x + a.y * b.y + a.z * b.z;
}

HWY_INLINE V3 load3(const Column *from, const std::size_t i) {
  return {load(&from[0][i]), load(&from[1][i]), load(&from[2][i])};
}

HWY_INLINE void store3(const V3 &v, Points &to, const std::size_t i) {
  store(v.x, &to[0][i]);
  store(v.y, &to[1][i]);
  store(v.z, &to[2][i]);
}

/// Two tangents for the unit normal `n`. In 3D by the formula of Duff et al. (2017), which has no
/// branch; in 2D the second is the z axis, along which nothing varies.
HWY_INLINE std::array<V3, 2> tangents(const V3 &n, const unsigned int dim) {
  if (dim == 2)
    return {{{hn::Neg(n.y), n.x, all(0)}, {all(0), all(0), all(1)}}};
  const V sign = hn::CopySign(all(1), n.z);
  const V a = all(-1) / (sign + n.z);
  const V b = n.x * n.y * a;
  return {{{all(1) + sign * n.x * n.x * a, sign * b, hn::Neg(sign * n.x)},
           {b, sign + n.y * n.y * a, hn::Neg(n.y)}}};
}

void step(NewtonBatch &batch, const unsigned int dim, const std::size_t count, const double scale) {
  const V least_eigenvalue = all(tuning::newton::least_eigenvalue);
  for (std::size_t i = 0; i < count; i += lanes) {
    const V3 gradient = load3(&batch.jets.gradient(0), i);
    const V inverse_slope = reciprocal_sqrt(dot(gradient, gradient));
    const V3 n = inverse_slope * gradient;
    const V3 diagonal = inverse_slope * load3(&batch.jets.hessian(0), i);
    const V3 off = inverse_slope * load3(&batch.jets.hessian(3), i);
    const V3 row_x{diagonal.x, off.x, off.y};
    const V3 row_y{off.x, diagonal.y, off.z};
    const V3 row_z{off.y, off.z, diagonal.z};

    const auto [t1, t2] = tangents(n, dim);
    const V3 w1{dot(row_x, t1), dot(row_y, t1), dot(row_z, t1)};
    const V3 w2{dot(row_x, t2), dot(row_y, t2), dot(row_z, t2)};
    const V w11 = dot(w1, t1);
    const V w12 = dot(w1, t2);
    const V w22 = dot(w2, t2);
    const V mean = all(0.5) * (w11 + w22);
    const V spread = hn::Sqrt((w11 - mean) * (w11 - mean) + w12 * w12);

    const V3 offset = load3(batch.targets.data(), i) - load3(batch.iterates.data(), i);
    const V s_n = hn::Neg(load(&batch.jets.value()[i])) * inverse_slope;
    const V d = dot(offset, n) - s_n;
    const V b1 = dot(offset, t1) - d * dot(w1, n) * s_n;
    const V b2 = dot(offset, t2) - d * dot(w2, n) * s_n;
    const V identity = hn::Max(all(1), least_eigenvalue - d * mean + hn::Abs(d) * spread);
    const V m11 = identity + d * w11;
    const V m12 = d * w12;
    const V m22 = identity + d * w22;
    const V inverse_determinant = all(1) / (m11 * m22 - m12 * m12);
    const V s1 = (m22 * b1 - m12 * b2) * inverse_determinant;
    const V s2 = (m11 * b2 - m12 * b1) * inverse_determinant;

    const V3 full = s_n * n + s1 * t1 + s2 * t2;
    const V length = hn::Abs(s_n) + hn::Abs(s1) + hn::Abs(s2); // A bound does, and is cheaper.
    const V excess = length * hn::Max(all(1 / scale), hn::Abs(mean) + spread);
    const V3 s = (all(1) / hn::Max(all(1), excess)) * full;
    // Of unit length to the square of the step, which is all that the last step needs.
    const V3 turned = n + dot(w1, s) * t1 + dot(w2, s) * t2;

    store3(s, batch.steps, i);
    store(length, &batch.step_lengths[i]);
    store3(turned, batch.normals, i);
    store(w11 + w22, &batch.curvatures[i]);
    store(w11 * w22 - w12 * w12, &batch.gaussian_curvatures[i]);
  }
}

} // namespace ibim::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ibim::internal {

HWY_EXPORT(step);

void newton_step(NewtonBatch &batch, const unsigned int dim, const std::size_t n,
                 const double scale) {
  HWY_DYNAMIC_DISPATCH(step)(batch, dim, n, scale);
}

} // namespace ibim::internal
#endif
