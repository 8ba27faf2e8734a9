#include "geometry/cloud/cloud_field.h"

#include "base/interrupts.h"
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

/// Two fits are not of one sheet if one is this share of the larger radius above the other.
constexpr double largest_step = 0.25;

/// Two fits that face each other across a gap may still be of one sheet, which lies between two
/// others. They are compared only if they are this close, so that each is near its centre there.
constexpr double least_closeness_of_facing = 0.5;

/// Beside another sheet, a fit has weight up to this share of the gap above and below it. Were
/// the layers of two sheets to overlap, their blend could have a third zero between them.
constexpr double gap_share = 0.45;

/// Another fit is on a sheet above or below one if the way to it and its normal are both within
/// this cosine of the normal.
constexpr double steep_cosine = 0.8;

/// How far above and below it a fit has weight, besides that being in its ball.
double layer_of(const LocalFit &fit) {
  return fit.sheet_offset ? gap_share * norm(*fit.sheet_offset) : infinity;
}

/// The product of a weight and (1 - s^2)^4, where s is `height` over `layer`.
Jet fade_with_height(const Jet &weight, const Jet &height, const double layer) {
  const double s = height.value / layer;
  const double q = std::max(1 - s * s, 0.);
  const double fade = q * q * q * q;
  const double slope = -8 * s * q * q * q / layer;
  const double bend = (56 * s * s - 8) * q * q / (layer * layer);
  Jet product{
      fade * weight.value, fade * weight.gradient + (slope * weight.value) * height.gradient, {}};
  for (unsigned int a = 0; a < 3; ++a)
    product.hessian[a] =
        fade * weight.hessian[a] + (slope * weight.value) * height.hessian[a] +
        (slope * height.gradient[a]) * weight.gradient +
        (slope * weight.gradient[a] + bend * weight.value * height.gradient[a]) * height.gradient;
  return product;
}

/// Beyond its ball a fit's polynomial means nothing, and its plane stands for it.
double height_above(const LocalFit &fit, const Vec3 &point) {
  return norm(point - fit.center) < fit.radius ? fit.height(point).value
                                               : dot(point - fit.center, fit.axes[2]);
}

/// The point of a fit that is over a point of its plane.
Vec3 onto(const LocalFit &fit, const Vec3 &point) {
  return point - fit.height(point).value * fit.axes[2];
}

Box support_of(const LocalFit &fit) {
  return Box{fit.center, fit.center}.widened(support_share * fit.radius);
}

/// The cosine between two fits' normals at a point between their centres, times how sure it is
/// that they are of one sheet. Zero if they are not, or are too far apart to tell.
double agreement_of(const LocalFit &a, const LocalFit &b) {
  const Vec3 chord = b.center - a.center;
  const double closeness = 1 - norm(chord) / (support_share * (a.radius + b.radius));
  if (closeness <= 0)
    return 0;
  const Vec3 between = a.center + (a.radius / (a.radius + b.radius)) * chord;
  const Vec3 point = onto(a, between);
  const Vec3 own = a.height(point).gradient;
  const Jet other = b.height(point);
  // Far from their centres, noisy fits to two close sheets may cross.
  if (a.sheet_offset && b.sheet_offset && closeness < least_closeness_of_facing &&
      dot(*a.sheet_offset, a.axes[2]) * dot(*b.sheet_offset, b.axes[2]) * dot(own, other.gradient) <
          0)
    return 0;
  const double step =
      std::min({largest_step * std::max(a.radius, b.radius), layer_of(a), layer_of(b)});
  const double sureness = closeness * std::max(1 - std::abs(other.value) / step, 0.);
  return sureness * dot(own, other.gradient) / (norm(own) * norm(other.gradient));
}

} // namespace

CloudField::CloudField(const unsigned int dim, std::vector<LocalFit> given,
                       const std::vector<double> &measures)
    : Field(dim), fits(std::move(given)) {
  std::vector<Box> boxes(fits.size());
  std::transform(fits.begin(), fits.end(), boxes.begin(), support_of);
  supports = BoundsTree(boxes);
  find_sheets_above();
  has_close_sheets = std::any_of(fits.begin(), fits.end(),
                                 [](const LocalFit &fit) { return fit.sheet_offset.has_value(); });
  orient(measures);
}

void CloudField::find_sheets_above() {
  parallel_each(fits.size(), [&](const std::size_t i) {
    LocalFit &fit = fits[i];
    supports.for_each_overlap(support_of(fit), [&](const std::uint32_t j) {
      const Vec3 chord = fit.center - fits[j].center;
      const double rise = dot(chord, fit.axes[2]);
      if (std::abs(rise) > steep_cosine * norm(chord) && std::abs(rise) > fit.radius / 2 &&
          std::abs(dot(fit.axes[2], fits[j].axes[2])) > steep_cosine &&
          (!fit.sheet_offset || std::abs(rise) < norm(*fit.sheet_offset)))
        fit.sheet_offset = rise * fit.axes[2];
    });
  });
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
    const LocalFit &fit = fits[number];
    const Jet height = fit.height(point);
    heights.add(fit.sheet_offset ? fade_with_height(weight, height, layer_of(fit)) : weight,
                height);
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

double CloudField::beyond_rim(const Vec3 &point) const {
  // The least over the hulls: they all end at an edge, while a gap between points is within some.
  double least = infinity;
  for_each_fit(point,
               [&](const std::uint32_t number, const Vec3 & /*offset*/, double /*closeness*/) {
                 if (const LocalFit &fit = fits[number];
                     !fit.sheet_offset || std::abs(fit.height(point).value) < layer_of(fit))
                   least = std::min(least, fit.excess(point));
               });
  return least;
}

bool CloudField::is_at_edge(const LocalFit &fit) const {
  return std::any_of(fit.hull.begin(), fit.hull.end(), [&](const std::array<float, 3> &side) {
    const Vec3 outward = side[0] * fit.axes[0] + side[1] * fit.axes[1];
    return side[2] < near_side &&
           beyond_rim(onto(fit, fit.center + (side[2] + edge_probe) * fit.radius * outward)) > 0;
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
  for (std::uint32_t i = 0; i < fits.size(); ++i)
    supports.for_each_overlap(support_of(fits[i]), [&](const std::uint32_t j) {
      if (const float agreement = i < j ? agreement_of(fits[i], fits[j]) : 0; agreement != 0) {
        links[i].push_back({agreement, i, j});
        links[j].push_back({agreement, j, i});
      }
    });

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
      InterruptWatch::poll();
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
      if (shells[c].is_closed && is_at_edge(fits[i])) {
        shells[c].is_closed = false;
        opening = fits[i].center;
      }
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
    return height_above(fits[components[c][nearest]], point) * shells[c].areas[furthest][0] < 0;
  };
  const Orientation orientation = find_orientation(shells, encloses);
  for (std::size_t c = 0; c < components.size(); ++c) {
    // Two open sheets that are close are taken for the faces of a slab.
    double facing = 0;
    for (const std::uint32_t i : components[c])
      facing += measures[i] * dot(fits[i].axes[2], fits[i].sheet_offset.value_or(Vec3{}));
    if (shells[c].is_closed || facing == 0 ? orientation.is_reversed[c] : facing < 0)
      for (const std::uint32_t i : components[c])
        fits[i].reverse();
  }
}

} // namespace ibim::internal
