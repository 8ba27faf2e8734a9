#include "io/results/face_interpolation.h"

namespace ibim::internal {
namespace {

/// A node is on another face if its normal is further off than this, or if it is above or below the
/// point at more than this slope, as across a step.
constexpr double least_face_cosine = 0.85;
constexpr double steepest_face_slope = 0.3;

/// A fit takes at least so many nodes, if they are among so many of the nearest. On a curve it
/// takes a third as many.
constexpr std::size_t n_fitted_nodes = 9;
constexpr std::size_t n_first_candidates = 12;
constexpr std::size_t most_candidates = 48;

/// If those are too few, it takes one of so many that are nearest to each of six places around.
constexpr std::size_t n_probe_candidates = 4;

/// Nodes of one face are no further from any of its points than so many cells.
constexpr double farthest_in_cells = 3;

/// A slope is damped in a direction in which the nodes spread over less than this share of their
/// distance, since they then say little about it.
constexpr double least_spread = 1e-3;

/// A fit goes beyond the range of its values by at most this share of that range.
constexpr double largest_overshoot = 0.5;

std::vector<Vec3> gathered(const Rule &rule, Vec3 ClosestPoint::*member) {
  std::vector<Vec3> own(rule.size());
  for (std::size_t i = 0; i < own.size(); ++i)
    own[i] = rule.nodes[i].*member;
  return rule.comm().gather<Vec3>(own);
}

/// The weights that give a linear fit's value at the origin, from the nodes' places in a plane.
/// Nodes count less the further they are, and next to nothing at the furthest.
std::vector<double> linear_fit_weights(const std::vector<Vec3> &places) {
  double reach_square = near_zero;
  for (const Vec3 &place : places)
    reach_square = std::max(reach_square, 1.1 * norm_square(place));
  std::vector<double> weights;
  double sum = 0;
  for (const Vec3 &place : places) {
    const double square = norm_square(place) / reach_square;
    sum += weights.emplace_back((1 - square) * (1 - square) / (square + 0.01));
  }
  Vec3 mean{};
  for (std::size_t k = 0; k < places.size(); ++k)
    mean = mean + (weights[k] /= sum) * places[k];

  double xx = least_spread * least_spread;
  double xy = 0;
  double yy = xx;
  const double unit = 1 / std::sqrt(reach_square);
  for (std::size_t k = 0; k < places.size(); ++k) {
    const Vec3 offset = unit * (places[k] - mean);
    xx += weights[k] * offset[0] * offset[0];
    xy += weights[k] * offset[0] * offset[1];
    yy += weights[k] * offset[1] * offset[1];
  }
  // The fit is the mean value, less its slope times the mean place.
  const Vec3 solved = (unit / (xx * yy - xy * xy)) *
                      Vec3{{yy * mean[0] - xy * mean[1], xx * mean[1] - xy * mean[0], 0}};
  for (std::size_t k = 0; k < places.size(); ++k)
    weights[k] *= 1 - unit * dot(solved, places[k] - mean);
  return weights;
}

} // namespace

FaceInterpolation::FaceInterpolation(const Rule &rule)
    : rule(rule), points(gathered(rule, &ClosestPoint::point)),
      normals(gathered(rule, &ClosestPoint::normal)),
      components(rule.comm().gather<unsigned int>(rule.components)), tree(points) {}

double FaceInterpolation::Stencil::value(const std::vector<double> &values) const {
  double sum = 0;
  double least = infinity;
  double greatest = -infinity;
  for (std::size_t k = 0; k < nodes.size(); ++k) {
    sum += weights[k] * values[nodes[k]];
    least = std::min(least, values[nodes[k]]);
    greatest = std::max(greatest, values[nodes[k]]);
  }
  const double room = largest_overshoot * (greatest - least);
  return std::isfinite(sum) ? std::clamp(sum, least - room, greatest + room) : values[nodes[0]];
}

std::array<Vec3, 2> FaceInterpolation::tangents_at(const ClosestPoint &point) const {
  if (rule.shape->dim == 2)
    return tangents_of(point.normal);
  return {rule.shape->is_oriented ? tangents_of(point.normal)[0] : point.normal, Vec3{}};
}

bool FaceInterpolation::is_on_face(const std::uint32_t node, const ClosestPoint &point,
                                   const unsigned int component) const {
  const Vec3 offset = points[node] - point.point;
  const double height =
      rule.shape->is_oriented ? dot(offset, 0.5 * (normals[node] + point.normal)) : 0;
  return components[node] == component && dot(normals[node], point.normal) > least_face_cosine &&
         std::abs(height) <= steepest_face_slope * norm(offset);
}

std::vector<std::uint32_t> FaceInterpolation::nodes_near(const ClosestPoint &point,
                                                         const unsigned int component,
                                                         const double node_distance) const {
  std::vector<std::uint32_t> found;
  const double farthest = farthest_in_cells * rule.scales[component].spacing;
  const auto take = [&](const std::vector<PointTree::Neighbor> &candidates,
                        const std::size_t most) {
    for (const PointTree::Neighbor &near : candidates)
      if (found.size() < most && near.distance_square < farthest * farthest &&
          is_on_face(near.number, point, component) &&
          std::count(found.begin(), found.end(), near.number) == 0)
        found.push_back(near.number);
  };
  const std::size_t wanted = rule.shape->dim == 2 ? n_fitted_nodes : n_fitted_nodes / 3;
  std::vector<PointTree::Neighbor> nearest;
  for (std::size_t n = n_first_candidates; found.size() < wanted && n <= most_candidates; n *= 4)
    take(nearest = tree.nearest(point.point, n), wanted);

  // Across slivers the nodes crowd in rows, so the next rows are looked for.
  Vec3 row{};
  for (const std::uint32_t node : found)
    if (const Vec3 offset = points[node] - points[found[0]]; norm(offset) > norm(row))
      row = offset;
  if (rule.shape->dim == 2 && (found.size() < wanted || norm(row) < node_distance)) {
    const Vec3 across = cross(row, point.normal);
    const Vec3 way = norm(across) > 0 ? (1 / norm(across)) * across : tangents_at(point)[0];
    for (const Vec3 &step :
         {way, -1 * way, 2 * way, -2 * way, cross(way, point.normal), cross(point.normal, way)})
      take(tree.nearest(point.point + node_distance * step, n_probe_candidates), found.size() + 1);
  }

  // A face may be so small that its nodes were merged with those of others.
  for (std::size_t k = 0; k < nearest.size() && found.empty(); ++k)
    if (components[nearest[k].number] == component)
      found.push_back(nearest[k].number);
  return found.empty() ? std::vector{nearest[0].number} : found;
}

FaceInterpolation::Stencil FaceInterpolation::at(const ClosestPoint &point,
                                                 const unsigned int component,
                                                 const double node_distance) const {
  Stencil stencil;
  stencil.nodes = nodes_near(point, component, node_distance);
  const std::array<Vec3, 2> tangents = tangents_at(point);
  std::vector<Vec3> places;
  for (const std::uint32_t node : stencil.nodes) {
    const Vec3 offset = points[node] - point.point;
    places.push_back({{dot(offset, tangents[0]), dot(offset, tangents[1]), 0}});
  }
  stencil.weights = linear_fit_weights(places);
  return stencil;
}

} // namespace ibim::internal
