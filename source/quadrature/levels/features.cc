#include "quadrature/levels/features.h"

#include "base/append.h"
#include "quadrature/cuts.h"
#include "quadrature/levels/edge_features.h"
#include "quadrature/levels/march.h"
#include "quadrature/levels/probes.h"
#include "quadrature/levels/pursuit.h"
#include "quadrature/levels/tuning.h"
#include "quadrature/panels/panel_survey.h"

namespace ibim::internal {
namespace {

/// The solution varies as r^(pi / angle) at a corner, and an energy has the square of that.
Spot corner_spot(const Vec3 &point, const double wider_angle, const double distance,
                 const double size) {
  const double power = M_PI / wider_angle;
  if (distance < tuning::features::on_corner * size)
    return {point, 0, size, power};
  return {point, 0, std::sqrt(distance * size), 2 * power};
}

double least_radius_of(const std::vector<Spot> &spots) {
  double least = infinity;
  for (const Spot &spot : spots)
    least = std::min(least, spot.radius);
  return least;
}

/// Whether a wall of the box cuts off a cap, though it may be too small for any sample to be on.
bool crosses_a_wall(const Shape &shape, const std::vector<Seed> &samples) {
  using namespace tuning::features;
  for (const Wall &wall : shape.domain.walls)
    for (const Seed &sample : samples) {
      ClosestPoint top = sample.projection;
      for (unsigned int k = 0;
           k < climbing_steps && top.found() && wall.excess(top.point) > -sample.size / 4; ++k) {
        if (wall.excess(top.point) > shape.domain.slack)
          return true;
        const Vec3 target = top.point + sample.size * wall.normal;
        shape.closest_points(&target, &top, 1, sample.size, precision);
      }
    }
  return false;
}

/// With their samples and sizes, and the bends that the march meets. Null if levels cannot serve.
std::shared_ptr<Features> sampled_features(const FeatureSearch &search) {
  const Shape &shape = search.shape;
  auto features = std::make_shared<Features>();
  features->is_for_energy = search.is_for_layers && search.needs.extent == Needs::Extent::integrals;
  features->largest_radius = search.needs.largest_radius;
  bool is_rough_scan = false;
  for (const ComponentGroup &group : search.groups) {
    features->measure += group.measure;
    features->size = std::max(features->size, group.size);
    features->first_delta = std::max(features->first_delta, group.starting_delta);
    features->is_cut = features->is_cut || group.is_cut;
    is_rough_scan = is_rough_scan || (group.is_under_resolved() && shape.sample_spacing > 0);
    if (search.panels != nullptr)
      append(features->samples, panel_samples(shape, *search.panels, group));
  }
  double magnitude = features->size;
  for (const Seed &seed : search.panels != nullptr ? features->samples : shape.findings.seeds)
    magnitude = std::max(magnitude, max_norm(seed.projection.point));
  features->least_radius = tuning::features::least_radius * magnitude;
  if (search.panels != nullptr) {
    if (shape.dim == 1)
      features->least_radius =
          std::max(features->least_radius,
                   tuning::features::least_radius_in_holes * search.panels->uncertainty);
    return features;
  }

  // Only an integral can smooth a cut, and that takes a shape that goes on beyond.
  const bool may_be_cut = !search.is_for_layers && !is_rough_scan;
  if (shape.has_only_closest_points || shape.has_rim || !shape.ends.empty() ||
      (features->is_cut && !may_be_cut) || !march_over(shape, *features))
    return nullptr;
  features->is_cut = features->is_cut || crosses_a_wall(shape, features->samples);
  return may_be_cut || !features->is_cut ? features : nullptr;
}

/// A body counts in full, however small it is.
void add_bodies(const FeatureSearch &search, Features &features) {
  for (const ComponentGroup &group : search.groups)
    if (features.has_edges())
      for (const Seed &sample : group.starting_delta < features.first_delta
                                    ? panel_samples(search.shape, *search.panels, group)
                                    : std::vector<Seed>())
        features.spots.push_back({sample.projection.point,
                                  group.starting_delta / tuning::edge_levels::delta_per_radius});
    else {
      for (const unsigned int c : group.components) {
        const Box &bounds = search.panels->components[c].bounds;
        features.spots.push_back({bounds.center(), bounds.longest_side() / 2});
      }
      for (std::size_t k = 0; k < group.seeds.size() && !group.is_under_resolved(); ++k)
        features.spots.push_back({group.seeds[k].projection.point, group.size / 2});
    }
}

/// Those of an integral, and those of a solve on a shape without edges.
void add_smooth_features(const FeatureSearch &search, const Pursuit &pursuit, Features &features) {
  const Shape &shape = search.shape;
  const auto distance = [&](const Vec3 &point) {
    return search.needs.distance(point, features.size);
  };
  if (search.panels != nullptr && search.is_for_layers)
    append(features.spots, pursuit(curvature_probe(shape)));
  for (std::size_t k = 0; k < search.needs.data.size() && search.is_for_layers; ++k)
    for (const Spot &spot :
         pursuit(data_probe(shape, search.needs.data[k], search.accuracy, false))) {
      using namespace tuning::features;
      if (shape.dim == 2 && distance(spot.point) < near_target_in_radii * spot.radius)
        features.amplification = amplification;
      features.spots.push_back(spot);
    }
  for (Spot &spot : features.spots)
    if (spot.radius > 0)
      spot.distance = distance(spot.point);
    else
      spot = corner_spot(spot.point, 2 * M_PI, distance(spot.point), features.size);

  // How much the rest count does not depend on where the result is wanted.
  for (std::size_t k = 0; k < search.needs.data.size() && !search.is_for_layers; ++k)
    append(features.spots, pursuit(data_probe(shape, search.needs.data[k], search.accuracy, true)));
  for (const Cut &cut : features.is_cut ? cuts_of(shape) : std::vector<Cut>())
    append(features.spots, pursuit(cut_probe(shape, cut)));
  if (search.is_for_layers) {
    const std::vector<Spot> gaps = pursuit(gap_probe(shape, features.samples));
    if (least_radius_of(gaps) < least_radius_of(features.spots))
      features.amplification = tuning::features::amplification;
    append(features.spots, gaps);
  }
  if (search.panels != nullptr && search.is_for_layers)
    for (const Corner &corner : search.panels->corners)
      features.spots.push_back(
          corner_spot(corner.point, corner.wider_angle(), distance(corner.point), features.size));
}

/// Beside edges only points are refined for. A line is left to the series in delta.
void add_edge_features(const FeatureSearch &search, const Pursuit &pursuit, Features &features) {
  for (const Needs::Data &data : search.needs.data) {
    const std::vector<Spot> spots = pursuit(data_probe(search.shape, data, search.accuracy, false),
                                            tuning::edge_levels::most_findings);
    if (std::none_of(spots.begin(), spots.end(), std::mem_fn(&Spot::is_unfinished)))
      append(features.spots, spots);
  }
  features.amplification = tuning::edge_levels::amplification;
  append(features.spots, spots_near_points(search, features));
  // Charge gathers in a gap only between different potentials.
  if (search.panels->components.size() > 1)
    append(features.spots, narrowest_gaps(search.shape, features));
}

} // namespace

std::shared_ptr<Features> FeatureSearch::run(const Evidence &evidence) const {
  std::shared_ptr<Features> features = needs.may_be_graded ? sampled_features(*this) : nullptr;
  if (!features)
    return nullptr;
  Pursuit pursuit(shape, *features);
  pursuit.start_from_suspects(evidence.suspects);
  if (panels == nullptr)
    append(features->spots, pursuit(curvature_probe(shape)));
  pursuit.start_from_samples(features->samples, panels != nullptr);
  if (features->has_edges())
    add_edge_features(*this, pursuit, *features);
  else
    add_smooth_features(*this, pursuit, *features);
  append(features->spots, evidence.spots);

  using namespace tuning::edge_levels;
  const auto is_sharp = [&](const Spot &spot) {
    return least_ratio * delta_per_radius * spot.radius < features->first_delta;
  };
  if (features->has_edges() &&
      std::none_of(features->spots.begin(), features->spots.end(), is_sharp))
    return nullptr;
  add_bodies(*this, *features);
  return features;
}

} // namespace ibim::internal
