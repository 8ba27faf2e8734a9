#include "quadrature/facet_nodes.h"

#include "base/append.h"
#include "base/machine.h"

namespace ibim::internal {
namespace {

/// The nodes of the prism on a triangle, along lines of the grid that are near its normal.
TubeNodes prism_nodes(const std::array<Vec3, 3> &corners, const Vec3 &normal,
                      const TubeSettings &tube) {
  const double h = tube.spacing;
  Box box;
  for (const Vec3 &corner : corners)
    for (const double side : {-tube.half_width, tube.half_width})
      box.include((1 / h) * (corner + side * normal - tube.origin));
  const unsigned int c = steepest_axis(normal);
  const unsigned int a = (c + 1) % 3;
  const unsigned int b = (c + 2) % 3;

  TubeNodes nodes;
  Vec3 index{};
  for (index[a] = std::ceil(box.lower[a]); index[a] <= box.upper[a]; ++index[a])
    for (index[b] = std::ceil(box.lower[b]); index[b] <= box.upper[b]; ++index[b]) {
      index[c] = 0;
      const double middle = dot(corners[0] - tube.origin - h * index, normal) / (h * normal[c]);
      const double reach = tube.half_width / std::abs(h * normal[c]);
      for (index[c] = std::ceil(middle - reach); index[c] < middle + reach; ++index[c]) {
        const Vec3 node = tube.origin + h * index;
        bool is_above = true;
        for (unsigned int k = 0; k < 3 && is_above; ++k)
          is_above = dot(cross(corners[(k + 1) % 3] - corners[k], node - corners[k]), normal) >= 0;
        if (const double distance = dot(node - corners[0], normal); is_above) {
          nodes.projections.push_back({node - distance * normal, normal, 0, {0}});
          nodes.distances.push_back(distance);
        }
      }
    }
  return nodes;
}

/// At an edge along the grid the errors do not average out: there the first row of nodes, at a
/// distance a, stands for a strip of a + h / 2.
void correct_edges(TubeNodes &nodes, const std::array<Vec3, 3> &corners, const Vec3 &normal,
                   const double h) {
  for (unsigned int k = 0; k < 3; ++k) {
    const Vec3 across = cross(normal, corners[(k + 1) % 3] - corners[k]);
    const Vec3 per_cell = (1 / (h * norm(across))) * across;
    for (std::size_t i = 0; i < nodes.projections.size() && max_norm(across) > 0.999 * norm(across);
         ++i)
      if (const double cells = dot(nodes.projections[i].point - corners[k], per_cell); cells < 1)
        nodes.distances[i] *= cells + 0.5;
  }
}

/// Multiplies the weights by the linear function that gives them this sum and this centre, unless
/// it would make one negative.
bool tilt(TubeNodes &nodes, const Vec3 &centroid, const double area, const Vec3 &normal) {
  const std::array<Vec3, 2> axes = tangents_of(normal);
  const auto terms = [&](const ClosestPoint &projection) {
    const Vec3 offset = (1 / std::sqrt(area)) * (projection.point - centroid);
    return Vec3{{1, dot(offset, axes[0]), dot(offset, axes[1])}};
  };
  std::array<Vec3, 3> moments{};
  for (std::size_t i = 0; i < nodes.projections.size(); ++i)
    for (unsigned int k = 0; k < 3; ++k)
      moments[k] = moments[k] + (nodes.distances[i] / area * terms(nodes.projections[i])[k]) *
                                    terms(nodes.projections[i]);
  const Vec3 cofactors = cross(moments[1], moments[2]);
  const double determinant = dot(moments[0], cofactors);
  for (std::size_t i = 0; i < nodes.projections.size(); ++i)
    nodes.distances[i] *= dot(cofactors, terms(nodes.projections[i])) / determinant;
  return determinant > 1e-4 &&
         *std::min_element(nodes.distances.begin(), nodes.distances.end()) >= 0;
}

/// A triangle with too few nodes of its own is halved until its parts are smaller than a cell.
void add_centroids(const std::array<Vec3, 3> &corners, const Vec3 &normal, const double area,
                   const double h, TubeNodes &nodes) {
  const auto length = [&](const unsigned int k) {
    return norm(corners[(k + 1) % 3] - corners[(k + 2) % 3]);
  };
  const unsigned int apex = std::max({0U, 1U, 2U}, [&](const unsigned int k, const unsigned int l) {
    return length(k) < length(l);
  });
  const auto &[a, b, c] =
      std::array{corners[apex], corners[(apex + 1) % 3], corners[(apex + 2) % 3]};
  if (length(apex) < h) {
    nodes.projections.push_back({a + (1. / 3) * ((b - a) + (c - a)), normal, 0, {0}});
    nodes.distances.push_back(area);
  } else if (area < 0.25 * h * length(apex) && length(apex) > 2 * h) {
    // A sliver is cut across, since halving would make as many parts as fill a square.
    const double n = std::ceil(length(apex) / h);
    const double base = dot(a - b, c - b) / norm_square(c - b);
    for (const auto &[end, share] : {std::pair{b, base}, {c, 1 - base}})
      for (double k = 0, m = std::ceil(n * share); k < m; ++k) {
        const double mean = 2 * (3 * k * (k + 1) + 1) / (3 * m * (2 * k + 1));
        nodes.projections.push_back(
            {end + mean * (0.5 * ((a - end) + (b + base * (c - b) - end))), normal, 0, {0}});
        nodes.distances.push_back(area * share * (2 * k + 1) / (m * m));
      }
  } else
    for (const Vec3 &end : {b, c})
      add_centroids({a, end, 0.5 * (b + c)}, normal, area / 2, h, nodes);
}

TubeNodes nodes_of(const Facets &mesh, const std::size_t i, const TubeSettings &settings,
                   const Weighting &weighting) {
  const double area = norm(mesh.area(i));
  const Vec3 normal = (1 / area) * mesh.area(i);
  const double h = settings.spacing;
  if (area > std::max(h * h, 0.25 * h * mesh.bounds(i).longest_side())) {
    TubeNodes nodes = prism_nodes(mesh.corners(i), normal, settings);
    weighting.weigh(nodes);
    correct_edges(nodes, mesh.corners(i), normal, h);
    if (tilt(nodes, mesh.centroid(i), area, normal))
      return nodes;
  }
  TubeNodes nodes;
  if (area > 0)
    add_centroids(mesh.corners(i), normal, area, h, nodes);
  return nodes;
}

} // namespace

TubeNodes facet_nodes(const Facets &mesh, const TubeSettings &settings, const Weighting &weighting,
                      const Partition &partition) {
  constexpr std::size_t chunk = 64;
  std::vector<TubeNodes> parts(mesh.triangles.size() / chunk + 1);
  parallel_for(mesh.triangles.size(), chunk, [&](const std::size_t begin, const std::size_t end) {
    TubeNodes &part = parts[begin / chunk];
    for (std::size_t i = begin; i < end; ++i) {
      // The boxes of lower corners have lower ranks.
      if (const Box box = mesh.bounds(i).widened(settings.spacing);
          partition.owner(box.lower) > partition.comm.rank() ||
          partition.owner(box.upper) < partition.comm.rank())
        continue;
      const TubeNodes found = nodes_of(mesh, i, settings, weighting);
      for (std::size_t k = 0; k < found.projections.size(); ++k)
        if (partition.owns(found.projections[k].point)) {
          part.projections.push_back(found.projections[k]);
          part.distances.push_back(found.distances[k]);
          part.components.push_back(mesh.components[i]);
          part.bounds.include(found.projections[k].point);
        }
    }
  });
  TubeNodes nodes;
  for (TubeNodes &part : parts) {
    const TubeNodes taken = std::move(part);
    append(nodes.projections, taken.projections);
    append(nodes.distances, taken.distances);
    append(nodes.components, taken.components);
    nodes.bounds.include(taken.bounds);
  }
  return nodes;
}

} // namespace ibim::internal
