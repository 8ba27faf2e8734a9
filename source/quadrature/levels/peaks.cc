#include "quadrature/levels/peaks.h"

#include "base/point_tree.h"
#include "quadrature/levels/tuning.h"

#include <queue>

namespace ibim::internal {
namespace {

/// Tells which boxes a shape passes through.
class BoxLocator {
public:
  BoxLocator(const Shape &shape, const std::vector<Seed> &samples)
      : shape(shape), samples(samples), points(points_of(samples)), tree(points) {}

  /// A point of the shape in or near the box, if there is one. For a large box it is a sample.
  std::optional<ClosestPoint> operator()(const Box &box) const {
    const Vec3 center = box.center();
    const double radius = norm(box.extent()) / 2;
    for (const auto &[number, square] : tree.nearest(center, tuning::peaks::n_starts)) {
      auto [point, size] = samples[number];
      if (std::sqrt(square) > radius + size)
        continue;
      if (radius > size)
        return point;
      shape.closest_points(&center, &point, 1, size, tuning::features::precision * radius / size);
      if (point.found() && norm(point.point - center) <= radius)
        return point;
    }
    return {};
  }

  const ClosestPoint &nearest_sample(const Vec3 &point) const {
    return samples[tree.nearest(point, 1)[0].number].projection;
  }

private:
  static std::vector<Vec3> points_of(const std::vector<Seed> &seeds) {
    std::vector<Vec3> result(seeds.size());
    std::transform(seeds.begin(), seeds.end(), result.begin(),
                   [](const Seed &seed) { return seed.projection.point; });
    return result;
  }

  const Shape &shape;
  const std::vector<Seed> &samples;
  const std::vector<Vec3> points;
  const PointTree tree;
};

bool is_kept_by(const Shape &shape, const ClosestPoint &point) {
  std::vector<bool> signs;
  for (const Cut &cut : shape.region.cuts) {
    CutValue at{};
    cut(&point, 1, &at);
    signs.push_back(at.value < 0);
  }
  return shape.excess(point) <= shape.domain.slack && shape.region.set.holds(signs);
}

/// The search in one steep part.
class PeakSearch {
public:
  PeakSearch(const Rule &rule, const BoxLocator &locator, const NodeFunction &part,
             const std::vector<ClosestPoint> &at)
      : shape(*rule.shape), locator(locator), part(part), size(rule.bounds.longest_side()),
        least_width(tuning::peaks::least_width * rule.bounds.magnitude()) {
    for (const double value : part.evaluate(at))
      seen = std::isfinite(value) ? hull(seen, {value, value}) : seen;
    const Vec3 center = rule.bounds.center();
    if (!seen.empty())
      add(Box{center, center}.widened(size / 2 + rule.coarsest_spacing(), shape.spacedim()));
  }

  /// Their shares are left unset.
  std::vector<Peak> run() {
    using namespace tuning::peaks;
    for (unsigned int n_boxes = 0;
         !queue.empty() && n_boxes < most_boxes && peaks.size() < most_peaks; ++n_boxes) {
      const Candidate next = queue.top();
      queue.pop();
      const std::optional<ClosestPoint> point =
          is_on_known_peak(next) ? std::nullopt : locator(next.box);
      if (!point)
        continue;
      const double width = next.box.longest_side();
      if (next.least < flatness * next.most && width > least_width)
        divide(next.box);
      else if (is_kept_by(shape, *point))
        add_peak(*point, width, next.most);
    }
    if (!queue.empty() && peaks.size() > 1) {
      peaks.back().is_witness = true;
      peaks.back().flank = size;
    }
    return peaks;
  }

private:
  /// With bounds on how far the part is beyond what was seen.
  struct Candidate {
    /// Of equally high ones the smallest comes first, so that a plateau is searched in depth.
    bool operator<(const Candidate &other) const {
      return std::pair(most, other.box.longest_side()) < std::pair(other.most, box.longest_side());
    }

    Box box;
    double least;
    double most;
  };

  void add(const Box &box) {
    const Interval range = part.enclose(box);
    const double most = std::max(range.high - seen.high, seen.low - range.low);
    if (!range.empty() && most > seen.high - seen.low + tuning::peaks::rounding * seen.magnitude())
      queue.push({box, std::max(range.low - seen.high, seen.low - range.high), most});
  }

  void divide(const Box &box) {
    for (unsigned int k = 0; k < 1U << shape.spacedim(); ++k) {
      Box half = box;
      for (unsigned int axis = 0; axis < shape.spacedim(); ++axis)
        ((k >> axis & 1) != 0 ? half.lower : half.upper)[axis] = box.center()[axis];
      add(half);
    }
  }

  void add_peak(const ClosestPoint &top, const double width, const double height) {
    using namespace tuning::peaks;
    Peak peak{top, width, flank_in_widths * width};
    for (const Peak &earlier : peaks)
      if (norm(top.point - earlier.top.point) < continuation * earlier.flank) {
        peak.flank = std::max(peak.flank, 2 * earlier.flank);
        peak.is_witness = true;
      }
    peaks.push_back(peak);
    heights.push_back(height);
  }

  /// Or on its flank, which the probes follow.
  bool is_on_known_peak(const Candidate &candidate) const {
    using namespace tuning::peaks;
    for (std::size_t k = 0; k < peaks.size(); ++k)
      if (candidate.most < flank_share * heights[k] ||
          norm(candidate.box.center() - peaks[k].top.point) + candidate.box.longest_side() <
              peaks[k].flank)
        return true;
    return false;
  }

  const Shape &shape;
  const BoxLocator &locator;
  const NodeFunction &part;
  const double size;
  const double least_width;
  Interval seen{infinity, -infinity};
  std::priority_queue<Candidate> queue;
  std::vector<Peak> peaks;
  std::vector<double> heights;
};

} // namespace

bool Peak::is_seen_by(const Rule &rule) const {
  const double reach = tuning::peaks::seen_in_widths * width;
  return rule.comm().any(
      std::any_of(rule.nodes.begin(), rule.nodes.end(), [&](const ClosestPoint &node) {
        return norm_square(node.point - top.point) < reach * reach;
      }));
}

std::vector<Seed> sample_nodes(const Rule &rule) {
  using namespace tuning::peaks;
  std::vector<Seed> samples;
  for (const NodeGrid &grid : rule.grids) {
    const std::size_t stride = rule.comm().sum(grid.end - grid.begin) /
                                   (grid.level == 0 ? n_samples : n_samples_of_level) +
                               1;
    const double size = sample_reach * grid.spacing * std::pow(stride, 1. / rule.shape->dim);
    for (std::size_t i = grid.begin; i < grid.end; i += stride)
      if (rule.sharp_weights.empty() || rule.sharp_weights[i] != 0)
        samples.push_back({rule.nodes[i], size});
  }
  return rule.comm().gather<Seed>(samples);
}

std::vector<Peak> hidden_peaks(const Rule &rule, const std::vector<Seed> &samples,
                               const Needs &needs) {
  const Shape &shape = *rule.shape;
  std::vector<ClosestPoint> at(samples.size());
  std::transform(samples.begin(), samples.end(), at.begin(),
                 [&](const Seed &seed) { return shape.plain(seed.projection); });
  std::optional<BoxLocator> locator;
  std::vector<Peak> peaks;
  for (const NodeFunction *const function : needs.functions) {
    const std::vector<NodeFunction> parts =
        samples.empty() ? std::vector<NodeFunction>() : function->steep_parts();
    if (parts.empty())
      continue;
    if (!locator)
      locator.emplace(shape, samples);
    double mean = 0;
    for (const double value : function->evaluate(at))
      mean += std::isfinite(value) ? std::abs(value) / static_cast<double>(at.size()) : 0;

    for (const NodeFunction &part : parts)
      for (Peak peak : PeakSearch(rule, *locator, part, at).run()) {
        const std::vector<double> values = function->evaluate(
            {shape.plain(peak.top), shape.plain(locator->nearest_sample(peak.top.point))});
        const double height = std::abs(values[0] - values[1]);
        const double share =
            height / mean *
            needs.influence(shape, peak.top.point, tuning::peaks::seen_in_widths * peak.width,
                            std::pow(std::abs(rule.measure), 1. / shape.dim));
        const double stretch = peak.is_witness && shape.dim == 2 ? peak.flank / peak.width : 1;
        peak.share = height > 0 ? std::min(stretch * share, 1.) : 0;
        peaks.push_back(peak);
      }
  }
  return peaks;
}

} // namespace ibim::internal
