#include "geometry/cloud/cloud_shape.h"

#include <ibim/base/exceptions.h>

#include "base/machine.h"
#include "base/median.h"
#include "base/text.h"
#include "geometry/cloud/cloud_cover.h"
#include "geometry/cloud/cloud_field.h"
#include "geometry/grid_search.h"
#include "geometry/zero_set.h"

#include <numeric>

namespace ibim::internal {
namespace {

/// The points, their tree and their fits, at the peak.
constexpr double bytes_per_point = 300;

/// The domain is wider than the cloud by a fit's radius and this share of its size, so that the
/// shape is never cut by it.
constexpr double domain_margin = 0.1;

/// A seed's size is that of a grid's cell, and a surface crosses this many edges of a grid for each
/// cell's worth of its area.
constexpr double seeds_per_cell = 1.5;

/// A misfit below this is from the fits' own degree or from the rounding of coordinates, and is not
/// reported as noise.
constexpr double least_reported_misfit = 1e-4;

/// A fit of degree six has no detail below about this share of its radius.
constexpr double finest_detail = 0.3;

/// A layer of points may hide sheets if its deviation is over this share of their spacing. The
/// fits at the edge of a cube stay under it, and two sheets that are 0.7 spacings apart do not.
constexpr double hiding_thickness = 0.45;

/// The thickness of a layer of noise, in its deviations.
constexpr double layer_in_deviations = 4;

/// A first step's error is of second order, so this many shorter ones have a 64th of it.
constexpr unsigned int n_short_steps = 8;

class CloudShape : public ZeroSet {
public:
  CloudShape(const std::shared_ptr<const CloudField> &field, const Domain &domain,
             Findings findings, const double detail)
      : ZeroSet(field, domain, std::move(findings), detail), cloud(field) {
    has_rim = cloud->opening.has_value();
  }

  /// A long first step may land on another sheet that is close, which faces the other way.
  void closest_points(const Vec3 *targets, ClosestPoint *projections, const std::size_t n,
                      const double scale, const double precision) const override {
    if (!cloud->has_close_sheets)
      return ZeroSet::closest_points(targets, projections, n, scale, precision);
    const std::vector<ClosestPoint> starts(projections, projections + n);
    ZeroSet::closest_points(targets, projections, n, scale, precision);
    for (std::size_t i = 0; i < n; ++i)
      if (projections[i].found() && dot(projections[i].normal, starts[i].normal) < 0)
        projections[i] = in_short_steps(targets[i], starts[i], scale, precision);
  }

  double beyond_rim(const ClosestPoint &projection) const override {
    return cloud->beyond_rim(projection.point);
  }

private:
  /// Follows the closest point of a target that moves from the normal through `projection` to its
  /// place.
  ClosestPoint in_short_steps(const Vec3 &target, ClosestPoint projection, const double scale,
                              const double precision) const {
    const Vec3 first =
        projection.point + dot(target - projection.point, projection.normal) * projection.normal;
    for (unsigned int step = 1; step <= n_short_steps && projection.found(); ++step) {
      const Vec3 normal = projection.normal;
      const Vec3 next = first + (static_cast<double>(step) / n_short_steps) * (target - first);
      ZeroSet::closest_points(&next, &projection, 1, scale, precision);
      projection.curvature =
          dot(projection.normal, normal) < 0 ? not_a_number : projection.curvature;
    }
    return projection;
  }

  std::shared_ptr<const CloudField> cloud;
};

double median_over(const std::vector<LocalFit> &fits, double LocalFit::*const member) {
  std::vector<double> values(fits.size());
  std::transform(fits.begin(), fits.end(), values.begin(), std::mem_fn(member));
  return median(values);
}

/// What is to be said of sheets that count as one, or may.
std::optional<std::string> warning_of_merged_sheets(const Cover &cover, const CloudField &field) {
  if (cover.merged)
    return concat(text_of_merged(*cover.merged, field.dim),
                  " They count as one, with half of their ", field.dim == 3 ? "area" : "length",
                  ". Give denser or cleaner points.");
  const auto thickness = [](const LocalFit &fit) {
    return fit.degree == LocalFit::max_degree ? fit.thickness() : 0;
  };
  const LocalFit &thickest = *std::max_element(
      field.fits.begin(), field.fits.end(),
      [&](const LocalFit &a, const LocalFit &b) { return thickness(a) < thickness(b); });
  if (thickness(thickest) < hiding_thickness)
    return {};
  return concat(
      "Near ", point_text(thickest.center, field.dim), " the points fill a layer about ",
      rounded(layer_in_deviations * thickest.noise),
      " thick, which is more than their spacing. If that is not noise but several sheets, "
      "they could not be separated, and count as one.");
}

std::vector<std::string> cloud_warnings(const Cover &cover, const CloudField &field) {
  std::vector<std::string> warnings;
  if (median_over(field.fits, &LocalFit::misfit) > least_reported_misfit)
    warnings.push_back(concat("The points scatter by about ",
                              rounded(median_over(field.fits, &LocalFit::noise)),
                              " around the shape, which was smoothed over a radius of about ",
                              rounded(median_over(field.fits, &LocalFit::radius)), "."));
  if (cover.separated)
    warnings.push_back(concat("Two close sheets of points were separated. Near ",
                              point_text(cover.separated->place, field.dim), " they are ",
                              rounded(cover.separated->width), " apart."));
  if (cover.n_at_rims > 0 && field.opening)
    warnings.push_back(concat("Points between those sheets, or on a rim that joins them, are not "
                              "resolved, and were left out with their ",
                              field.dim == 3 ? "area" : "length", ": ", cover.n_at_rims, ", as at ",
                              point_text(cover.rim, field.dim), "."));
  if (const std::optional<std::string> warning = warning_of_merged_sheets(cover, field))
    warnings.push_back(*warning);
  if (const std::size_t n_strays = cover.n_strays + (field.opening ? 0 : cover.n_at_rims);
      n_strays > 0)
    warnings.push_back(concat("Stray points, far from all others, were left out: ", n_strays, "."));
  if (field.opening)
    warnings.push_back(concat("The cloud is open: it has an edge or a hole near ",
                              point_text(*field.opening, field.dim), "."));
  return warnings;
}

} // namespace

std::shared_ptr<const Shape> cloud_shape(std::vector<Vec3> points, const unsigned int dim) {
  require_memory_for_data(concat("A cloud of ", points.size(), " points"),
                          bytes_per_point * static_cast<double>(points.size()));
  const Box bounds = checked_bounds(points, dim);
  Cover cover = cover_cloud(std::move(points), dim);
  const double measure = std::accumulate(cover.measures.begin(), cover.measures.end(), 0.);
  const auto field = std::make_shared<const CloudField>(dim, std::move(cover.fits), cover.measures);

  const double radius = median_over(field->fits, &LocalFit::radius);
  const Domain domain(dim, bounds.widened(radius + domain_margin * bounds.longest_side(), dim));
  std::vector<Vec3> centers(field->fits.size());
  std::transform(field->fits.begin(), field->fits.end(), centers.begin(),
                 std::mem_fn(&LocalFit::center));
  const double seed_size =
      std::pow(seeds_per_cell * measure / static_cast<double>(centers.size()), 1. / (dim - 1));
  Findings findings{seeds_near(*field, centers, seed_size, domain), cloud_warnings(cover, *field)};
  if (findings.seeds.empty())
    throw InvalidInput(
        "The points are too sparse or too noisy to show a shape. Give a denser cloud.");

  return std::make_shared<CloudShape>(field, domain, std::move(findings), finest_detail * radius);
}

} // namespace ibim::internal
