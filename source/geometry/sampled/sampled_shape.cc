#include "geometry/sampled/sampled_shape.h"

#include <ibim/base/exceptions.h>

#include "base/text.h"
#include "geometry/grid_search.h"
#include "geometry/sampled/capping/capped_shape.h"
#include "geometry/sampled/mask_shape.h"
#include "geometry/sampled/narrow_band.h"
#include "geometry/sampled/sample_block.h"
#include "geometry/sampled/specks.h"
#include "geometry/sampled/spline_field.h"
#include "geometry/sampled/spline_shape.h"

#include <iomanip>

namespace ibim::internal {
namespace {

/// Whole numbers with no more distinct values than this are labels. A function that took so few
/// would be too coarse for a spline.
constexpr std::size_t few_values = 8;

/// More whole numbers are still taken for labels unless some are below this, as in a CT scan.
/// Segmentations use -1 for the samples that have no label.
constexpr double least_label = -1;

/// So many samples are kept on each side of the level. The effect of a spline's end conditions
/// falls by 0.43 with each, to 4e-5 of their own error.
constexpr double spline_margin = 12;

/// A coefficient in double precision, and the lists that continue_band() keeps.
constexpr double spline_bytes_per_sample = 10;

/// A level that comes within this share of a step of a wall may pass it between two samples.
constexpr double grazing_share = 0.25;

/// Whether the inside may reach a wall of a grid, whose level has these crossings.
template <typename Number>
bool reaches_wall(const Grid<Number> &grid, const std::vector<Vec3> &crossings) {
  const Domain inner = grid.domain(-grazing_share);
  return grid.values[0] < 0 ||
         !std::all_of(crossings.begin(), crossings.end(),
                      [&](const Vec3 &crossing) { return inner.contains(crossing); });
}

/// A copy of the samples in which each speck has the sign of what is around it.
template <typename Number>
Grid<float> without_specks(const Grid<Number> &grid, const Specks &specks) {
  Grid<float> copy{grid};
  copy.values.assign(grid.values.begin(), grid.values.end());
  for (std::size_t i = 0; i < copy.values.size(); ++i)
    if (specks.is_in_one[i])
      copy.values[i] = copy.values[i] < 0 ? 0 : -std::numeric_limits<float>::min();
  return copy;
}

template <typename Number>
std::shared_ptr<const Shape> zero_set_of(Grid<Number> grid, const Domain &domain,
                                         const Border border, std::vector<std::string> warnings) {
  const double spacing = grid.spacing();
  const Specks specks = find_specks(grid);
  if (specks.count > 0)
    warnings.push_back(
        concat("Specks or holes no larger than a voxel are not resolved, and were left out: ",
               specks.count, ", the first at ", point_text(specks.first, grid.dim), "."));
  const std::vector<Vec3> crossings = crossings_of(grid, specks.is_in_one);
  const bool is_capped = border == Border::close && reaches_wall(grid, crossings);
  Grid<float> samples = is_capped ? without_specks(grid, specks) : Grid<float>();
  const auto spline = std::make_shared<SplineField<Number>>(std::move(grid));
  const std::shared_ptr<const Shape> level =
      spline_shape(spline, crossings, spacing, domain, std::move(warnings));
  return is_capped ? capped_shape(spline, std::move(samples), level->findings) : level;
}

/// Says which side of a level was chosen, and why.
std::string side_warning(const bool is_below, const std::string &level, const char *const reason) {
  return concat("The samples ", is_below ? "below " : "above ", level,
                " are taken to be inside, since ", reason,
                ". If that is wrong, name the side (on the command line, with --inside-values).");
}

/// The samples that a spline needs: those around the level, or all if it may have caps.
Block block_for_spline(const SampleView &samples, const Sides &sides, const Border border) {
  const double margin = border == Border::close ? infinity : spline_margin;
  // The level is where the two sides' blocks meet.
  Block block{{}, {}};
  for (unsigned int axis = 0; axis < samples.dim; ++axis) {
    block.lower[axis] =
        std::max(std::max(sides.below.lower[axis], sides.above.lower[axis]) - margin, 0.);
    block.upper[axis] =
        std::min(std::min(sides.below.upper[axis], sides.above.upper[axis]) + margin,
                 samples.size[axis] - 1.);
    if (!(block.lower[axis] < block.upper[axis]))
      throw InvalidInput("The samples are NaN all along the level. Give values on it too.");
  }
  return block;
}

template <typename Number>
std::shared_ptr<const Shape> level_shape(const SampleView &samples, const Census &census,
                                         const Sides &sides, const Transform &to_heights,
                                         std::optional<InsideValues> inside, const Border border) {
  const Block block = block_for_spline(samples, sides, border);
  Grid<Number> grid{frame_of_block(samples, block)};
  const std::size_t capacity = SplineField<Number>::capacity(grid);
  const double bytes_per_sample =
      spline_bytes_per_sample + (border == Border::close ? sizeof(float) : 0);
  require_memory_for_data("The spline through the samples",
                          bytes_per_sample * static_cast<double>(capacity));
  reserve_large(grid.values, capacity);
  copy_block(samples, block, to_heights, false, grid);
  continue_band(grid, !census.are_integers);

  std::vector<std::string> warnings;
  if (!inside) {
    SampleView filled{grid, [&](const std::size_t first, const std::size_t n, double *values) {
                        std::copy_n(&grid.values[first], n, values);
                      }};
    const Sides known = sides.n_unknown > 0 ? Sides(filled, [](double *, std::size_t) {}) : sides;
    inside = known.n_above >= known.n_below ? InsideValues::below : InsideValues::above;
    if (border == Border::close && known.n_above > 0 && known.n_below > 0)
      warnings.push_back(
          side_warning(inside == InsideValues::below, "the level", "they hold less of the border"));
  }
  if (inside == InsideValues::above)
    std::transform(grid.values.begin(), grid.values.end(), grid.values.begin(), std::negate<>());
  return zero_set_of(std::move(grid), samples.domain(), border, std::move(warnings));
}

std::string list_of(const Census &census) {
  constexpr std::size_t most_shown = 40; // Two lines of a message.
  if (census.least > census.greatest)
    return "are not finite";
  if (!census.are_listed || census.distinct.size() > most_shown)
    return concat("run from ", census.least, " to ", census.greatest);
  std::string list;
  for (const double value : census.distinct)
    list += concat(list.empty() ? "are " : ", ",
                   std::setprecision(std::numeric_limits<double>::digits10), value);
  return list;
}

/// The samples on one side of a level, as a mask.
std::shared_ptr<const Shape> side_as_mask(const SampleView &samples, const Census &census,
                                          const Sides &sides, const double level,
                                          std::optional<InsideValues> inside, const Border border) {
  std::vector<std::string> warnings;
  const auto take = [&](const bool is_below, const char *const doubt) {
    inside = is_below ? InsideValues::below : InsideValues::above;
    if (doubt != nullptr)
      warnings.push_back(side_warning(is_below, concat(level), doubt));
  };
  if (!inside && (census.least == 0 || census.greatest == 0)) {
    // Zero is the background, even if a tight crop leaves little of it.
    const bool is_zero_below = census.least == 0;
    if ((is_zero_below ? sides.n_below : sides.n_above) + sides.n_unknown > 0)
      take(!is_zero_below, nullptr);
    else
      take(is_zero_below, "the others fill the whole border and enclose the zeros");
  } else if (!inside)
    take(sides.n_above > sides.n_below,
         sides.n_above > 0 && sides.n_below > 0 ? "they hold less of the border" : nullptr);
  const ValueRange range = inside == InsideValues::below
                               ? ValueRange{-infinity, std::nextafter(level, -infinity)}
                               : ValueRange{level, infinity};
  return mask_shape(samples, range, border, std::move(warnings));
}

} // namespace

std::shared_ptr<const Shape> level_of(const SampleView &samples,
                                      const std::optional<double> given_level,
                                      const std::optional<InsideValues> inside,
                                      const std::optional<Border> border) {
  samples.domain(); // Refuses a grid that is flat.
  const Census census(samples);
  if (census.least > census.greatest)
    throw InvalidInput("No sample is a finite number. Give values around the level.");
  // Some programs write NaN for a mask's background.
  if (census.least == census.greatest && census.least != 0 && census.has_nan && !given_level &&
      !inside)
    return label_of(samples, census.least, border.value_or(Border::close));
  const bool are_labels = census.are_listed && census.distinct.size() <= few_values;
  const bool is_mask = are_labels && census.distinct.size() == 2;
  if (!given_level && census.distinct.size() > 2 && census.are_integers &&
      (are_labels || census.least >= least_label))
    throw InvalidInput(
        concat("The samples are whole numbers, and ", list_of(census),
               ". Choose a label (on the command line, with --label), or a level (with --iso)."));
  const double level = given_level.value_or(is_mask ? (census.least + census.greatest) / 2 : 0);
  if (!(census.least < level && level < census.greatest))
    throw InvalidInput(concat("The samples do not cross the level ", level, ": they run from ",
                              census.least, " to ", census.greatest,
                              ". Give a level between these (on the command line, with --iso)."));

  std::pair range = census.range_without_fill();
  if (are_labels || !(range.first < level && level < range.second))
    range = {census.least, census.greatest};
  const double scale = 1 / std::min(range.second - level, level - range.first);
  const Transform to_heights = [&](double *values, const std::size_t n) {
    std::transform(values, values + n, values, [&](const double value) {
      const bool is_fill = std::isfinite(value) && (value < range.first || value > range.second);
      return is_fill ? not_a_number : scale * (value - level);
    });
  };
  const Sides sides(samples, to_heights);
  if (are_labels)
    return side_as_mask(samples, census, sides, level, inside, border.value_or(Border::close));
  const auto make = samples.is_double ? level_shape<double> : level_shape<float>;
  return make(samples, census, sides, to_heights, inside, border.value_or(Border::open));
}

std::shared_ptr<const Shape> label_of(const SampleView &samples, const double label,
                                      const Border border) {
  samples.domain(); // Refuses a grid that is flat.
  const Census census(samples);
  // On a function's samples a value that happens to occur is no label.
  if (census.are_listed || census.are_integers)
    if (std::shared_ptr<const Shape> shape = mask_shape(samples, {label, label}, border))
      return shape;
  throw InvalidInput(concat("The samples have no label ", label, ": they ", list_of(census),
                            ". Choose one of their values, or for a function a level."));
}

std::shared_ptr<const Shape> samples_above(const SampleView &samples, const double threshold,
                                           const Border border) {
  samples.domain(); // Refuses a grid that is flat.
  const ValueRange above{std::nextafter(threshold, infinity), infinity};
  if (std::shared_ptr<const Shape> shape = mask_shape(samples, above, border))
    return shape;
  throw InvalidInput(concat("No sample is above ", threshold, ": they ", list_of(Census(samples)),
                            ". Give a lower threshold."));
}

} // namespace ibim::internal
