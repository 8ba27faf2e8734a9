#include "quadrature/levels/features.h"

#include "base/append.h"
#include "base/grid_index.h"
#include "quadrature/levels/march.h"
#include "quadrature/levels/probes.h"
#include "quadrature/levels/tuning.h"
#include "quadrature/panels/panel_survey.h"

namespace ibim::internal {
namespace {

/// Points to probe, by the octave of the radius to probe them with, the largest first.
using ProbeQueue = std::map<int, std::vector<ClosestPoint>, std::greater<>>;

/// One point for each sheet in each small bin.
std::vector<ClosestPoint> thinned(const std::vector<ClosestPoint> &points, const double radius) {
  GridIndexMap<std::vector<Vec3>> normals;
  std::vector<ClosestPoint> kept;
  for (const ClosestPoint &point : points) {
    const Vec3 scaled = 1 / (tuning::features::probe_bin * radius) * point.point;
    std::vector<Vec3> &seen =
        normals[{std::llround(scaled[0]), std::llround(scaled[1]), std::llround(scaled[2])}];
    if (point.found() && std::none_of(seen.begin(), seen.end(), [&](const Vec3 &normal) {
          return dot(normal, point.normal) > tuning::features::same_sheet_cosine;
        })) {
      seen.push_back(point.normal);
      kept.push_back(point);
    }
  }
  return kept;
}

/// Some points, and a ring round each. Probes of half their size there see all that one of their
/// own size does.
std::vector<ClosestPoint> with_rings(const Shape &shape, const std::vector<Seed> &centers) {
  std::vector<Vec3> targets;
  std::vector<Seed> starts;
  for (const Seed &center : centers) {
    append(targets,
           ring_round(shape, center.projection, tuning::features::probe_ring * center.size));
    starts.resize(targets.size(), center);
  }
  std::vector<ClosestPoint> points = step_along(shape, targets, starts);
  for (const Seed &center : centers)
    points.push_back(center.projection);
  return points;
}

/// For a tube, each sample's neighbourhood is probed at the octave below its size. The samples of
/// panels know no radius, so they are probed with all from the shape's size down to their distance.
ProbeQueue first_probes(const Shape &shape, const Features &features, const bool is_on_panels) {
  std::map<int, std::vector<Seed>> by_octave;
  for (const Seed &sample : features.samples)
    by_octave[std::ilogb(sample.size)].push_back(sample);
  ProbeQueue queue;
  for (const auto &[own, samples] : by_octave)
    if (!is_on_panels)
      queue[own] = with_rings(shape, samples);
    else
      for (int octave = own + 2; octave <= std::max(own + 2, std::ilogb(features.size / 2));
           ++octave)
        for (const Seed &sample : samples)
          queue[octave].push_back(sample.projection);
  return queue;
}

/// Where the probe finds a feature, it looks again at half the radius, there and all round. So it
/// does where a corner of a curve keeps it from telling.
std::vector<Spot> follow(const Shape &shape, const Probe &probe, ProbeQueue queue,
                         const double least_radius) {
  std::vector<Spot> spots;
  for (std::size_t n_found = 0; !queue.empty(); queue.erase(queue.begin())) {
    const int octave = queue.begin()->first;
    const double radius = std::ldexp(1, octave);
    const std::vector<ClosestPoint> points = thinned(queue.begin()->second, radius);
    const std::vector<double> radii = probe(points, radius);
    n_found +=
        std::count_if(radii.begin(), radii.end(), [](const double r) { return r < infinity; });
    const bool is_last = radius < least_radius || n_found > tuning::features::most_findings;

    std::vector<Seed> found;
    for (std::size_t i = 0; i < points.size(); ++i)
      if (radii[i] < infinity) {
        spots.push_back({points[i].point, std::max(radii[i], radius / 4), 0, 1, is_last});
        found.push_back({points[i], radius});
      } else if (std::isnan(radii[i]) && shape.dim == 1)
        found.push_back({points[i], radius});
    if (!is_last && !found.empty())
      append(queue[octave - 1], with_rings(shape, found));
  }
  return spots;
}

/// The solution varies as r^(pi / angle) at a corner, and an energy has the square of that.
Spot corner_spot(const Vec3 &point, const double wider_angle, const double distance,
                 const double size) {
  const double power = M_PI / wider_angle;
  if (distance < tuning::features::on_corner * size)
    return {point, 0, size, power};
  return {point, 0, std::sqrt(distance * size), 2 * power};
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

bool can_be_graded(const Shape &shape, const Panels *const panels,
                   const std::vector<ComponentGroup> &groups, const bool is_for_layers) {
  if (!shape.is_oriented || shape.has_only_closest_points)
    return false;
  if (panels != nullptr)
    return shape.dim == 1 || !is_for_layers;
  return !shape.has_rim && std::none_of(groups.begin(), groups.end(),
                                        [](const ComponentGroup &group) { return group.is_cut; });
}

} // namespace

void add_data(const NodeFunction &function, std::vector<Needs::Data> &data) {
  if (const Interval range = function.enclose(Box{Vec3{}, Vec3{}}.widened(infinity));
      range.low != range.high)
    data.emplace_back(
        [&](const std::vector<ClosestPoint> &points) { return function.evaluate(points); });
}

std::shared_ptr<Features> find_features(const Shape &shape, const Panels *const panels,
                                        const std::vector<ComponentGroup> &groups,
                                        const Needs &needs, const bool is_for_layers,
                                        const double accuracy) {
  if (!can_be_graded(shape, panels, groups, is_for_layers))
    return nullptr;
  auto features = std::make_shared<Features>();
  features->is_for_energy = is_for_layers && !needs.distance;
  for (const ComponentGroup &group : groups) {
    features->measure += group.measure;
    features->size = std::max(features->size, group.size);
    if (panels != nullptr)
      append(features->samples, panel_samples(shape, *panels, group));
  }
  const double size = features->size;
  double magnitude = size;
  for (const Seed &seed : panels != nullptr ? features->samples : shape.findings.seeds)
    magnitude = std::max(magnitude, max_norm(seed.projection.point));
  features->least_radius = tuning::features::least_radius * magnitude;
  if (panels == nullptr &&
      (!march_over(shape, *features) || crosses_a_wall(shape, features->samples)))
    return nullptr;

  const ProbeQueue queue = first_probes(shape, *features, panels != nullptr);
  const auto add = [&](const Probe &probe) {
    append(features->spots, follow(shape, probe, queue, features->least_radius));
  };
  const auto distance = [&](const Vec3 &point) {
    return needs.distance ? std::min(needs.distance(point), size) : size;
  };

  if (panels != nullptr && is_for_layers)
    add(curvature_probe(shape));
  for (std::size_t k = 0; k < needs.data.size() && is_for_layers; ++k)
    add(data_probe(shape, needs.data[k], accuracy, false));
  for (Spot &spot : features->spots)
    if (spot.radius > 0)
      spot.distance = distance(spot.point);
    else
      spot = corner_spot(spot.point, 2 * M_PI, distance(spot.point), size);

  // A body, a peak of an integrand and the charge in a gap count in full, however small they are.
  for (const ComponentGroup &group : groups) {
    for (const unsigned int c : group.components)
      features->spots.push_back(
          {panels->components[c].bounds.center(), panels->components[c].bounds.longest_side() / 2});
    for (std::size_t k = 0; k < group.seeds.size() && !group.is_under_resolved(); ++k)
      features->spots.push_back({group.seeds[k].projection.point, group.size / 2});
  }
  for (std::size_t k = 0; k < needs.data.size() && !is_for_layers; ++k)
    add(data_probe(shape, needs.data[k], accuracy, true));
  if (is_for_layers)
    add(gap_probe(shape, features->samples));

  if (panels != nullptr && is_for_layers)
    for (const Corner &corner : panels->corners)
      features->spots.push_back(
          corner_spot(corner.point, corner.wider_angle(), distance(corner.point), size));
  return features;
}

} // namespace ibim::internal
