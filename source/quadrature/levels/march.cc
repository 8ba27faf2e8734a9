#include "quadrature/levels/march.h"

#include "base/grid_index.h"
#include "base/machine.h"
#include "quadrature/levels/tuning.h"

namespace ibim::internal {
namespace {

bool is_smooth_step(const Shape &shape, const Seed &from, const Vec3 &target,
                    const ClosestPoint &to) {
  using namespace tuning::features;
  const double length = norm(target - from.projection.point);
  const double curvature =
      std::max(shape.sharpest_curvature(from.projection), shape.sharpest_curvature(to));
  const double turn = norm(to.normal - from.projection.normal);
  return turn < std::min(1., turn_margin * length * curvature + free_turn) &&
         norm(target - to.point) <= length / 2 &&
         shape.tangential_length(to, target - to.point) <= free_turn * length;
}

class March {
public:
  March(const Shape &shape, Features &features) : shape(shape), features(features) {}

  bool run() {
    for (const Seed &seed : shape.findings.seeds)
      add(seed.projection, features.size / 2);
    while (!steps.empty() && n_tried < 6 * tuning::features::most_samples)
      take_steps();
    return steps.empty();
  }

private:
  /// From a sample, whose size is that of this step, towards a unit direction.
  struct Step {
    Seed start;
    Vec3 direction;
  };

  void take_steps() {
    using namespace tuning::features;
    const std::vector<Step> taken = std::exchange(steps, {});
    std::vector<Vec3> targets;
    std::vector<Seed> starts;
    for (const auto &[start, direction] : taken) {
      targets.push_back(start.projection.point + step * start.size * direction);
      starts.push_back(start);
    }
    const std::vector<ClosestPoint> ends = step_along(shape, targets, starts);
    n_tried += ends.size();
    for (std::size_t i = 0; i < ends.size(); ++i)
      if (const Seed &start = starts[i]; ends[i].found())
        add(ends[i], std::min(growth * start.size, features.size / 2));
      else if (features.is_cut && !shape.domain.contains(targets[i]))
        continue;
      else if (start.size > features.least_radius)
        steps.push_back({{start.projection, start.size / 2}, taken[i].direction});
      else
        features.spots.push_back({start.projection.point, 0});
  }

  void add(const ClosestPoint &point, const double largest_size) {
    const double radius = 1 / shape.sharpest_curvature(point);
    const Seed sample{point, std::max(std::min(radius, largest_size), features.least_radius)};
    if (!point.found() || is_covered(sample))
      return;
    const int octave = std::ilogb(sample.size);
    bins[octave][bin_of(point.point, octave)].push_back(features.samples.size());
    features.samples.push_back(sample);
    if (radius < features.size / 2)
      features.spots.push_back({point.point, radius});
    // One sample beyond a wall or an end is enough for the probes.
    if (shape.excess(point) <= shape.domain.slack)
      for (const Vec3 &next : ring_round(shape, point, 1))
        steps.push_back({sample, next - point.point});
  }

  /// A bin is wider than a sample of its octave covers.
  static GridIndex bin_of(const Vec3 &point, const int octave) {
    return nearest_index(point, std::ldexp(1, octave));
  }

  bool is_covered(const Seed &sample) {
    using namespace tuning::features;
    const ClosestPoint &point = sample.projection;
    bool is_near = false;
    const auto look_at = [&](const Seed &other) {
      const Vec3 chord = other.projection.point - point.point;
      const double length = norm(chord);
      const ClosestPoint mean{{}, point.normal + other.projection.normal, 0, {0}};
      is_near = is_near || (length < covered * std::min(sample.size, other.size) &&
                            dot(point.normal, other.projection.normal) > same_sheet_cosine &&
                            shape.normal_length(mean, chord) <= covered * length);
    };
    const int own = std::ilogb(sample.size);
    for (const int octave : {own, own - 1, own + 1})
      if (const GridIndexMap<std::vector<std::uint32_t>> &filled = bins[octave]; !filled.empty())
        for_each_touching(bin_of(point.point, octave), shape.spacedim(), [&](const GridIndex &bin) {
          if (const auto found = is_near ? filled.end() : filled.find(bin); found != filled.end())
            for (const std::uint32_t i : found->second)
              look_at(features.samples[i]);
        });
    return is_near;
  }

  const Shape &shape;
  Features &features;
  std::vector<Step> steps;
  std::size_t n_tried = 0;
  std::map<int, GridIndexMap<std::vector<std::uint32_t>>> bins; ///< Of samples, by octave of size.
};

} // namespace

std::vector<ClosestPoint> step_along(const Shape &shape, const std::vector<Vec3> &targets,
                                     const std::vector<Seed> &starts) {
  std::vector<ClosestPoint> ends(targets.size());
  parallel_for(targets.size(), batch_size, [&](const std::size_t first, const std::size_t last) {
    // A search takes one scale, so it gets the steps that follow each other in one octave.
    for (std::size_t begin = first, end = first; begin < last; begin = end) {
      for (; end < last && std::ilogb(starts[end].size) == std::ilogb(starts[begin].size); ++end)
        ends[end] = starts[end].projection;
      shape.closest_points(&targets[begin], &ends[begin], end - begin, starts[begin].size,
                           tuning::features::precision);
    }
    for (std::size_t i = first; i < last; ++i)
      if (ends[i].found() && !is_smooth_step(shape, starts[i], targets[i], ends[i]))
        ends[i].curvature = not_a_number;
  });
  return ends;
}

std::vector<Vec3> ring_round(const Shape &shape, const ClosestPoint &center,
                             const double distance) {
  const auto [s, t] = shape.tangents(center);
  std::vector<Vec3> ring;
  for (const double side : {distance, -distance}) {
    ring.push_back(center.point + side * s);
    for (const double across : {std::sqrt(0.75), -std::sqrt(0.75)})
      if (shape.dim == 2)
        ring.push_back(center.point + side * (0.5 * s + across * t));
  }
  return ring;
}

bool march_over(const Shape &shape, Features &features) {
  return March(shape, features).run();
}

} // namespace ibim::internal
