#include "geometry/cloud/cloud_shape.h"

#include <ibim/base/exceptions.h>

#include "base/machine.h"
#include "base/median.h"
#include "base/text.h"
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

class CloudShape : public ZeroSet {
public:
  CloudShape(const std::shared_ptr<const CloudField> &field, const Domain &domain,
             Findings findings, const double detail)
      : ZeroSet(field, domain, std::move(findings), detail), cloud(field) {
    has_edges = cloud->is_open;
  }

  double beyond_edge(const Foot &foot) const override { return cloud->beyond_edge(foot.point); }

private:
  std::shared_ptr<const CloudField> cloud;
};

} // namespace

std::shared_ptr<const Shape> cloud_shape(std::vector<Vec3> points, const unsigned int dim) {
  require_memory_for_data(concat("A cloud of ", points.size(), " points"),
                          bytes_per_point * static_cast<double>(points.size()));
  const Box bounds = checked_bounds(points, dim);
  Cover cover = cover_cloud(std::move(points), dim);
  const std::size_t n_strays = cover.n_strays;
  const double measure = std::accumulate(cover.measures.begin(), cover.measures.end(), 0.);
  const auto field = std::make_shared<const CloudField>(dim, std::move(cover));

  const auto median_of = [&](double LocalFit::*const member) {
    std::vector<double> values(field->fits.size());
    std::transform(field->fits.begin(), field->fits.end(), values.begin(), std::mem_fn(member));
    return median(values);
  };
  const double radius = median_of(&LocalFit::radius);
  const Domain domain(dim, bounds.widened(radius + domain_margin * bounds.longest_side(), dim));
  std::vector<Vec3> centers(field->fits.size());
  std::transform(field->fits.begin(), field->fits.end(), centers.begin(),
                 std::mem_fn(&LocalFit::center));
  const double seed_size =
      std::pow(seeds_per_cell * measure / static_cast<double>(centers.size()), 1. / (dim - 1));
  Findings findings{seeds_near(*field, centers, seed_size, domain), {}};
  if (findings.seeds.empty())
    throw InvalidInput(
        "The points are too sparse or too noisy to show a shape. Give a denser cloud.");

  if (median_of(&LocalFit::misfit) > least_reported_misfit)
    findings.warnings.push_back(concat(
        "The points scatter by about ", rounded(median_of(&LocalFit::noise)),
        " around the shape, which was smoothed over a radius of about ", rounded(radius), "."));
  if (n_strays > 0)
    findings.warnings.push_back(
        concat("Stray points, far from all others, were left out: ", n_strays, "."));
  if (field->is_open)
    findings.warnings.emplace_back("The cloud is open: it has an edge or a hole.");
  return std::make_shared<CloudShape>(field, domain, std::move(findings), finest_detail * radius);
}

} // namespace ibim::internal
