#include "geometry/cloud/cloud_field.h"

#include "base/machine.h"
#include "geometry/nesting.h"

#include <queue>

namespace ibim::internal {
namespace {

/// A fit has weight within this share of its radius. Further out it is much less accurate.
constexpr double support_share = 0.85;

/// A fit may be at the cloud's edge if a side of its hull is within this share of its radius from
/// its centre. Each point of an edge is that near to some centre.
constexpr double near_side = 0.25;

/// It is, if no hull holds the point that is this share of the radius beyond that side: about one
/// spacing of the points.
constexpr double edge_probe = 0.2;

/// Two fits are not of one sheet if one's centre is this share of the other's radius above it.
constexpr double largest_step = 0.25;

/// The point of a fit that is over a point of its plane.
Vec3 onto(const LocalFit &fit, const Vec3 &point) {
  return point - fit.height(point).value * fit.axes[2];
}

} // namespace

CloudField::CloudField(const unsigned int dim, Cover cover)
    : Field(dim), fits(std::move(cover.fits)) {
  std::vector<Box> boxes(fits.size());
  std::transform(fits.begin(), fits.end(), boxes.begin(), [](const LocalFit &fit) {
    return Box{fit.center, fit.center}.widened(support_share * fit.radius);
  });
  supports = BoundsTree(boxes);
  orient(cover.measures);
}

template <typename Visitor>
void CloudField::for_each_fit(const Vec3 &point, const Visitor &visit) const {
  supports.for_each_near(point, 0, [&](const std::uint32_t number, double /*distance_square*/) {
    const Vec3 offset = point - fits[number].center;
    const double reach = support_share * fits[number].radius;
    if (const double closeness = 1 - norm_square(offset) / (reach * reach); closeness > 0)
      visit(number, offset, closeness);
  });
}

Jet CloudField::blend(const Vec3 &point) const {
  WeightedMean heights;
  for_each_fit(point, [&](const std::uint32_t number, const Vec3 &offset, const double t) {
    // The weight is t^5 / reach^4, with t = 1 - |offset|^2 / reach^2. The divisor favours smaller
    // fits, which are where the points are denser or the shape is sharper.
    const double inverse = 1 / std::pow(support_share * fits[number].radius, 2);
    const double cube = inverse * inverse * t * t * t;
    const double slope = -10 * inverse * cube * t;
    Jet weight{cube * t * t, slope * offset, {}};
    for (unsigned int a = 0; a < dim; ++a) {
      weight.hessian[a] = (80 * inverse * inverse * cube * offset[a]) * offset;
      weight.hessian[a][a] += slope;
    }
    heights.add(weight, fits[number].height(point));
  });
  if (!heights.is_empty())
    return heights.mean();
  const LocalFit &nearest = fits[supports.nearest(point)];
  return nearest.height(nearest.center).continued(point - nearest.center);
}

void CloudField::evaluate(const Points &points, const std::size_t n, double /*scale*/,
                          Jets &jets) const {
  for (std::size_t i = 0; i < n; ++i)
    blend(point_at(points, i)).store(jets, i);
}

double CloudField::beyond_edge(const Vec3 &point) const {
  // The least over the hulls: they all end at an edge, while a gap between points is within some.
  double least = infinity;
  for_each_fit(point,
               [&](const std::uint32_t number, const Vec3 & /*offset*/, double /*closeness*/) {
                 least = std::min(least, fits[number].excess(point));
               });
  return least;
}

bool CloudField::is_at_edge(const LocalFit &fit) const {
  return std::any_of(fit.hull.begin(), fit.hull.end(), [&](const std::array<float, 3> &side) {
    const Vec3 outward = side[0] * fit.axes[0] + side[1] * fit.axes[1];
    return side[2] < near_side &&
           beyond_edge(onto(fit, fit.center + (side[2] + edge_probe) * fit.radius * outward)) > 0;
  });
}

std::vector<std::vector<std::uint32_t>> CloudField::make_components_agree() {
  /// How sure it is that two fits are of one sheet. The sign says if their normals agree.
  struct Link {
    float agreement;
    std::uint32_t from;
    std::uint32_t to;
    bool operator<(const Link &other) const {
      return std::abs(agreement) < std::abs(other.agreement);
    }
  };
  std::vector<std::vector<Link>> links(fits.size());
  for (std::uint32_t i = 0; i < fits.size(); ++i) {
    const Vec3 point = onto(fits[i], fits[i].center);
    const Vec3 own = fits[i].height(point).gradient;
    supports.for_each_near(point, 0, [&](const std::uint32_t j, double /*distance_square*/) {
      const Jet other = fits[j].height(point);
      const double sureness = 1 - std::abs(other.value) / (largest_step * fits[j].radius);
      if (i != j && sureness > 0 && norm(point - fits[j].center) < fits[j].radius) {
        const auto agreement = static_cast<float>(sureness * dot(own, other.gradient) /
                                                  (norm(own) * norm(other.gradient)));
        links[i].push_back({agreement, i, j});
        links[j].push_back({agreement, j, i});
      }
    });
  }

  // Along the surest links first, after Hoppe et al. (1992).
  std::vector<std::vector<std::uint32_t>> components;
  std::vector<float> signs(fits.size());
  for (std::uint32_t start = 0; start < fits.size(); ++start) {
    std::priority_queue<Link> front;
    if (signs[start] == 0) {
      components.emplace_back();
      front.push({1, start, start});
    }
    while (!front.empty()) {
      const Link link = front.top();
      front.pop();
      if (signs[link.to] != 0)
        continue;
      signs[link.to] = link.agreement * signs[link.from] < 0 ? -1 : 1;
      if (signs[link.to] < 0)
        fits[link.to].reverse();
      components.back().push_back(link.to);
      for (const Link &next : links[link.to])
        if (signs[next.to] == 0)
          front.push(next);
    }
  }
  return components;
}

void CloudField::orient(const std::vector<double> &measures) {
  const std::vector<std::vector<std::uint32_t>> components = make_components_agree();
  std::vector<Shell> shells(components.size());
  for (std::size_t c = 0; c < components.size(); ++c)
    for (const std::uint32_t i : components[c]) {
      shells[c].include(onto(fits[i], fits[i].center), measures[i] * fits[i].axes[2]);
      shells[c].bounds.include(Box{fits[i].center, fits[i].center}.widened(fits[i].radius));
      shells[c].is_closed = shells[c].is_closed && !is_at_edge(fits[i]);
      is_open = is_open || !shells[c].is_closed;
    }

  // A point is enclosed if it is on the inner side of the shell's nearest fit. The normals point
  // outwards if that of the fit with the greatest x points along x.
  const auto encloses = [&](const std::size_t c, const Vec3 &point) {
    const std::vector<Vec3> &own = shells[c].points;
    const auto nearest = std::min_element(own.begin(), own.end(),
                                          [&](const Vec3 &a, const Vec3 &b) {
                                            return norm_square(a - point) < norm_square(b - point);
                                          }) -
                         own.begin();
    const auto furthest = std::max_element(own.begin(), own.end()) - own.begin();
    return dot(point - own[nearest], shells[c].areas[nearest]) * shells[c].areas[furthest][0] < 0;
  };
  const Nesting nesting = find_nesting(shells, encloses);
  for (std::size_t c = 0; c < components.size(); ++c)
    for (const std::uint32_t i : components[c])
      if (nesting.is_reversed[c])
        fits[i].reverse();
}

} // namespace ibim::internal
