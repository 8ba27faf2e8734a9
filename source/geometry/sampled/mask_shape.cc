#include "geometry/sampled/mask_shape.h"

#include <ibim/base/exceptions.h>

#include "base/append.h"
#include "base/text.h"
#include "geometry/grid_search.h"
#include "geometry/sampled/mask_smoothing.h"
#include "geometry/sampled/mask_volumes.h"
#include "geometry/sampled/sample_block.h"
#include "geometry/sampled/spline_shape.h"

#include <optional>

namespace ibim::internal {
namespace {

/// At the peak: the mask, the filter's marks and shares, and three numbers of four bytes.
constexpr double mask_bytes_per_sample = 15;

/// A cap lies half a step beyond the last samples, and may bulge. The domain reaches this far.
constexpr double cap_margin = 2;

/// Stands for NaN in a mask until clear_missing() is called.
constexpr std::uint8_t missing = 2;

/// Puts the missing samples outside. Returns one of them that is next to the inside, if any is.
std::optional<std::size_t> clear_missing(Mask &mask) {
  std::optional<std::size_t> found;
  for (std::size_t i = 0; i < mask.values.size(); ++i)
    if (mask.values[i] == missing) {
      mask.values[i] = 0;
      mask.for_each_neighbor(i, [&](const GridNeighbor &next) {
        found = !found && mask.values[next.sample] == 1 ? i : found;
      });
    }
  return found;
}

Block with_mask_margins(Block block, const GridFrame &frame) {
  const Vec3 margins = mask_margins(frame);
  for (unsigned int axis = 0; axis < frame.dim; ++axis) {
    block.lower[axis] -= std::ceil(margins[axis]);
    block.upper[axis] += std::ceil(margins[axis]);
  }
  return block;
}

/// The part of a block in which volumes count, in its own indices. An open mask goes on beyond the
/// samples, and that part is left out.
Block counted_part(const Block &block, const GridFrame &samples, const Border border) {
  Block part{{}, block.extent()};
  for (unsigned int axis = 0; axis < samples.dim && border == Border::open; ++axis) {
    part.lower[axis] = std::max(-block.lower[axis], 0.);
    part.upper[axis] = std::min(block.upper[axis], samples.size[axis] - 1.) - block.lower[axis];
  }
  return part;
}

} // namespace

std::shared_ptr<const Shape> mask_shape(const SampleView &samples, const ValueRange inside,
                                        const Border border, std::vector<std::string> warnings) {
  const Sides sides(samples, [&](double *values, const std::size_t n) {
    std::transform(values, values + n, values,
                   [&](const double value) { return inside.contains(value) ? -1 : 0; });
  });
  if (sides.below.lower[0] == infinity)
    return nullptr;
  if (sides.above.lower[0] == infinity && border == Border::open)
    throw InvalidInput("The mask fills all the samples, so it has no boundary between them. Close "
                       "it at the border.");
  const Block block = with_mask_margins(sides.below, samples);
  Mask mask{frame_of_block(samples, block)};
  require_memory_for_data("The smoothing of the mask",
                          mask_bytes_per_sample *
                              static_cast<double>(SplineField<float>::capacity(mask)));
  const Transform to_mask = [&](double *values, const std::size_t n) {
    std::transform(values, values + n, values, [&](const double value) {
      return std::isnan(value) ? missing : inside.contains(value) ? 1 : 0;
    });
  };
  copy_block(samples, block, to_mask, border == Border::open, mask);
  const auto place = [&](const std::size_t i) { return point_text(mask.position(i), mask.dim); };

  if (const std::optional<std::size_t> gap = clear_missing(mask))
    warnings.push_back(concat("Samples that are NaN or invalid touch the mask, as at ", place(*gap),
                              ". They are taken to be outside it."));
  const std::vector<std::size_t> flipped = flip_lone_samples(mask);
  if (!flipped.empty())
    warnings.push_back(concat("Specks or holes of a single voxel are not resolved, and were left "
                              "out: ",
                              flipped.size(), ", the first at ", place(flipped[0]), "."));

  auto [level_set, description] = smooth_mask(mask);
  Grid<float> coefficients{mask};
  reserve_large(coefficients.values, SplineField<float>::capacity(mask));
  coefficients.values = level_set.values;
  const auto spline = std::make_shared<SplineField<float>>(std::move(coefficients));
  const std::vector<std::string> losses =
      keep_volumes(mask, flipped, counted_part(block, samples, border), level_set, *spline);
  warnings.push_back(
      description + (losses.empty() ? " Each piece of more than one voxel keeps its volume." : ""));
  append(warnings, losses);

  const bool is_capped = border == Border::close && sides.n_below > 0;
  if (is_capped)
    warnings.emplace_back("The mask touches the border of the samples, and is closed there.");
  return spline_shape(spline, crossings_of(level_set), mask.spacing(),
                      samples.domain(is_capped ? cap_margin : 0), std::move(warnings));
}

} // namespace ibim::internal
