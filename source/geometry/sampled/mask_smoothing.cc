#include "geometry/sampled/mask_smoothing.h"

#include "base/machine.h"
#include "base/text.h"
#include "geometry/sampled/gaussian_blur.h"

namespace ibim::internal {
namespace {

/// The Gaussians' deviations in samples. The wide one flattens the steps on a ball of radius 20,
/// and the narrow one keeps a wall of one voxel.
constexpr double wide_deviation = 1.8;
constexpr double narrow_deviation = 0.7;

/// On thick slices the wide deviation changes by at most this factor.
constexpr double largest_stretch = 2;

/// Each pass of the narrow filter restores 18% of what is missing of the finest pattern, walls and
/// gaps of one voxel in turn. More passes bring back the steps too.
constexpr unsigned int n_narrow_passes = 3;

/// A filtered value is clearly on one side if it is this far from 1/2. That is 0.4 voxels from a
/// flat boundary, further than its steps leave any voxel on the wrong side.
constexpr float clear_margin = 0.12;

/// The narrow filter's share is tanh(`share_gain` times the marks of fine features, blurred by
/// `share_deviation`). That is near one within two samples of a line of marks, and fades beyond.
constexpr double share_deviation = 1.2;
constexpr float share_gain = 10;

/// The mean over the faces of thin features fades where there are fewer of them to a sample than
/// this, some two samples away.
constexpr float least_face_density = 0.01;

/// Thick slices make wide terraces, so the filter spans more of the samples that are close.
Vec3 wide_deviations(const GridFrame &frame) {
  Vec3 deviations{};
  for (unsigned int axis = 0; axis < frame.dim; ++axis)
    deviations[axis] =
        wide_deviation * std::clamp(std::sqrt(frame.spacing() / norm(frame.steps[axis])),
                                    1 / largest_stretch, largest_stretch);
  return deviations;
}

/// Makes a field that is about one inside a mask, zero outside, and 1/2 on its boundary.
class MaskFilter {
public:
  explicit MaskFilter(const Mask &mask)
      : mask(mask), field(large_vector<float>(mask.count())),
        work(large_vector<float>(mask.count())) {
    // The first pass gives G, and the second adds G (1 - G).
    for (unsigned int pass = 0; pass < 2; ++pass)
      add_residual(wide_deviations(mask));
  }

  /// Returns whether there were any.
  bool restore_fine_features() {
    marks.resize(field.size());
    parallel_each(field.size(), [&](const std::size_t i) { marks[i] = mark_of(i); });
    if (std::all_of(marks.begin(), marks.end(), [](const Mark mark) { return mark == Mark::kept; }))
      return false;
    parallel_each(field.size(),
                  [&](const std::size_t i) { work[i] = marks[i] == Mark::kept ? 0 : 1; });
    blur(share_deviation, work);
    shares.resize(field.size());
    parallel_each(field.size(), [&](const std::size_t i) {
      if (work[i] > 0)
        shares[i] = static_cast<std::uint8_t>(whole_share * std::tanh(share_gain * work[i]));
    });
    for (unsigned int pass = 0; pass < n_narrow_passes; ++pass)
      add_residual({{narrow_deviation, narrow_deviation, narrow_deviation}});
    if (std::find(marks.begin(), marks.end(), Mark::thin) != marks.end())
      level_thin_features();
    return true;
  }

  std::vector<float> level_set() && {
    parallel_each(field.size(), [&](const std::size_t i) { field[i] = 0.5F - field[i]; });
    return std::move(field);
  }

private:
  /// What the wide filter makes of a sample.
  enum class Mark : std::uint8_t {
    kept,
    sharp, ///< It is clearly on the wrong side, as at a corner.
    thin   ///< It is on a feature, or in a gap, that is nowhere near clearly on the right side.
  };

  static constexpr float whole_share = std::numeric_limits<std::uint8_t>::max();

  /// The weight of a correction at a sample. Until fine features are looked for, it is one.
  float share(const std::size_t i) const { return shares.empty() ? 1 : shares[i] / whole_share; }

  /// How far the field is on the side of 1/2 that the mask asks for.
  float margin(const std::size_t i) const {
    return mask.values[i] != 0 ? field[i] - 0.5F : 0.5F - field[i];
  }

  /// Whether so many steps uphill, over samples like this one, reach one clearly on the right side.
  bool is_held(const std::size_t i, const unsigned int n_steps) const {
    std::size_t reached = i;
    for (unsigned int step = 0; step < n_steps && margin(reached) <= clear_margin; ++step)
      mask.for_each_touching(reached, [&](const std::size_t other) {
        if (mask.values[other] == mask.values[i] && margin(other) > margin(reached))
          reached = other;
      });
    return margin(reached) > clear_margin;
  }

  /// On a thick body each sample is held within two steps, even at a bump or on thick slices. One
  /// that takes two is thin only as the root of a feature, which would else come off the body.
  Mark mark_of(const std::size_t i) const {
    if (!is_held(i, 1)) {
      bool is_thin = !is_held(i, 2);
      mask.for_each_touching(i, [&](const std::size_t other) {
        is_thin = is_thin || (mask.values[other] == mask.values[i] && !is_held(other, 2));
      });
      if (is_thin)
        return Mark::thin;
    }
    return margin(i) < -clear_margin ? Mark::sharp : Mark::kept;
  }

  void blur(const double deviation, std::vector<float> &values) const {
    gaussian_blur(mask, {{deviation, deviation, deviation}}, values);
  }

  /// Adds the blur of what the field lacks of the mask: a step of van Cittert's deconvolution.
  void add_residual(const Vec3 &deviations) {
    parallel_each(field.size(),
                  [&](const std::size_t i) { work[i] = share(i) * (mask.values[i] - field[i]); });
    gaussian_blur(mask, deviations, work);
    parallel_each(field.size(), [&](const std::size_t i) { field[i] += work[i]; });
  }

  /// A blurred line is fainter than a blurred wall, so no one level suits both. This adds what the
  /// field lacks of 1/2 on the faces nearby, on average, which gives each about its own width.
  void level_thin_features() {
    std::vector<float> density = large_vector<float>(field.size());
    parallel_each(field.size(), [&](const std::size_t i) {
      work[i] = 0;
      if (marks[i] == Mark::thin)
        mask.for_each_neighbor(i, [&](const GridNeighbor &next) {
          if (mask.values[next.sample] != mask.values[i]) {
            work[i] += (1 - field[i] - field[next.sample]) / 2;
            ++density[i];
          }
        });
    });
    blur(narrow_deviation, work);
    blur(narrow_deviation, density);
    parallel_each(field.size(), [&](const std::size_t i) {
      field[i] += work[i] / (density[i] + least_face_density);
    });
  }

  const Mask &mask;
  std::vector<float> field;
  std::vector<float> work;
  std::vector<Mark> marks;
  std::vector<std::uint8_t> shares;
};

} // namespace

Vec3 mask_margins(const GridFrame &frame) {
  // The spline's end conditions take two more.
  return gaussian_blur_reach * wide_deviations(frame) + Vec3{{2, 2, 2}};
}

SmoothedMask smooth_mask(const Mask &mask) {
  MaskFilter filter(mask);
  const bool has_thin_features = filter.restore_fine_features();

  const Vec3 deviations = wide_deviations(mask);
  std::string widths;
  for (unsigned int axis = 0; axis < mask.dim; ++axis)
    widths += (axis > 0 ? " x " : "") + rounded(deviations[axis] * norm(mask.steps[axis]));
  return {{mask, std::move(filter).level_set()},
          concat("The mask was smoothed by a Gaussian of deviation ", widths,
                 " with a correction for shrinkage",
                 has_thin_features
                     ? concat(", and by one of ", narrow_deviation, " voxels at thin features")
                     : "",
                 ".")};
}

} // namespace ibim::internal
