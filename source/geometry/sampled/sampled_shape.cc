#include "geometry/sampled/sampled_shape.h"

#include <ibim/base/exceptions.h>

#include "base/machine.h"
#include "base/text.h"
#include "geometry/grid_search.h"
#include "geometry/sampled/mask_smoothing.h"
#include "geometry/sampled/narrow_band.h"
#include "geometry/sampled/sample_census.h"
#include "geometry/sampled/specks.h"
#include "geometry/sampled/spline_field.h"
#include "geometry/zero_set.h"

#include <iomanip>

namespace ibim::internal {
namespace {

using Transform = std::function<void(double *, std::size_t)>;

/// Samples with no more distinct values than this are labels, and no function's.
constexpr std::size_t few_values = 8;

/// A spline feels where its samples end by 0.43 to the power of this, times its own error.
constexpr double spline_margin = 12;

/// The transformed samples in a block, with zeros where that is beyond the grid.
template <typename Number>
Grid<Number> copy_block(const SampleView &samples, const Block &block, const Transform &transform) {
  Grid<Number> grid{samples};
  for (unsigned int axis = 0; axis < samples.dim; ++axis) {
    grid.size[axis] = static_cast<std::size_t>(block.extent()[axis]) + 1;
    grid.origin = grid.origin + block.lower[axis] * samples.steps[axis];
  }
  // A mask's smoothing needs more than its spline.
  const std::size_t capacity = SplineField<Number>::capacity(grid);
  require_memory_for_data("The spline through the samples", 10 * static_cast<double>(capacity));
  reserve_large(grid.values, capacity);
  grid.values.resize(grid.count());

  const auto skipped = static_cast<std::size_t>(std::max(-block.lower[0], 0.));
  const auto first = static_cast<std::size_t>(std::max(block.lower[0], 0.));
  const std::size_t n = std::min(grid.size[0] - skipped, samples.size[0] - first);
  parallel_for(
      grid.count() / grid.size[0], 256, [&](const std::size_t begin, const std::size_t end) {
        std::vector<double> row(n);
        for (std::size_t number = begin; number < end; ++number) {
          // A negative index wraps round, and is then beyond the grid too.
          const std::size_t j = number % grid.size[1] + static_cast<std::ptrdiff_t>(block.lower[1]);
          const std::size_t k = number / grid.size[1] + static_cast<std::ptrdiff_t>(block.lower[2]);
          if (j < samples.size[1] && k < samples.size[2]) {
            samples.read((k * samples.size[1] + j) * samples.size[0] + first, n, row.data());
            transform(row.data(), n);
            std::copy(row.begin(), row.end(), &grid.values[number * grid.size[0] + skipped]);
          }
        }
      });
  return grid;
}

template <typename Number>
std::shared_ptr<const Shape> zero_set_of(Grid<Number> grid, const Domain &domain,
                                         std::vector<std::string> warnings) {
  const double spacing = grid.spacing();
  const Specks specks = find_specks(grid);
  if (specks.count > 0)
    warnings.push_back(
        concat("Specks or holes no larger than a voxel are not resolved, and were left out: ",
               specks.count, ", the first at ", point_text(specks.first, grid.dim), "."));
  const std::vector<Vec3> crossings = crossings_of(grid, specks.is_in_one);
  const auto field = std::make_shared<SplineField<Number>>(std::move(grid));
  const auto shape = std::make_shared<ZeroSet>(
      field, domain, Findings{seeds_near(*field, crossings, spacing, domain), std::move(warnings)},
      spacing);
  const std::vector<Seed> &seeds = shape->findings.seeds;
  if (seeds.empty())
    throw InvalidInput("All that the samples hold is smaller than a voxel, or they only touch the "
                       "level. Give finer samples, or another level.");

  const auto is_sharp = [&](const Seed &seed) {
    return shape->sharpest_curvature(seed.foot) * spacing > 2;
  };
  if (const auto sharp = std::find_if(seeds.begin(), seeds.end(), is_sharp); sharp != seeds.end())
    shape->findings.warnings.push_back(
        concat("Bends sharper than a voxel are not resolved by the samples. They are about ",
               rounded(100. * std::count_if(sharp, seeds.end(), is_sharp) / seeds.size()),
               "% of the shape, as near ", point_text(sharp->foot.point, domain.dim), "."));
  return shape;
}

/// @param to_mask Turns values into 1 inside and 0 outside.
std::shared_ptr<const Shape> mask_shape(const SampleView &samples, const Transform &to_mask) {
  const Sides sides(samples, [&](double *values, const std::size_t n) {
    to_mask(values, n);
    std::transform(values, values + n, values, std::negate<>());
  });
  Block block = sides.below;
  if (block.lower[0] == infinity)
    throw InvalidInput("No sample has that label. Choose another.");
  const Vec3 margins = mask_margins(samples);
  for (unsigned int axis = 0; axis < samples.dim; ++axis) {
    block.lower[axis] -= std::ceil(margins[axis]);
    block.upper[axis] += std::ceil(margins[axis]);
  }
  Grid<float> grid = copy_block<float>(samples, block, to_mask);
  std::vector<std::string> warnings{smooth_mask(grid)};
  if (sides.n_below > 0)
    warnings.emplace_back("The mask touches the border of the samples, and is closed there.");
  return zero_set_of(std::move(grid), samples.domain(sides.n_below > 0 ? 2 : 0), warnings);
}

template <typename Number>
std::shared_ptr<const Shape> level_shape(const SampleView &samples, const Census &census,
                                         const Sides &sides, const Transform &to_heights,
                                         std::optional<InsideValues> inside) {
  // The level is where the two sides' blocks meet.
  Block block{{}, {}};
  for (unsigned int axis = 0; axis < samples.dim; ++axis) {
    block.lower[axis] =
        std::max(std::max(sides.below.lower[axis], sides.above.lower[axis]) - spline_margin, 0.);
    block.upper[axis] =
        std::min(std::min(sides.below.upper[axis], sides.above.upper[axis]) + spline_margin,
                 samples.size[axis] - 1.);
    if (block.lower[axis] >= block.upper[axis])
      throw InvalidInput("The samples are NaN all along the level. Give values on it too.");
  }
  Grid<Number> grid = copy_block<Number>(samples, block, to_heights);
  continue_band(grid, !census.are_integers);

  if (!inside) {
    SampleView filled{grid, [&](const std::size_t first, const std::size_t n, double *values) {
                        std::copy_n(&grid.values[first], n, values);
                      }};
    const Sides known = sides.n_unknown > 0 ? Sides(filled, [](double *, std::size_t) {}) : sides;
    inside = known.n_above >= known.n_below ? InsideValues::below : InsideValues::above;
  }
  if (inside == InsideValues::above)
    std::transform(grid.values.begin(), grid.values.end(), grid.values.begin(), std::negate<>());
  return zero_set_of(std::move(grid), samples.domain(), {});
}

std::string list_of(const Census &census) {
  constexpr std::size_t most_shown = 40;
  if (!census.are_listed || census.distinct.size() > most_shown)
    return concat("run from ", census.least, " to ", census.greatest);
  std::string list;
  for (const double value : census.distinct)
    list += concat(list.empty() ? "are " : ", ", std::setprecision(15), value);
  return list;
}

} // namespace

std::shared_ptr<const Shape> level_of(const SampleView &samples,
                                      const std::optional<double> given_level,
                                      const std::optional<InsideValues> inside) {
  samples.domain(); // Refuses a grid that is flat.
  const Census census(samples);
  if (census.least > census.greatest)
    throw InvalidInput("No sample is a finite number. Give values around the level.");
  const bool are_labels = census.are_listed && census.distinct.size() <= few_values;
  const bool is_mask = are_labels && census.distinct.size() == 2;
  if (!given_level && census.distinct.size() > 2 && census.are_integers &&
      (are_labels || census.least >= -1))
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
  if (!are_labels)
    return samples.is_double ? level_shape<double>(samples, census, sides, to_heights, inside)
                             : level_shape<float>(samples, census, sides, to_heights, inside);

  const bool is_below = inside ? inside == InsideValues::below : sides.n_above > sides.n_below;
  return mask_shape(samples, [&](double *values, const std::size_t n) {
    std::transform(values, values + n, values, [&](const double value) {
      return (is_below ? value < level : value >= level) ? 1 : 0;
    });
  });
}

std::shared_ptr<const Shape> label_of(const SampleView &samples, const double label) {
  samples.domain(); // Refuses a grid that is flat.
  const Census census(samples);
  if (census.are_listed ? census.distinct.count(label) == 0 : !census.are_integers)
    throw InvalidInput(concat("The samples have no label ", label, ": they ", list_of(census),
                              ". Choose one of their values, or for a function a level."));
  return mask_shape(samples, [&](double *values, const std::size_t n) {
    std::transform(values, values + n, values,
                   [&](const double value) { return value == label ? 1 : 0; });
  });
}

} // namespace ibim::internal
