#include "quadrature/levels/pursuit.h"

#include "base/append.h"
#include "base/grid_index.h"
#include "quadrature/levels/march.h"

namespace ibim::internal {
namespace {

/// One point for each sheet in each small bin.
std::vector<ClosestPoint> thinned(const std::vector<ClosestPoint> &points, const double radius) {
  GridIndexMap<std::vector<Vec3>> normals;
  std::vector<ClosestPoint> kept;
  for (const ClosestPoint &point : points) {
    std::vector<Vec3> &seen =
        normals[nearest_index(point.point, tuning::features::probe_bin * radius)];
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

} // namespace

void Pursuit::start_from_samples(const std::vector<Seed> &samples, const bool are_on_panels) {
  // For a tube, each sample's neighbourhood is probed at the octave below its size. The samples of
  // panels know no radius, so they are probed with all from the shape's size down to their
  // distance.
  std::map<int, std::vector<Seed>> by_octave;
  for (const Seed &sample : samples)
    by_octave[std::ilogb(sample.size)].push_back(sample);
  for (const auto &[own, alike] : by_octave)
    if (!are_on_panels)
      append(starts[own], with_rings(shape, alike));
    else
      for (int octave = own + 2; octave <= std::max(own + 2, largest_octave); ++octave)
        for (const Seed &sample : alike)
          starts[octave].push_back(sample.projection);
}

void Pursuit::start_from_suspects(const std::vector<Seed> &suspects) {
  using tuning::evidence::octaves_above, tuning::evidence::octaves_below;
  for (const Seed &suspect : suspects)
    for (int octave = std::min(std::ilogb(suspect.size) + octaves_above, largest_octave);
         octave >= std::max(std::ilogb(suspect.size) - octaves_below, std::ilogb(least_radius));
         --octave)
      starts[octave].push_back(suspect.projection);
}

std::vector<Spot> Pursuit::operator()(const Probe &probe, const std::size_t most_findings) const {
  std::vector<Spot> spots;
  for (Queue queue = starts; !queue.empty(); queue.erase(queue.begin())) {
    const int octave = queue.begin()->first;
    const double radius = std::ldexp(1, octave);
    const std::vector<ClosestPoint> points = thinned(queue.begin()->second, radius);
    const std::vector<Finding> findings = probe(points, radius);
    const std::size_t n_found =
        std::count_if(findings.begin(), findings.end(), std::mem_fn(&Finding::is_feature));
    const bool is_last = radius < least_radius || spots.size() + n_found > most_findings;

    std::vector<Seed> next;
    for (std::size_t i = 0; i < points.size(); ++i) {
      const Finding &finding = findings[i];
      if (finding.is_feature())
        spots.push_back({points[i].point, finding.radius,
                         finding.share < 1 ? finding.radius / finding.share : 0, 1, is_last});
      if (finding.is_feature() || finding.is_undecided)
        next.push_back({points[i], radius});
    }
    if (!is_last && !next.empty() && next.size() <= most_findings)
      append(queue[octave - 1], with_rings(shape, next));
  }
  return spots;
}

} // namespace ibim::internal
