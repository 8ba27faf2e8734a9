#include "geometry/sampled/gaussian_blur.h"

#include "base/machine.h"

#include <numeric>

namespace ibim::internal {
namespace {

/// Lines that lie side by side in memory are blurred as one bundle. So many fill a cache line.
constexpr std::size_t lines_per_bundle = 16;

/// Enough to outweigh a task's overhead.
constexpr std::size_t bundles_per_task = 64;

void blur_along(const GridFrame &frame, const unsigned int axis, const double deviation,
                std::vector<float> &values) {
  const auto reach = static_cast<std::size_t>(std::ceil(gaussian_blur_reach * deviation));
  std::vector<float> kernel(2 * reach + 1);
  for (std::size_t t = 0; t < kernel.size(); ++t)
    kernel[t] = std::exp(-0.5 * std::pow((static_cast<double>(t) - reach) / deviation, 2));
  const float mass = std::accumulate(kernel.begin(), kernel.end(), 0.F);

  const std::size_t length = frame.size[axis];
  const std::size_t stride = frame.strides()[axis];
  const std::size_t width = std::min(stride, lines_per_bundle);
  const std::size_t n_across = (stride + width - 1) / width;
  const auto blur_bundles = [&](const std::size_t begin, const std::size_t end) {
    std::vector<float> lines((length + 2 * reach) * width);
    std::vector<float> sums(length * width);
    for (std::size_t bundle = begin; bundle < end; ++bundle) {
      float *const first = &values[bundle / n_across * length * stride + bundle % n_across * width];
      const std::size_t n = std::min(width, stride - bundle % n_across * width);
      for (std::size_t i = 0; i < length; ++i)
        for (std::size_t k = 0; k < n; ++k)
          lines[(i + reach) * width + k] = first[i * stride + k] / mass;
      for (std::size_t i = 0; i < reach * width; ++i) {
        lines[reach * width - 1 - i] = lines[(reach + 1) * width - 1 - i];
        lines[(reach + length) * width + i] = lines[(reach + length - 1) * width + i];
      }
      std::fill(sums.begin(), sums.end(), 0);
      for (std::size_t t = 0; t < kernel.size(); ++t)
        for (std::size_t i = 0; i < sums.size(); ++i)
          sums[i] += kernel[t] * lines[i + t * width];
      for (std::size_t i = 0; i < length; ++i)
        for (std::size_t k = 0; k < n; ++k)
          first[i * stride + k] = sums[i * width + k];
    }
  };
  parallel_for(frame.count() / (length * stride) * n_across, bundles_per_task, blur_bundles);
}

} // namespace

void gaussian_blur(const GridFrame &frame, const Vec3 &deviations, std::vector<float> &values) {
  for (unsigned int axis = 0; axis < frame.dim; ++axis)
    blur_along(frame, axis, deviations[axis], values);
}

} // namespace ibim::internal
