#include "geometry/cloud/cloud_fitter.h"

#include "base/machine.h"
#include "base/median.h"

namespace ibim::internal {
namespace {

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

/// On the shape, the disc that holds a point's `n_close` nearest others has about 4/70 of the area
/// of the one that holds 70. If it has over `largest_close_share`, the point is off the shape.
constexpr std::size_t n_close = 4;
constexpr double largest_close_share = 0.35;

} // namespace

Fitter::Fitter(const PointTree &tree, const CloseSheets &sheets, const unsigned int dim)
    : tree(tree), sheets(sheets), dim(dim) {
  const std::vector<Vec3> &points = tree.points;
  const std::size_t n_sheets = sheets.separated ? 2 : 1;
  for (std::size_t n = fewest_points(dim, LocalFit::max_degree);
       n_usual == 0 ||
       n <= std::min(most_points, points.size() / (n_sheets * least_fits_per_cloud));
       n *= 2) {
    std::vector<double> misfits(n_trials);
    parallel_for(n_trials, 1, [&](const std::size_t k, std::size_t /*end*/) {
      const std::uint32_t center = (2 * k + 1) * points.size() / (2 * n_trials);
      const std::optional<LocalFit> fit =
          fit_locally(points, nearest(center, n), dim, LocalFit::max_degree);
      misfits[k] = fit ? fit->misfit : infinity;
    });
    if (const double misfit = median(misfits); n_usual == 0 || misfit < usual_misfit) {
      n_usual = n;
      usual_misfit = misfit;
    }
  }
}

std::vector<PointTree::Neighbor> Fitter::nearest(const std::uint32_t center,
                                                 const std::size_t n) const {
  for (std::size_t n_asked = n;; n_asked *= 2) {
    std::vector<PointTree::Neighbor> near = tree.nearest(tree.points[center], n_asked);
    const auto is_apart = [&](const PointTree::Neighbor &other) {
      return sheets.are_apart(center, other.number);
    };
    near.erase(std::remove_if(near.begin(), near.end(), is_apart), near.end());
    if (near.size() >= n || n_asked >= tree.points.size()) {
      near.resize(std::min(n, near.size()));
      return near;
    }
  }
}

std::optional<Vec3> Fitter::sheet_offset(const std::uint32_t center, const double radius) const {
  if (!sheets.separated)
    return {};
  std::optional<Vec3> least;
  bool has_other_sheet = false;
  for (const PointTree::Neighbor &near : tree.within(tree.points[center], radius))
    if (const std::optional<Vec3> offset = sheets.offset(near.number)) {
      const bool is_apart = sheets.are_apart(center, near.number);
      has_other_sheet = has_other_sheet || is_apart;
      if (!least || norm_square(*offset) < norm_square(*least))
        least = (is_apart ? -1 : 1) * *offset;
    }
  return has_other_sheet ? least : std::nullopt;
}

Fitter::Choice Fitter::best_fit(const std::uint32_t center) const {
  std::vector<PointTree::Neighbor> near = nearest(center, n_usual);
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
  attempt(n_usual, LocalFit::max_degree);
  ThickSpot spot{center, n_usual, std::sqrt(near.back().distance_square),
                 best ? best->thickness() : 0};
  for (std::size_t n = n_usual / 2; n >= fewest_points(dim, LocalFit::max_degree) && !is_good();
       n /= 2)
    attempt(n, LocalFit::max_degree);
  const bool is_loose = !best;
  for (unsigned int degree = LocalFit::max_degree - 2; degree > 0 && !is_loose && !is_good();
       degree -= 2)
    attempt(fewest_points(dim, degree), degree);
  for (std::size_t n = n_usual; n <= std::min(most_points, 2 * tree.points.size()) && !best;
       n *= 2) {
    near = nearest(center, 2 * n);
    attempt(2 * n, LocalFit::max_degree);
    for (unsigned int degree = LocalFit::max_degree - 2;
         degree > 0 && !is_good() && (best || n > growth_before_lower_degrees * n_usual);
         degree -= 2)
      attempt(n, degree);
  }
  if (best) {
    best->sheet_offset = sheet_offset(center, best->radius);
    spot.radius = std::max(spot.radius, best->radius);
    spot.thickness = std::max(spot.thickness, best->thickness());
  }
  return {std::move(best), spot};
}

bool Fitter::is_off_shape(const std::uint32_t point) const {
  const std::vector<PointTree::Neighbor> near =
      tree.nearest(tree.points[point], fewest_points(3, LocalFit::max_degree));
  return std::pow(near[n_close].distance_square / near.back().distance_square, (dim - 1) / 2.) >
             largest_close_share &&
         near.size() < tree.points.size();
}

} // namespace ibim::internal
