#include "geometry/cloud/cloud_cover.h"

#include <ibim/base/exceptions.h>

#include "base/machine.h"
#include "base/text.h"
#include "geometry/cloud/cloud_field.h"
#include "geometry/cloud/cloud_fitter.h"

#include <numeric>
#include <utility>

namespace ibim::internal {
namespace {

/// A fit covers the points within this share of its radius. That is about half as far as it has
/// weight, so each point has some four fits to blend.
constexpr double core = 0.45;

/// Points that deviate from their fits by this share of the radius show no surface.
constexpr double largest_misfit = 0.06;

/// A stray is over `stray_ratio` times as far from its `n_stray_neighbors` neighbours as most of
/// those are from theirs. On random points that ratio stays under three.
constexpr std::size_t n_stray_neighbors = 8;
constexpr double stray_ratio = 4;

/// A fit whose noise is over this share of its points' spacing is searched for two sheets. Those
/// that it misses are under a twentieth of a spacing apart.
constexpr double least_searched_thickness = 0.03;

/// A fit to two sheets deviates by half their gap, and one that is near a rim by under this share.
constexpr double spanning_noise = 0.2;

/// Sheets that one round separates may let the next one's fits show others.
constexpr unsigned int most_separating_rounds = 3;

/// Steps of this share of the sorted points spread evenly over them: it is the golden section.
constexpr double golden_section = 0.618;

/// Enough to outweigh a task's overhead.
constexpr std::size_t searches_per_task = 1024;
constexpr std::size_t fits_per_task = 4;

/// The centres that are fitted at once. A sixteenth of the fits so far seldom cover each other, so
/// little work is wasted, and a few more keep the threads busy at the start.
std::size_t centers_per_batch(const std::size_t n_fits) {
  constexpr std::size_t fewest = 16;
  constexpr std::size_t fits_per_center = 16;
  constexpr std::size_t most_added = 1024;
  return fewest + std::min(n_fits / fits_per_center, most_added);
}

/// Returns their number.
std::size_t remove_strays(std::vector<Vec3> &points) {
  const PointTree tree(points);
  std::vector<std::array<std::uint32_t, n_stray_neighbors>> neighbors(points.size());
  std::vector<double> reaches(points.size());
  parallel_for(points.size(), searches_per_task,
               [&](const std::size_t begin, const std::size_t end) {
                 for (std::size_t i = begin; i < end; ++i) {
                   const std::vector<PointTree::Neighbor> near =
                       tree.nearest(points[i], n_stray_neighbors + 1);
                   for (std::size_t k = 0; k < n_stray_neighbors; ++k)
                     neighbors[i][k] = near[k + 1].number;
                   reaches[i] = std::sqrt(near.back().distance_square);
                 }
               });
  std::vector<Vec3> kept;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const auto is_denser = [&](const std::uint32_t other) {
      return stray_ratio * reaches[other] < reaches[i];
    };
    if (static_cast<std::size_t>(std::count_if(neighbors[i].begin(), neighbors[i].end(),
                                               is_denser)) <= n_stray_neighbors / 2)
      kept.push_back(points[i]);
  }
  const std::size_t n_strays = points.size() - kept.size();
  points = std::move(kept);
  return n_strays;
}

[[noreturn]] void refuse_sparse(const std::size_t n, const unsigned int dim) {
  throw InvalidInput(concat("The ", n, " distinct points show no ", dim == 3 ? "surface" : "curve",
                            ": they are too few or too sparse for its bends, or they fill a region "
                            "or several close sheets",
                            dim == 3 ? " or lie on a curve" : "",
                            ". Give a denser cloud on the boundary alone."));
}

/// Fits to the points of a cloud, as far as its sheets have been separated.
class CoverBuilder {
public:
  CoverBuilder(const PointTree &tree, const CloseSheets &sheets, const unsigned int dim)
      : tree(tree), sheets(sheets), fitter(tree, sheets, dim), is_covered(tree.points.size()) {
    const std::size_t n = tree.points.size();
    // Centres are tried in batches, spread over the cloud so that few of them cover each other.
    auto stride = static_cast<std::size_t>(golden_section * static_cast<double>(n));
    while (std::gcd(stride, n) != 1)
      ++stride;
    for (std::size_t next = 0; next < n && !is_mostly_poor();) {
      std::vector<std::uint32_t> centers;
      for (; next < n && centers.size() < centers_per_batch(cover.fits.size()); ++next)
        if (const std::uint32_t i = next * stride % n; !is_covered[i] && !sheets.is_left_out(i))
          centers.push_back(i);
      add_batch(centers);
    }
    for (std::uint32_t i = 0; i < n; ++i)
      if (sheets.is_left_out(i)) {
        ++cover.n_at_rims;
        cover.rim = tree.points[i];
      } else if (!is_covered[i])
        ++cover.n_strays;
  }

  bool is_mostly_poor() const { return 2 * n_poor > n_tried; }

  Cover cover;
  std::vector<ThickSpot> thick_spots;

private:
  void add_batch(const std::vector<std::uint32_t> &centers) {
    std::vector<Fitter::Choice> choices(centers.size());
    std::vector<char> is_off(centers.size());
    parallel_for(centers.size(), fits_per_task,
                 [&](const std::size_t begin, const std::size_t end) {
                   for (std::size_t k = begin; k < end; ++k)
                     if (is_off[k] = fitter.is_off_shape(centers[k]); !is_off[k])
                       choices[k] = fitter.best_fit(centers[k]);
                 });
    for (std::size_t k = 0; k < centers.size(); ++k) {
      if (is_off[k])
        continue;
      auto &[fit, spot] = choices[k];
      ++n_tried;
      n_poor += fit && fit->misfit < largest_misfit ? 0 : 1;
      if (spot.thickness > least_searched_thickness)
        thick_spots.push_back(spot);
      if (fit && !is_covered[centers[k]])
        add(centers[k], std::move(*fit));
    }
  }

  void add(const std::uint32_t center, LocalFit fit) {
    double &measure = cover.measures.emplace_back();
    for (const PointTree::Neighbor &near : tree.within(fit.center, core * fit.radius))
      if (!is_covered[near.number] && !sheets.are_apart(center, near.number)) {
        measure += fit.measure_per_point;
        is_covered[near.number] = true;
      }
    cover.fits.push_back(std::move(fit));
  }

  const PointTree &tree;
  const CloseSheets &sheets;
  const Fitter fitter;
  std::vector<bool> is_covered;
  std::size_t n_tried = 0;
  std::size_t n_poor = 0;
};

bool is_closed(const Cover &cover, const unsigned int dim) {
  return !CloudField(dim, cover.fits, cover.measures).opening;
}

/// Whether no fit has taken two sheets with this gap for one.
bool keeps_apart(const Cover &cover, const SheetGap &gap) {
  return std::none_of(cover.fits.begin(), cover.fits.end(),
                      [&](const LocalFit &fit) { return fit.noise > spanning_noise * gap.width; });
}

/// There is none if the points show no surface.
std::optional<Cover> cover_sheet_by_sheet(const PointTree &tree, CloseSheets &sheets,
                                          const unsigned int dim) {
  std::optional<Cover> unseparated;
  std::optional<Cover> cover;
  for (unsigned int round = 0;; ++round) {
    CoverBuilder builder(tree, sheets, dim);
    const bool is_poor = builder.is_mostly_poor() || builder.cover.fits.empty();
    cover = is_poor ? std::nullopt : std::optional(std::move(builder.cover));
    if (round == most_separating_rounds || !sheets.separate(std::move(builder.thick_spots)))
      break;
    if (round == 0 && cover && keeps_apart(*cover, *sheets.separated) && is_closed(*cover, dim))
      unseparated = std::move(cover);
  }
  // Separated sheets end short of a rim, which small fits to both may have been able to follow.
  if (unseparated && !(cover && is_closed(*cover, dim)))
    return unseparated;
  if (cover) {
    cover->separated = sheets.separated;
    cover->merged = sheets.merged;
  }
  return cover;
}

} // namespace

Cover cover_cloud(std::vector<Vec3> points, const unsigned int dim) {
  std::sort(points.begin(), points.end());
  points.erase(std::unique(points.begin(), points.end()), points.end());
  if (points.size() < std::max<std::size_t>(fewest_points(dim, 2), n_stray_neighbors + 1))
    refuse_sparse(points.size(), dim);
  const std::size_t n_strays = remove_strays(points);
  const PointTree tree(points);
  CloseSheets sheets(tree, dim);
  std::optional<Cover> cover = cover_sheet_by_sheet(tree, sheets, dim);
  if (!cover && sheets.merged)
    throw InvalidInput(text_of_merged(*sheets.merged, dim) + " Give denser or cleaner points.");
  if (!cover)
    refuse_sparse(points.size(), dim);
  cover->n_strays += n_strays;
  return std::move(*cover);
}

} // namespace ibim::internal
