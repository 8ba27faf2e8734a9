#include "geometry/sampled/mask_volumes.h"

#include "base/machine.h"
#include "base/text.h"
#include "geometry/sampled/cell_volume.h"

#include <map>
#include <optional>

namespace ibim::internal {
namespace {

/// A piece's volume is kept to 1% if it is measured to be within this. The other half is left for
/// the error of measure_inside().
constexpr double kept_volume_error = 0.005;

/// The iteration ends with a step from errors under this, which leaves far less.
constexpr double settled_volume_error = 0.003;

/// Pieces alone settle in one to three steps, and those that are a voxel apart in a few more.
constexpr unsigned int most_volume_steps = 12;

/// Necks are widened only in so many of them, which leaves the rest for the volumes to settle.
constexpr unsigned int most_neck_steps = 6;

/// The level set is made this negative in the middle of a neck, which is then half a voxel wide.
constexpr double neck_depth = 0.03;

/// The B-splines around a neck sum to about two thirds in its middle.
constexpr double neck_gain = 1.5;

/// The level set spans about one, and a step of this size moves a thin piece's boundary by a
/// quarter of a voxel. Newton's rule holds no further.
constexpr double largest_level_step = 0.08;

/// Nor does the sum of the steps exceed this, which is far from making the background a body.
constexpr double largest_level_shift = 0.25;

/// A cell is wholly on one side, whatever its piece's shift, if all its corners are beyond this
/// and it is on that side of the mask too.
constexpr float far_from_level = 0.3;

/// Between a cell's corners the function passes their range by less than this share of that range.
constexpr float largest_bulge = 0.15;

/// In cells. Halving further changes no piece's volume by 0.1%.
constexpr double smallest_cube = 0.125;

/// Enough to outweigh a task's overhead.
constexpr std::size_t cells_per_task = 256;

/// The volumes of a mask's pieces and of the shape around each, in cells. A cell is the cube
/// between 2^dim samples, all of which touch, so it has voxels of one piece at most.
class PieceVolumes {
public:
  PieceVolumes(const Mask &mask, const MaskPieces &pieces, const Block &counted,
               const Grid<float> &level_set)
      : of_voxels(pieces.first_samples.size()), mask(mask), pieces(pieces), level_set(level_set),
        of_whole_cells(of_voxels.size()), n_cut_cells(of_voxels.size()) {
    for (unsigned int axis = 0; axis < mask.dim; ++axis)
      for (std::size_t k = 0, n = corners.size(); k < n; ++k)
        corners.push_back(corners[k] + mask.strides()[axis]);
    const auto first = [&](const unsigned int axis) {
      return static_cast<std::size_t>(counted.lower[axis]);
    };
    const auto end = [&](const unsigned int axis) {
      return axis < mask.dim ? static_cast<std::size_t>(counted.upper[axis]) : 1;
    };
    for (std::size_t k = first(2); k < end(2); ++k)
      for (std::size_t j = first(1); j < end(1); ++j)
        for (std::size_t i = first(0), last = end(0); i < last; ++i)
          if (const std::size_t cell = (k * mask.size[1] + j) * mask.size[0] + i;
              pieces.zones[cell] != MaskPieces::none)
            add_cell(cell);
  }

  std::vector<InsideVolume> inside(const SplineField<float> &spline) const {
    std::vector<std::map<std::uint32_t, InsideVolume>> by_task(cut_cells.size() / cells_per_task +
                                                               1);
    parallel_for(cut_cells.size(), cells_per_task,
                 [&](const std::size_t begin, const std::size_t end) {
                   for (std::size_t c = begin; c < end; ++c)
                     measure(spline, cut_cells[c], by_task[begin / cells_per_task]);
                 });
    std::vector<InsideVolume> volumes = of_whole_cells;
    for (const auto &by_piece : by_task)
      for (const auto &[piece, volume] : by_piece)
        volumes[piece] += volume;
    return volumes;
  }

  std::vector<double> of_voxels;

private:
  struct CutCell {
    std::size_t first_corner;
    std::uint32_t piece;
  };

  /// The least and the greatest value of the level set at a cell's corners.
  std::pair<float, float> range_in(const std::size_t cell) const {
    std::pair range{level_set.values[cell], level_set.values[cell]};
    for (const std::size_t corner : corners)
      range = {std::min(range.first, level_set.values[cell + corner]),
               std::max(range.second, level_set.values[cell + corner])};
    return range;
  }

  void add_cell(const std::size_t cell) {
    std::uint32_t piece = pieces.zones[cell];
    std::size_t n_voxels = 0;
    for (const std::size_t corner : corners)
      if (mask.values[cell + corner] != 0) {
        piece = pieces.zones[cell + corner];
        ++n_voxels;
      }
    of_voxels[piece] += static_cast<double>(n_voxels) / static_cast<double>(corners.size());
    const auto [least, greatest] = range_in(cell);
    if (n_voxels == corners.size() && greatest < -far_from_level)
      ++of_whole_cells[piece].value;
    else if (n_voxels > 0 || least < far_from_level) {
      cut_cells.push_back({cell, piece});
      ++n_cut_cells[piece];
    }
  }

  void measure(const SplineField<float> &spline, const CutCell &cell,
               std::map<std::uint32_t, InsideVolume> &by_piece) const {
    // An error at the boundary counts the less the thicker the piece is.
    const double thickness = of_voxels[cell.piece] / n_cut_cells[cell.piece];
    const auto [least, greatest] = range_in(cell.first_corner);
    if (std::max(least, -greatest) > largest_bulge * (greatest - least)) {
      by_piece[cell.piece].value += greatest < 0 ? 1 : 0;
      return;
    }
    const auto [i, j, k] = mask.indices(cell.first_corner);
    measure_inside(spline, {{i + 0.5, j + 0.5, k + 0.5}}, 1, std::max(thickness, smallest_cube),
                   [&](const Vec3 &point, const Vec3 &gradient, const InsideVolume &volume) {
                     by_piece[piece_behind(point, gradient).value_or(cell.piece)] += volume;
                   });
  }

  /// The piece whose voxel is half a step downhill from a point. In a gap of one voxel a cell may
  /// hold the smoothed boundaries of two.
  std::optional<std::uint32_t> piece_behind(const Vec3 &point, const Vec3 &gradient) const {
    const Vec3 behind = point - (0.5 / (norm(gradient) + epsilon)) * gradient;
    std::size_t sample = 0;
    for (unsigned int axis = 0; axis < mask.dim; ++axis)
      sample += mask.strides()[axis] *
                static_cast<std::size_t>(std::clamp(behind[axis] + 0.5, 0., mask.size[axis] - 1.));
    return mask.values[sample] != 0 ? std::optional(pieces.zones[sample]) : std::nullopt;
  }

  const Mask &mask;
  const MaskPieces &pieces;
  const Grid<float> &level_set;
  std::vector<std::size_t> corners{0}; ///< Of a cell, from its first.
  std::vector<InsideVolume> of_whole_cells;
  std::vector<CutCell> cut_cells;  ///< Those that the boundary may pass.
  std::vector<double> n_cut_cells; ///< Of each piece.
};

/// Widens the shape where it would come apart between two voxels that are inside it. Returns
/// whether there was such a place.
bool widen_necks(const std::vector<DiagonalLink> &links, const Grid<float> &level_set,
                 SplineField<float> &spline) {
  bool is_changed = false;
  for (const DiagonalLink &link : links) {
    Vec3 middle{};
    for (const std::size_t end : link.ends)
      for (unsigned int axis = 0; axis < level_set.dim; ++axis)
        middle[axis] += 0.5 * static_cast<double>(level_set.indices(end)[axis]);
    const bool are_ends_inside =
        level_set.values[link.ends[0]] < 0 && level_set.values[link.ends[1]] < 0;
    if (const double value = spline.jet_at_index(middle).value;
        are_ends_inside && value > -neck_depth / 2) {
      for (const std::size_t sample : link.around)
        spline.add_b_spline(level_set.indices(sample), -neck_gain * (value + neck_depth));
      is_changed = true;
    }
  }
  return is_changed;
}

/// Newton's iteration for each piece's constant. Returns the relative errors that were last seen.
std::vector<double> shift_levels(const PieceVolumes &volumes, const MaskPieces &pieces,
                                 const std::vector<DiagonalLink> &links, Grid<float> &level_set,
                                 SplineField<float> &spline) {
  const std::size_t n = volumes.of_voxels.size();
  std::vector<double> errors(n);
  std::vector<double> shifts(n);
  for (unsigned int iteration = 0;; ++iteration) {
    bool is_settled = iteration >= most_neck_steps || !widen_necks(links, level_set, spline);
    const std::vector<InsideVolume> inside = volumes.inside(spline);
    std::vector<float> steps(n);
    for (std::size_t p = 0; p < n; ++p) {
      const double excess = inside[p].value - volumes.of_voxels[p];
      errors[p] = excess / volumes.of_voxels[p];
      is_settled = is_settled && std::abs(errors[p]) < settled_volume_error;
      const double step =
          std::clamp(excess / (inside[p].rate + epsilon), -largest_level_step, largest_level_step);
      steps[p] =
          std::clamp(shifts[p] + step, -largest_level_shift, largest_level_shift) - shifts[p];
      shifts[p] += steps[p];
    }
    if (iteration == most_volume_steps)
      return errors;
    const auto step_at = [&](const std::size_t i) {
      return pieces.zones[i] == MaskPieces::none ? 0 : steps[pieces.zones[i]];
    };
    spline.add_b_splines(step_at);
    parallel_each(level_set.count(),
                  [&](const std::size_t i) { level_set.values[i] += step_at(i); });
    if (is_settled)
      return errors;
  }
}

/// A sample between two pieces that the smoothing has put inside.
std::optional<std::size_t> find_bridge(const Mask &mask, const MaskPieces &pieces,
                                       const Grid<float> &level_set) {
  for (std::size_t i = 0; i < mask.values.size(); ++i)
    if (mask.values[i] == 0 && level_set.values[i] < 0) {
      bool is_bridge = false;
      mask.for_each_touching(i, [&](const std::size_t other) {
        is_bridge =
            is_bridge || (mask.values[other] != 0 && pieces.zones[other] != pieces.zones[i]);
      });
      if (is_bridge)
        return i;
    }
  return {};
}

} // namespace

std::vector<std::string> keep_volumes(const Mask &mask, const std::vector<std::size_t> &flipped,
                                      const Block &counted, Grid<float> &level_set,
                                      SplineField<float> &spline) {
  const MaskPieces pieces(mask);
  PieceVolumes volumes(mask, pieces, counted, level_set);
  for (const std::size_t sample : flipped)
    if (mask.values[sample] != 0)
      --volumes.of_voxels[pieces.zones[sample]];
  const std::vector<double> errors =
      shift_levels(volumes, pieces, diagonal_links(mask), level_set, spline);

  std::vector<std::string> warnings;
  const auto is_lost = [](const double error) { return std::abs(error) > kept_volume_error; };
  if (const auto n_lost = std::count_if(errors.begin(), errors.end(), is_lost); n_lost > 0) {
    const auto worst =
        std::max_element(errors.begin(), errors.end(),
                         [](const double a, const double b) { return std::abs(a) < std::abs(b); });
    warnings.push_back(
        concat("The smoothing could not keep the volume of ", n_lost, " of the mask's ",
               errors.size(), " pieces. The worst, at ",
               point_text(mask.position(pieces.first_samples[worst - errors.begin()]), mask.dim),
               ", is off by ", rounded(100 * *worst), "%. Give finer voxels."));
  }
  if (const std::optional<std::size_t> bridge = find_bridge(mask, pieces, level_set))
    warnings.push_back(
        concat("The smoothing reaches across a gap between pieces of the mask, as near ",
               point_text(mask.position(*bridge), mask.dim),
               ". They may be joined, and only the sum of their volumes is kept."));
  return warnings;
}

} // namespace ibim::internal
