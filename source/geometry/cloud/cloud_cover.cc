#include "geometry/cloud/cloud_cover.h"

#include <ibim/base/exceptions.h>

#include "base/machine.h"
#include "base/median.h"
#include "base/text.h"

#include <numeric>
#include <utility>

namespace ibim::internal {
namespace {

/// A fit covers the points within this share of its radius. That is about half as far as it has
/// weight, so each point has some four fits to blend.
constexpr double core = 0.45;

/// Points that deviate from their fits by this share of the radius show no surface.
constexpr double largest_misfit = 0.06;

/// The most points in a fit. It bounds the work, and leaves a thirteenth of their noise.
constexpr std::size_t most_points = 5000;

/// The usual fit takes at most one in so many of all points. That much of a sphere reaches 41
/// degrees from its middle, and is still a height over a plane.
constexpr std::size_t least_fits_per_cloud = 8;

/// The usual fit is chosen by the median of so many trials, spread over the cloud.
constexpr std::size_t n_trials = 64;

/// A fit is good, and no smaller one is tried, if its misfit is under this many times the usual
/// one. The lower bound spares that search on clean points, and the upper one keeps it on a cloud
/// whose usual fit is poor.
constexpr double good_misfit_ratio = 2;
constexpr double always_good_misfit = 1e-3;
constexpr double never_good_misfit = 0.02;

/// Where the points lie on a few lines, a fit takes more of them to reach further lines. Its degree
/// is lowered only if this many times the usual number do not determine it.
constexpr std::size_t growth_before_lower_degrees = 8;

/// A stray is over `stray_ratio` times as far from its `n_stray_neighbors` neighbours as most of
/// those are from theirs. On random points that ratio stays under three.
constexpr std::size_t n_stray_neighbors = 8;
constexpr double stray_ratio = 4;

/// On the shape, the disc that holds a point's `n_close` nearest others has about 4/70 of the area
/// of the one that holds 70. If it has over `largest_close_share`, the point is off the shape.
constexpr std::size_t n_close = 4;
constexpr double largest_close_share = 0.35;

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

/// Two and a half times the unknowns. With fewer, random points often leave a fit loose.
std::size_t fewest_points(const unsigned int dim, const unsigned int degree) {
  return LocalFit::n_terms(dim, degree) * 5 / 2;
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

class Fitter {
public:
  Fitter(const std::vector<Vec3> &points, const unsigned int dim) : tree(points), dim(dim) {
    for (std::size_t n = fewest_points(dim, LocalFit::max_degree);
         n_usual == 0 || n <= std::min(most_points, points.size() / least_fits_per_cloud); n *= 2) {
      std::vector<double> misfits(n_trials);
      parallel_for(n_trials, 1, [&](const std::size_t k, std::size_t /*end*/) {
        const std::optional<LocalFit> fit = fit_locally(
            points, tree.nearest(points[(2 * k + 1) * points.size() / (2 * n_trials)], n), dim,
            LocalFit::max_degree);
        misfits[k] = fit ? fit->misfit : infinity;
      });
      if (const double misfit = median(misfits); n_usual == 0 || misfit < usual_misfit) {
        n_usual = n;
        usual_misfit = misfit;
      }
    }
  }

  /// The usual fit, if it is good. Where the shape is sharper than elsewhere it has fewer points,
  /// and then a lower degree. Where the points lie on a few lines it has more.
  std::optional<LocalFit> best_fit(const Vec3 &center) const {
    std::vector<PointTree::Neighbor> near = tree.nearest(center, n_usual);
    std::optional<LocalFit> best;
    const auto attempt = [&](const std::size_t n, const unsigned int degree) {
      std::optional<LocalFit> fit =
          fit_locally(tree.points, {near.data(), std::min(n, near.size())}, dim, degree);
      if (fit && (!best || fit->misfit < best->misfit))
        best = std::move(fit);
    };
    const auto is_good = [&] {
      return best && best->misfit < std::clamp(good_misfit_ratio * usual_misfit, always_good_misfit,
                                               never_good_misfit);
    };
    for (std::size_t n = n_usual; n >= fewest_points(dim, LocalFit::max_degree) && !is_good();
         n /= 2)
      attempt(n, LocalFit::max_degree);
    const bool is_loose = !best;
    for (unsigned int degree = LocalFit::max_degree - 2; degree > 0 && !is_loose && !is_good();
         degree -= 2)
      attempt(fewest_points(dim, degree), degree);
    for (std::size_t n = n_usual; n <= std::min(most_points, 2 * tree.points.size()) && !best;
         n *= 2) {
      near = tree.nearest(center, 2 * n);
      attempt(2 * n, LocalFit::max_degree);
      for (unsigned int degree = LocalFit::max_degree - 2;
           degree > 0 && !is_good() && (best || n > growth_before_lower_degrees * n_usual);
           degree -= 2)
        attempt(n, degree);
    }
    return best;
  }

  /// Whether the points nearest to it are all about as far, as when it is off the shape.
  bool is_apart(const Vec3 &center) const {
    const std::vector<PointTree::Neighbor> near =
        tree.nearest(center, fewest_points(3, LocalFit::max_degree));
    return std::pow(near[n_close].distance_square / near.back().distance_square, (dim - 1) / 2.) >
               largest_close_share &&
           near.size() < tree.points.size();
  }

  const PointTree tree;

private:
  unsigned int dim;
  std::size_t n_usual = 0;
  double usual_misfit = infinity;
};

[[noreturn]] void refuse_sparse(const std::size_t n, const unsigned int dim) {
  throw InvalidInput(concat("The ", n, " distinct points show no ", dim == 3 ? "surface" : "curve",
                            ": they are too few or too sparse for its bends, or they fill a region",
                            dim == 3 ? " or lie on a curve" : "",
                            ". Give a denser cloud on the boundary alone."));
}

} // namespace

Cover cover_cloud(std::vector<Vec3> points, const unsigned int dim) {
  std::sort(points.begin(), points.end());
  points.erase(std::unique(points.begin(), points.end()), points.end());
  if (points.size() < std::max<std::size_t>(fewest_points(dim, 2), n_stray_neighbors + 1))
    refuse_sparse(points.size(), dim);
  Cover cover;
  cover.n_strays = remove_strays(points);
  const Fitter fitter(points, dim);

  // Centres are tried in batches, spread over the cloud so that few of them cover each other.
  std::size_t stride =
      static_cast<std::size_t>(golden_section * static_cast<double>(points.size()));
  while (std::gcd(stride, points.size()) != 1)
    ++stride;
  std::vector<bool> is_covered(points.size());
  std::size_t n_tried = 0;
  std::size_t n_poor = 0;
  for (std::size_t next = 0; next < points.size();) {
    std::vector<std::size_t> centers;
    for (; next < points.size() && centers.size() < centers_per_batch(cover.fits.size()); ++next)
      if (const std::size_t i = next * stride % points.size(); !is_covered[i])
        centers.push_back(i);
    std::vector<std::optional<LocalFit>> fits(centers.size());
    std::vector<char> is_apart(centers.size());
    parallel_for(centers.size(), fits_per_task,
                 [&](const std::size_t begin, const std::size_t end) {
                   for (std::size_t k = begin; k < end; ++k)
                     if (is_apart[k] = fitter.is_apart(points[centers[k]]); !is_apart[k])
                       fits[k] = fitter.best_fit(points[centers[k]]);
                 });
    for (std::size_t k = 0; k < centers.size(); ++k) {
      std::optional<LocalFit> &fit = fits[k];
      n_tried += is_apart[k] ? 0 : 1;
      n_poor += is_apart[k] || (fit && fit->misfit < largest_misfit) ? 0 : 1;
      if (!fit || is_covered[centers[k]])
        continue;
      double &measure = cover.measures.emplace_back();
      for (const PointTree::Neighbor &near : fitter.tree.within(fit->center, core * fit->radius)) {
        measure += is_covered[near.number] ? 0 : fit->measure_per_point;
        is_covered[near.number] = true;
      }
      cover.fits.push_back(std::move(*fit));
    }
    if (2 * n_poor > n_tried)
      refuse_sparse(points.size(), dim);
  }
  if (cover.fits.empty())
    refuse_sparse(points.size(), dim);
  cover.n_strays += std::count(is_covered.begin(), is_covered.end(), false);
  return cover;
}

} // namespace ibim::internal
