#include "geometry/sampled/mask_smoothing.h"

#include "base/machine.h"
#include "base/text.h"

#include <numeric>

namespace ibim::internal {
namespace {

/// The Gaussians' deviations in samples. The wide one flattens the steps on a ball of radius 20,
/// and the narrow one keeps a wall of one voxel.
constexpr double wide = 1.8;
constexpr double narrow = 0.7;

/// A sample that the wide filter leaves this far on the wrong side of 1/2 is on a thin feature.
constexpr double lost_depth = 0.12;

/// Thick slices make wide terraces, so the filter spans more of the samples that are close.
Vec3 wide_deviations(const GridFrame &frame) {
  Vec3 deviations{};
  for (unsigned int axis = 0; axis < frame.dim; ++axis)
    deviations[axis] =
        wide * std::clamp(std::sqrt(frame.spacing() / norm(frame.steps[axis])), 0.5, 2.);
  return deviations;
}

/// Convolves with a Gaussian along one axis, in place. Beyond the grid are zeros.
void blur_along(const GridFrame &frame, const unsigned int axis, const double deviation,
                std::vector<float> &values) {
  const auto reach = static_cast<std::size_t>(std::ceil(4 * deviation));
  std::vector<float> kernel(2 * reach + 1);
  for (std::size_t t = 0; t < kernel.size(); ++t)
    kernel[t] = std::exp(-0.5 * std::pow((static_cast<double>(t) - reach) / deviation, 2));
  const float mass = std::accumulate(kernel.begin(), kernel.end(), 0.F);

  // Each task is a bundle of lines that lie side by side in memory.
  const std::size_t length = frame.size[axis];
  const std::size_t stride = frame.strides()[axis];
  const std::size_t width = std::min<std::size_t>(stride, 16);
  const std::size_t n_across = (stride + width - 1) / width;
  parallel_for(frame.count() / (length * stride) * n_across, 64,
               [&](const std::size_t begin, const std::size_t end) {
                 std::vector<float> lines((length + 2 * reach) * width);
                 std::vector<float> sums(length * width);
                 for (std::size_t task = begin; task < end; ++task) {
                   float *const first =
                       &values[task / n_across * length * stride + task % n_across * width];
                   const std::size_t n = std::min(width, stride - task % n_across * width);
                   for (std::size_t i = 0; i < length; ++i)
                     for (std::size_t k = 0; k < n; ++k)
                       lines[(i + reach) * width + k] = first[i * stride + k] / mass;
                   std::fill(sums.begin(), sums.end(), 0);
                   for (std::size_t t = 0; t < kernel.size(); ++t)
                     for (std::size_t i = 0; i < sums.size(); ++i)
                       sums[i] += kernel[t] * lines[i + t * width];
                   for (std::size_t i = 0; i < length; ++i)
                     for (std::size_t k = 0; k < n; ++k)
                       first[i * stride + k] = sums[i * width + k];
                 }
               });
}

class Smoother {
public:
  explicit Smoother(Grid<float> &grid)
      : frame(grid), mask(grid.values.begin(), grid.values.end()), field(grid.values),
        work(field.size()) {
    blur(wide_deviations(frame), field);
    add_residual(wide_deviations(frame), {});
  }

  /// Returns whether there were any.
  bool restore_thin_features() {
    parallel_each(field.size(), [&](const std::size_t i) {
      work[i] = depth_on_wrong_side(i) > lost_depth ? 1 : 0;
    });
    if (std::find(work.begin(), work.end(), 1) == work.end())
      return false;
    // The narrow filter's share is near one within two samples of those, and fades beyond.
    blur({{1.2, 1.2, 1.2}}, work);
    std::vector<std::uint8_t> shares(field.size());
    parallel_each(field.size(), [&](const std::size_t i) {
      shares[i] = static_cast<std::uint8_t>(255 * std::tanh(10 * work[i]));
    });
    for (unsigned int pass = 0; pass < 3; ++pass)
      add_residual({{narrow, narrow, narrow}}, shares);
    return true;
  }

  /// The level near 1/2 above which there is as much volume as the mask has.
  float level_of_equal_volume() const {
    // Each sample counts for the share of its cell that the field's slope puts above the level.
    constexpr float most_shift = 0.15;
    std::vector<std::array<float, 2>> near;
    auto wanted = static_cast<double>(std::count(mask.begin(), mask.end(), 1));
    const std::size_t margin = frame.strides()[frame.dim - 1];
    for (std::size_t i = margin; i + margin < field.size(); ++i) {
      float square = 1e-12;
      for (unsigned int axis = 0; axis < frame.dim && std::abs(field[i] - 0.5F) < 0.45F; ++axis)
        square +=
            std::pow(field[i + frame.strides()[axis]] - field[i - frame.strides()[axis]], 2) / 4;
      if (std::abs(field[i] - 0.5F) < 0.45F)
        near.push_back({field[i], 1 / std::sqrt(square)});
      else if (field[i] > 0.5)
        --wanted;
    }
    float level = 0.5;
    for (float step = most_shift / 2; step > 1e-5; step /= 2) {
      double volume = 0;
      for (const auto &[value, run] : near)
        volume += std::clamp(0.5F + (value - level) * run, 0.F, 1.F);
      level += volume > wanted ? step : -step;
    }
    return level;
  }

  std::size_t count_lost() const {
    std::size_t count = 0;
    for (std::size_t i = 0; i < field.size(); ++i)
      count += depth_on_wrong_side(i) > lost_depth ? 1 : 0;
    return count;
  }

private:
  float depth_on_wrong_side(const std::size_t i) const {
    return mask[i] != 0 ? 0.5F - field[i] : field[i] - 0.5F;
  }

  void blur(const Vec3 &deviations, std::vector<float> &values) const {
    for (unsigned int axis = 0; axis < frame.dim; ++axis)
      blur_along(frame, axis, deviations[axis], values);
  }

  /// Adds the blur of what the field lacks of the mask, or of so many 255ths of that.
  void add_residual(const Vec3 &deviations, const std::vector<std::uint8_t> &shares) {
    parallel_each(field.size(), [&](const std::size_t i) {
      work[i] = (mask[i] - field[i]) * (shares.empty() ? 1 : shares[i] / 255.F);
    });
    blur(deviations, work);
    parallel_each(field.size(), [&](const std::size_t i) { field[i] += work[i]; });
  }

  const GridFrame frame;
  const std::vector<std::uint8_t> mask;
  std::vector<float> &field;
  std::vector<float> work;
};

} // namespace

Vec3 mask_margins(const GridFrame &frame) {
  return 4 * wide_deviations(frame) + Vec3{{2, 2, 2}};
}

std::string smooth_mask(Grid<float> &mask) {
  Smoother smoother(mask);
  const bool has_thin_features = smoother.restore_thin_features();
  const std::size_t n_lost = smoother.count_lost();
  const float level = smoother.level_of_equal_volume();
  for (float &value : mask.values)
    value = level - value;

  const Vec3 deviations = wide_deviations(mask);
  std::string widths;
  for (unsigned int axis = 0; axis < mask.dim; ++axis)
    widths += (axis > 0 ? " x " : "") + rounded(deviations[axis] * norm(mask.steps[axis]));
  return concat(
      "The mask was smoothed, keeping its volume, by a Gaussian of deviation ", widths,
      " with a correction for shrinkage",
      has_thin_features ? concat(", and by one of ", narrow, " voxels at thin features") : "", ".",
      n_lost > 0 ? concat(" Specks and holes of ", n_lost, " voxels in all are not resolved.")
                 : "");
}

} // namespace ibim::internal
