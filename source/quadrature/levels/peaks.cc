#include "quadrature/levels/peaks.h"

#include "base/append.h"
#include "quadrature/levels/march.h"
#include "quadrature/levels/tuning.h"

namespace ibim::internal {
namespace {

bool is_kept_by(const Shape &shape, const ClosestPoint &point) {
  std::vector<bool> signs;
  for (const Cut &cut : shape.region.cuts) {
    CutValue at{};
    cut(&point, 1, &at);
    signs.push_back(at.value < 0);
  }
  return shape.excess(point) <= shape.domain.slack && shape.region.set.holds(signs);
}

/// The search in one steep part, for the maxima of its guide times a sign.
class PeakSearch {
public:
  PeakSearch(const Rule &rule, const SteepPart &part, const std::vector<ClosestPoint> &samples,
             const double sign)
      : shape(*rule.shape), part(part), sign(sign), size(rule.bounds.longest_side()),
        least_width(tuning::peaks::least_width * rule.bounds.magnitude()),
        guides(part.guide.evaluate(samples)) {
    for (const double value : part.value.evaluate(samples))
      seen = std::isfinite(value) ? hull(seen, {value, value}) : seen;
  }

  /// Their shares are left unset.
  std::vector<Peak> run(const std::vector<Seed> &samples) const {
    using namespace tuning::peaks;
    std::vector<Peak> peaks;
    for (const Seed &start : seen.empty() ? std::vector<Seed>() : starts_among(samples))
      if (std::optional<Peak> peak = climb(start);
          peak && std::all_of(peaks.begin(), peaks.end(),
                              [&](const Peak &other) { return are_apart(other, *peak); })) {
        peak->is_witness = peaks.size() + 1 == n_starts || is_on_ridge(*peak);
        peaks.push_back(*peak);
      }
    return peaks;
  }

private:
  static bool are_apart(const Peak &a, const Peak &b) {
    return norm(a.top.point - b.top.point) > tuning::peaks::apart_in_widths * a.width;
  }

  /// The highest samples that are not close to a higher one.
  std::vector<Seed> starts_among(const std::vector<Seed> &samples) const {
    std::vector<std::size_t> order;
    for (std::size_t i = 0; i < samples.size(); ++i)
      if (!std::isnan(guides[i]))
        order.push_back(i);
    std::stable_sort(order.begin(), order.end(), [&](const std::size_t a, const std::size_t b) {
      return sign * guides[a] > sign * guides[b];
    });
    std::vector<Seed> starts;
    for (std::size_t k = 0; k < order.size() && starts.size() < tuning::peaks::n_starts; ++k) {
      const ClosestPoint &point = samples[order[k]].projection;
      if (std::none_of(starts.begin(), starts.end(), [&](const Seed &start) {
            return norm(start.projection.point - point.point) <
                       tuning::peaks::start_distance * size &&
                   dot(start.projection.normal, point.normal) > tuning::features::same_sheet_cosine;
          }))
        starts.push_back(
            {point, std::min(samples[order[k]].size, tuning::peaks::start_distance * size)});
    }
    return starts;
  }

  /// The centre, and the points of the shape on a ring round it.
  std::vector<ClosestPoint> neighborhood(const ClosestPoint &center, const double radius) const {
    const std::vector<Vec3> targets = ring_round(shape, center, radius);
    std::vector<ClosestPoint> points(targets.size() + 1, center);
    shape.closest_points(targets.data(), &points[1], targets.size(), radius,
                         tuning::features::precision);
    points.erase(std::remove_if(points.begin() + 1, points.end(),
                                [&](const ClosestPoint &point) {
                                  return !point.found() || !is_kept_by(shape, point);
                                }),
                 points.end());
    return points;
  }

  /// How far some values are beyond what was seen, if that is more than its range.
  double height_of(const Interval &values) const {
    const double height = std::max(values.high - seen.high, seen.low - values.low);
    return height > seen.high - seen.low + tuning::peaks::rounding * seen.magnitude() ? height : 0;
  }

  /// A pattern search. It ends on a top, or where interval arithmetic shows that none is near.
  std::optional<Peak> climb(Seed here) const {
    using namespace tuning::peaks;
    auto &[center, radius] = here;
    for (unsigned int n_steps = 0;;) {
      const std::vector<ClosestPoint> points = neighborhood(center, radius);
      const std::vector<double> around = part.guide.evaluate(points);
      std::size_t best = 0;
      for (std::size_t k = 1; k < points.size(); ++k)
        best = sign * around[k] > sign * around[best] &&
                       norm(points[k].point - center.point) > radius / 8
                   ? k
                   : best;
      if (best > 0 && ++n_steps <= most_steps) {
        center = points[best];
        continue;
      }
      if (!(height_of(part.value.enclose(
                Box{center.point, center.point}.widened(2 * radius, shape.spacedim()))) > 0))
        return {};
      const std::vector<double> values = part.value.evaluate(points);
      const double height = height_of({values[0], values[0]});
      const bool is_flat = std::all_of(values.begin(), values.end(), [&](const double value) {
        return std::abs(value - values[0]) <= (1 - flatness) * height;
      });
      if (radius < least_width || (height > 0 && is_flat))
        return height > 0 ? std::optional(Peak{center, radius}) : std::nullopt;
      radius /= 2;
      n_steps = 0;
    }
  }

  /// From beside a lone peak every climb leads back to it.
  bool is_on_ridge(const Peak &peak) const {
    const double distance = 2 * tuning::peaks::apart_in_widths * peak.width;
    const std::vector<ClosestPoint> starts =
        shape.dim == 2 ? neighborhood(peak.top, distance) : std::vector<ClosestPoint>();
    return std::any_of(starts.begin(), starts.end(), [&](const ClosestPoint &start) {
      const std::optional<Peak> other = climb({start, distance / 3});
      return other && are_apart(peak, *other);
    });
  }

  const Shape &shape;
  const SteepPart &part;
  const double sign;
  const double size;
  const double least_width;
  const std::vector<double> guides; ///< At the samples.
  Interval seen{infinity, -infinity};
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
  const double size = std::pow(std::abs(rule.measure), 1. / shape.dim);
  std::vector<ClosestPoint> at(samples.size());
  std::transform(samples.begin(), samples.end(), at.begin(),
                 [&](const Seed &seed) { return shape.plain(seed.projection); });

  std::vector<Peak> all;
  for (const NodeFunction *const function : needs.functions) {
    std::vector<Peak> peaks;
    for (const SteepPart &part : function->steep_parts())
      for (const double sign : {1, -1})
        append(peaks, PeakSearch(rule, part, at, sign).run(samples));
    if (peaks.empty())
      continue;

    const std::vector<double> values = function->evaluate(at);
    double mean = 0;
    for (const double value : values)
      mean += std::isfinite(value) ? std::abs(value) / static_cast<double>(at.size()) : 0;
    for (Peak &peak : peaks) {
      const auto nearest =
          std::min_element(at.begin(), at.end(), [&](const ClosestPoint &a, const ClosestPoint &b) {
            return norm_square(a.point - peak.top.point) < norm_square(b.point - peak.top.point);
          });
      const double height =
          std::abs(function->evaluate({shape.plain(peak.top)})[0] - values[nearest - at.begin()]);
      const double width = tuning::peaks::seen_in_widths * peak.width;
      const double stretch = peak.is_witness && shape.dim == 2 ? size / width : 1;
      peak.share = height > 0 ? std::min(height / mean * stretch *
                                             needs.influence(shape, peak.top.point, width, size),
                                         1.)
                              : 0;
    }
    append(all, peaks);
  }
  return all;
}

} // namespace ibim::internal
