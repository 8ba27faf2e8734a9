#include "quadrature/levels/edge_features.h"

#include "base/append.h"
#include "base/bounds_tree.h"
#include "quadrature/levels/march.h"
#include "quadrature/levels/probes.h"
#include "quadrature/levels/tuning.h"
#include "quadrature/panels/panel_nodes.h"

#include <numeric>

namespace ibim::internal {
namespace {

/// The surface in a ball, weighted by (1 - r^2)^2. Lengths are in radii, from the centre.
struct BallView {
  void add(const Vec3 &offset, const Vec3 &unit_normal, const double node_weight,
           const unsigned int node_piece) {
    const double share = node_weight * std::pow(1 - norm_square(offset), 2);
    has_seam = has_seam || (weight > 0 && node_piece != piece);
    piece = node_piece;
    weight += share;
    normal = normal + share * unit_normal;
    moment = moment + share * offset;
  }

  bool has_surface() const { return weight > tuning::edge_levels::least_weight; }

  /// At an edge the normals spread, and at a rim the surface lies to one side.
  bool has_edge() const {
    using namespace tuning::edge_levels;
    return has_surface() && (has_seam || norm(normal) < (1 - normal_spread) * weight ||
                             norm(cross(moment, normal)) > rim_offset * weight * weight);
  }

  double weight = 0;
  Vec3 normal{};
  Vec3 moment{};
  unsigned int piece = 0; ///< Of the last node.
  bool has_seam = false;
};

std::vector<BallView> views_from(const Shape &shape, const Panels &panels,
                                 const std::vector<Vec3> &centers, const double radius) {
  const BoundsTree tree(centers.size(), [&](const std::size_t i) {
    return Box{centers[i], centers[i]};
  });
  PanelSettings settings;
  settings.spacing = radius / tuning::edge_levels::cells_in_view;
  settings.digits = 1;
  settings.takes_component.assign(panels.components.size(), true);
  settings.touches = [&](const Box &box) {
    bool is_near = false;
    tree.for_each_overlap(box.widened(radius), [&](std::uint32_t /*center*/) { is_near = true; });
    return is_near;
  };
  const WeightedNodes nodes = panel_nodes(panels, settings, {});

  std::vector<BallView> views(centers.size());
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const ClosestPoint &node = nodes.points[i];
    tree.for_each_near(node.point, radius * radius, [&](const std::uint32_t k, double /*square*/) {
      views[k].add((1 / radius) * (node.point - centers[k]), node.normal,
                   nodes.weights[i] / (radius * radius), piece_at(shape.seams, node.point));
    });
  }
  return views;
}

/// For each point that has one, the smallest ball whose view passes the test. Radii are halved down
/// to `least`.
std::vector<Spot> smallest_balls(const FeatureSearch &search, const Features &features,
                                 std::vector<Vec3> points, bool (BallView::*const test)() const,
                                 const double least) {
  using namespace tuning::edge_levels;
  std::vector<Spot> spots;
  const double first = features.first_delta / delta_per_radius / distance_in_view / 2;
  for (double radius = first; !points.empty(); radius /= 2) {
    const std::vector<BallView> views = views_from(search.shape, *search.panels, points, radius);
    std::vector<Vec3> left;
    for (std::size_t k = 0; k < points.size(); ++k)
      if ((views[k].*test)() && radius > least)
        left.push_back(points[k]);
      else if (radius < first)
        spots.push_back({points[k], 2 * distance_in_view * radius});
    points = std::move(left);
  }
  return spots;
}

/// Two points that face each other across a gap.
struct GapSpan {
  double width() const {
    return own.found() && other.found() ? norm(own.point - other.point) : not_a_number;
  }

  GapSpan moved_to(const Shape &shape, const Vec3 &target, const double scale) const {
    GapSpan moved = *this;
    shape.closest_points(&target, &moved.own, 1, scale, tuning::features::precision);
    if (moved.own.found())
      shape.closest_points(&moved.own.point, &moved.other, 1, std::max(scale, width()),
                           tuning::features::precision);
    if (dot(moved.own.normal, moved.other.normal) > tuning::features::facing_cosine)
      moved.other.curvature = not_a_number;
    return moved;
  }

  ClosestPoint own;
  ClosestPoint other;
};

/// A pattern search: it steps to the narrowest of a ring, and halves the ring while the gap doubles
/// all round.
std::optional<Spot> narrowest_gap_near(const Shape &shape, GapSpan span, const double first_radius,
                                       const double least_width) {
  using namespace tuning::edge_levels;
  double radius = first_radius;
  for (unsigned int n_steps = 0; n_steps < most_gap_steps && span.width() > least_width;
       ++n_steps) {
    std::optional<GapSpan> narrowest;
    double widest = 0;
    for (const Vec3 &target : ring_round(shape, span.own, radius))
      if (const GapSpan next = span.moved_to(shape, target, radius); next.width() >= 0) {
        narrowest = narrowest && narrowest->width() <= next.width() ? narrowest : next;
        widest = std::max(widest, next.width());
      }
    if (narrowest && narrowest->width() < least_gap_gain * span.width())
      span = *narrowest;
    else if (widest > 2 * span.width() && narrowest->width() > least_gap_rise * span.width())
      radius /= 2;
    else
      return radius < first_radius ? std::optional(Spot{span.own.point, 2 * radius}) : std::nullopt;
  }
  return {};
}

} // namespace

std::vector<Spot> spots_near_points(const FeatureSearch &search, const Features &features) {
  // Beside an edge a solution varies as r^(pi / angle).
  double angle = search.shape.has_false_edges() ? 2 * M_PI : M_PI;
  for (const Corner &corner : search.panels->corners)
    angle = std::max(angle, corner.wider_angle());
  const double negligible = features.size * std::pow(search.accuracy, angle / M_PI);

  std::vector<Spot> spots =
      smallest_balls(search, features, search.needs.targets, &BallView::has_edge,
                     std::max(negligible, features.least_radius));
  for (Spot &spot : spots)
    spot.radius *= search.shape.seams.empty() ? tuning::edge_levels::edge_radius
                                              : tuning::edge_levels::seam_radius;
  append(spots, smallest_balls(search, features, search.needs.poles, &BallView::has_surface,
                               features.least_radius));
  return spots;
}

std::vector<Spot> narrowest_gaps(const Shape &shape, const Features &features) {
  const double first_radius = features.first_delta;
  const FacingSamples facing(shape, features.samples);
  std::vector<Spot> spots;
  for (const Seed &sample : features.samples)
    if (const Seed *const other = facing(sample.projection, first_radius / 2))
      if (const std::optional<Spot> spot =
              narrowest_gap_near(shape,
                                 GapSpan{sample.projection, other->projection}.moved_to(
                                     shape, sample.projection.point, first_radius),
                                 first_radius, tuning::edge_levels::least_gap * features.size))
        spots.push_back(*spot);
  return spots;
}

} // namespace ibim::internal
