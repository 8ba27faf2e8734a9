#include "quadrature/levels/probes.h"

#include "quadrature/levels/march.h"
#include "quadrature/levels/tuning.h"

namespace ibim::internal {
namespace {

class GapProbe {
public:
  GapProbe(const Shape &shape, const std::vector<Seed> &samples)
      : shape(shape), samples(samples), tree(samples.size(), [&](const std::size_t i) {
          const Vec3 &point = samples[i].projection.point;
          return Box{point, point}.widened(samples[i].size / 2, shape.spacedim());
        }) {}

  std::vector<double> operator()(const std::vector<ClosestPoint> &points,
                                 const double radius) const {
    std::vector<double> radii;
    radii.reserve(points.size());
    for (const ClosestPoint &point : points) {
      const double found = radius_at(point, radius);
      radii.push_back(found < radius ? found : infinity);
    }
    return radii;
  }

private:
  double radius_at(const ClosestPoint &point, const double radius) const {
    using namespace tuning::features;
    const Seed *facing = nullptr;
    double least = infinity;
    tree.for_each_near(point.point, radius * radius, [&](const std::uint32_t i, double /*square*/) {
      const double distance = norm(samples[i].projection.point - point.point);
      if (distance < least && dot(samples[i].projection.normal, point.normal) < -0.5) {
        least = distance;
        facing = &samples[i];
      }
    });
    if (facing == nullptr)
      return infinity;
    ClosestPoint other = facing->projection;
    shape.closest_points(&point.point, &other, 1, std::max(facing->size, radius), precision);
    if (!other.found() || dot(other.normal, point.normal) > -same_sheet_cosine)
      return infinity;
    const double curvature = std::abs(point.curvature + other.curvature) / shape.dim;
    return std::sqrt(2 * norm(other.point - point.point) / curvature);
  }

  const Shape &shape;
  const std::vector<Seed> &samples;
  BoundsTree tree;
};

class DataProbe {
public:
  DataProbe(const Shape &shape, Needs::Data data, const double accuracy, const bool is_integrand)
      : shape(shape), data(std::move(data)), accuracy(accuracy), is_integrand(is_integrand),
        n(2 * std::lround(1 - tuning::features::probes_per_digit * std::log10(accuracy) / 2)) {}

  std::vector<double> operator()(const std::vector<ClosestPoint> &points, const double radius) {
    using namespace tuning::features;
    const std::vector<double> values = values_on_segments(points, radius);
    const double weight = is_integrand ? std::pow(radius, shape.dim) : 1;
    for (const double value : values)
      scale = std::isfinite(value) ? std::max(scale, weight * std::abs(value)) : scale;

    // Rounding of the points moves the data by their slope, which is about their range over the
    // radius.
    const double rounding = n * epsilon * shape.domain.bounds.magnitude() / radius;
    std::vector<double> radii(points.size(), infinity);
    for (std::size_t segment = 0; segment < values.size() / n; ++segment) {
      const double *const first = &values[segment * n];
      const auto [least, greatest] = std::minmax_element(first, first + n);
      const double noise =
          std::max(accuracy * std::max(-*least, *greatest), rounding * (*greatest - *least));
      if (const double tail = tail_of(first);
          tail > noise &&
          tail * weight * (is_integrand ? segments_per_scale : 1) > accuracy * scale)
        radii[segment / shape.dim] = pole_distance * radius;
      else if (std::isnan(tail) && radii[segment / shape.dim] == infinity)
        radii[segment / shape.dim] = not_a_number;
    }
    return radii;
  }

private:
  double angle(const std::size_t k) const { return M_PI * (static_cast<double>(k) + 0.5) / n; }

  /// NaN where a segment leaves its face.
  std::vector<double> values_on_segments(const std::vector<ClosestPoint> &points,
                                         const double radius) const {
    std::vector<Vec3> targets;
    std::vector<Seed> starts;
    for (const ClosestPoint &point : points)
      for (unsigned int axis = 0; axis < shape.dim; ++axis) {
        const Vec3 half = radius / 2 * tangents_of(point.normal)[axis];
        for (std::size_t k = 0; k < n; ++k) {
          targets.push_back(point.point + std::cos(angle(k)) * half);
          starts.push_back({point, radius});
        }
      }
    const std::vector<ClosestPoint> ends = step_along(shape, targets, starts);
    std::vector<ClosestPoint> places;
    places.reserve(ends.size());
    for (std::size_t i = 0; i < ends.size(); ++i)
      places.push_back(shape.plain(ends[i].found() ? ends[i] : starts[i].projection));
    std::vector<double> values = data(places);
    for (std::size_t i = 0; i < ends.size(); ++i)
      values[i] = ends[i].found() ? values[i] : not_a_number;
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

  const Shape &shape;
  Needs::Data data;
  double accuracy;
  bool is_integrand;
  unsigned int n;   ///< Points on a segment.
  double scale = 0; ///< The largest value so far, or share of the integral.
};

} // namespace

Probe curvature_probe(const Shape &shape) {
  return [&shape](const std::vector<ClosestPoint> &points, const double radius) {
    std::vector<double> radii;
    radii.reserve(points.size());
    for (const ClosestPoint &point : points) {
      const double found = 1 / shape.sharpest_curvature(point);
      radii.push_back(found < radius ? found : infinity);
    }
    return radii;
  };
}

Probe gap_probe(const Shape &shape, const std::vector<Seed> &samples) {
  return GapProbe(shape, samples);
}

Probe data_probe(const Shape &shape, Needs::Data data, const double accuracy,
                 const bool is_integrand) {
  return DataProbe(shape, std::move(data), accuracy, is_integrand);
}

} // namespace ibim::internal
