#include "quadrature/levels/probes.h"

#include "quadrature/levels/march.h"
#include "quadrature/levels/tuning.h"

namespace ibim::internal {
namespace {

/// A feature is taken no finer than the next probes can confirm.
Finding bend_of(const double found, const double radius) {
  return {found < radius ? std::max(found, radius / 4) : infinity};
}

/// A Probe that takes one point at a time.
template <typename Test>
Probe pointwise(Test test) {
  return [test = std::move(test)](const std::vector<ClosestPoint> &points, const double radius) {
    std::vector<Finding> findings(points.size());
    std::transform(points.begin(), points.end(), findings.begin(),
                   [&](const ClosestPoint &point) { return test(point, radius); });
    return findings;
  };
}

class DataProbe {
public:
  DataProbe(const Shape &shape, Needs::Data data, const double accuracy, const bool is_integrand)
      : shape(shape), data(std::move(data)), accuracy(accuracy), is_integrand(is_integrand),
        n(2 * std::lround(1 - tuning::features::probes_per_digit * std::log10(accuracy) / 2)) {}

  std::vector<Finding> operator()(const std::vector<ClosestPoint> &points, const double radius) {
    using namespace tuning::features;
    std::vector<ClosestPoint> places;
    const std::vector<double> values = values_on_segments(points, radius, places);
    const double weight = is_integrand ? std::pow(radius, shape.dim) : 1;
    double largest = 0;
    for (const double value : values)
      largest = std::isfinite(value) ? std::max(largest, std::abs(value)) : largest;
    scale = std::max(scale, weight * largest);

    // Rounding of the points moves the data by their slope, which is about their range over the
    // radius.
    const double rounding = n * epsilon * shape.domain.bounds.magnitude() / radius;
    std::vector<Finding> findings(points.size());
    for (std::size_t segment = 0; segment < values.size() / n; ++segment) {
      const double *const first = &values[segment * n];
      const auto [least, greatest] = std::minmax_element(first, first + n);
      // Where panels alone carry a shape, its curvature may jump, and they see to that.
      const double of_shape = shape.has_only_panels ? tail_of_normals(&places[segment * n]) : 0;
      const double noise =
          std::max({accuracy * std::max(-*least, *greatest), rounding * (*greatest - *least),
                    normal_tail_factor * of_shape * largest});
      const double tail = tail_of(first);
      const double counted = is_integrand ? segments_per_scale * weight / scale : 1 / scale;
      Finding &finding = findings[segment / shape.dim];
      if (tail > noise && tail * counted > std::max(accuracy, least_tail)) {
        const double share = is_integrand ? (*greatest - *least) * counted : 1;
        finding = {pole_distance * radius,
                   finding.is_feature() ? std::max(finding.share, share) : share};
      }
      // On a curve, what keeps it from telling is a corner, and a smaller probe may pass that.
      finding.is_undecided = std::isnan(tail) && shape.dim == 1;
    }
    return findings;
  }

private:
  double angle(const std::size_t k) const { return M_PI * (static_cast<double>(k) + 0.5) / n; }

  /// NaN where a segment leaves its face, or crosses a seam.
  std::vector<double> values_on_segments(const std::vector<ClosestPoint> &points,
                                         const double radius,
                                         std::vector<ClosestPoint> &places) const {
    std::vector<Vec3> targets;
    std::vector<Seed> starts;
    for (const ClosestPoint &point : points)
      for (unsigned int axis = 0; axis < shape.dim; ++axis) {
        const Vec3 half = radius / 2 * shape.tangents(point)[axis];
        for (std::size_t k = 0; k < n; ++k) {
          targets.push_back(point.point + std::cos(angle(k)) * half);
          starts.push_back({point, radius});
        }
      }
    const std::vector<ClosestPoint> ends = step_along(shape, targets, starts);
    places.reserve(ends.size());
    for (std::size_t i = 0; i < ends.size(); ++i)
      places.push_back(shape.plain(ends[i].found() ? ends[i] : starts[i].projection));
    std::vector<double> values = data(places);
    for (std::size_t i = 0; i < ends.size(); ++i)
      if (!ends[i].found() ||
          piece_at(shape.seams, ends[i].point) != piece_at(shape.seams, ends[i - i % n].point))
        values[i] = not_a_number;
    return values;
  }

  /// The last two coefficients, so that neither an even nor an odd function escapes.
  double tail_of(const double *const values) const {
    std::array<double, 2> sums{};
    for (std::size_t k = 0; k < n; ++k)
      for (unsigned int j = 0; j < 2; ++j)
        sums[j] += values[k] * std::cos((n - 1 - j) * angle(k));
    return (std::abs(sums[0]) + std::abs(sums[1])) * 2 / n;
  }

  double tail_of_normals(const ClosestPoint *const places) const {
    double sum = 0;
    std::vector<double> entries(n);
    for (unsigned int axis = 0; axis < shape.spacedim(); ++axis) {
      for (std::size_t k = 0; k < n; ++k)
        entries[k] = places[k].normal[axis];
      sum += tail_of(entries.data());
    }
    return sum;
  }

  const Shape &shape;
  Needs::Data data;
  double accuracy;
  bool is_integrand;
  unsigned int n;   ///< Points on a segment.
  double scale = 0; ///< The largest value so far, or share of the integral.
};

} // namespace

FacingSamples::FacingSamples(const Shape &shape, const std::vector<Seed> &samples)
    : samples(samples), tree(samples.size(), [&](const std::size_t i) {
        const Vec3 &point = samples[i].projection.point;
        return Box{point, point}.widened(samples[i].size / 2, shape.spacedim());
      }) {}

const Seed *FacingSamples::operator()(const ClosestPoint &point, const double radius) const {
  const Seed *facing = nullptr;
  double least = infinity;
  tree.for_each_near(point.point, radius * radius, [&](const std::uint32_t i, double /*square*/) {
    const double distance = norm(samples[i].projection.point - point.point);
    if (distance < least &&
        dot(samples[i].projection.normal, point.normal) < tuning::features::facing_cosine) {
      least = distance;
      facing = &samples[i];
    }
  });
  return facing;
}

Probe curvature_probe(const Shape &shape) {
  return pointwise([&shape](const ClosestPoint &point, const double radius) {
    return bend_of(1 / shape.sharpest_curvature(point), radius);
  });
}

Probe gap_probe(const Shape &shape, const std::vector<Seed> &samples) {
  return pointwise([&shape, facing = FacingSamples(shape, samples)](const ClosestPoint &point,
                                                                    const double radius) {
    using namespace tuning::features;
    const Seed *const sample = facing(point, radius);
    if (sample == nullptr)
      return Finding();
    ClosestPoint other = sample->projection;
    shape.closest_points(&point.point, &other, 1, std::max(sample->size, radius), precision);
    if (!other.found() || dot(other.normal, point.normal) > -same_sheet_cosine)
      return Finding();
    const double curvature = std::abs(point.curvature + other.curvature) / shape.dim;
    return bend_of(std::sqrt(2 * norm(other.point - point.point) / curvature), radius);
  });
}

Probe cut_probe(const Shape &shape, Cut cut) {
  return pointwise([&shape, cut = std::move(cut)](const ClosestPoint &point, const double radius) {
    const std::vector<Vec3> targets = ring_round(shape, point, radius / 2);
    std::vector<ClosestPoint> ring =
        step_along(shape, targets, std::vector(targets.size(), Seed{point, radius}));
    if (!std::all_of(ring.begin(), ring.end(), std::mem_fn(&ClosestPoint::found)))
      return Finding();
    ring.push_back(point);
    std::vector<CutValue> values(ring.size());
    cut(ring.data(), ring.size(), values.data());

    // Near an extremum the function rises all round by as much as it slopes across the ring.
    const double at_center = values.back().value;
    double rise = 0;
    Interval range{at_center, at_center};
    for (const CutValue &at : values) {
      rise += (at.value - at_center) / static_cast<double>(targets.size());
      range = hull(range, {at.value, at.value});
    }
    Finding finding;
    finding.is_undecided =
        tuning::features::range_over_rise * std::abs(rise) > range.high - range.low &&
        std::abs(at_center) < 2 * std::abs(rise);
    if (finding.is_undecided && range.low < 0 && range.high > 0)
      finding.radius = tuning::features::cut_radius * radius;
    return finding;
  });
}

Probe data_probe(const Shape &shape, Needs::Data data, const double accuracy,
                 const bool is_integrand) {
  return DataProbe(shape, std::move(data), accuracy, is_integrand);
}

} // namespace ibim::internal
