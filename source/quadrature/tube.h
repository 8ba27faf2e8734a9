#pragma once

#include "geometry/shape.h"
#include "parallel/partition.h"
#include "quadrature/sparse_grid.h"
#include "quadrature/tube_components.h"

#include <optional>

namespace ibim::internal {

/// Which grid nodes a Tube takes, and how many it may.
struct TubeSettings {
  Vec3 origin{}; ///< A node of the grid.
  double spacing = 0;
  double half_width = 0; ///< As a length. At least the spacing.
  double precision = 0;  ///< Of the closest points, in cells.
  double max_bytes = 0;
  std::size_t expected_nodes = 0;
  double overhang = 0; ///< How far the shape is followed beyond the domain, or beyond its ends.
  bool keeps_positions = false;
  double offset = 0; ///< The signed distance from the shape to the middle of the tube.
  /// A component stops growing at this many nodes.
  std::size_t max_component_nodes = std::numeric_limits<std::size_t>::max();
  /// If given, the tube ends at the closest points for which it is false. It must be thread-safe.
  std::function<bool(const Vec3 &)> keeps = {};
};

/// The nodes of a tube, each with its closest point, distance and component. The distance has a
/// sign if the shape is oriented.
struct TubeNodes {
  std::vector<ClosestPoint> projections;
  std::vector<double> distances;
  std::vector<unsigned int> components;
  std::vector<Vec3> positions; ///< Only if they are asked for.
  Box bounds;                  ///< Of the closest points.
};

/// The nodes of a tube of `w` cells' half width, for each cell's worth of the shape.
inline double nodes_across_tube(const Shape &shape, const double w) {
  return shape.dim + 1 == shape.spacedim() ? 2 * w : M_PI * w * w;
}

/**
 * The grid nodes near a shape, with their closest points. The tube grows from seeds, node by
 * neighbouring node, so its cost follows the shape's size and each search starts next to its
 * answer. A node near two components is taken once for each: tubes may overlap, and a narrow gap or
 * a thin wall asks nothing of the grid.
 *
 * Each rank grows the nodes in its own box, and hands those that it finds beyond to their owners.
 * The components are those of all ranks, and all else is local.
 */
class Tube {
public:
  /// What a node takes while the tube is built, its share of the blocks included.
  static constexpr double bytes_per_node = 96;

  /// @throws ResourceLimit if the tube outgrows `settings.max_bytes`.
  Tube(const Shape &shape, const TubeSettings &settings, const std::vector<Seed> &seeds,
       Partition given = {});

  const std::vector<TubeComponent> &components() const { return component_list; }

  /// The component on which `projection` lies, if the nearest node shows that it lies on one.
  std::optional<unsigned int> component_of(const ClosestPoint &projection) const;

  /// The components that have a node within a cell or two of `point`, perhaps more than once each.
  std::vector<unsigned int> components_near(const Vec3 &point) const;

  /// Calls `visit(projection, distance, component)` for each node.
  template <typename Visitor>
  void for_each_node(const Visitor &visit) const {
    for (std::size_t i = 0; i < links.size(); ++i)
      if (is_member(i))
        visit(nodes.projections[i], nodes.distances[i], nodes.components[i]);
  }

  /// Gives the nodes away, without a copy.
  TubeNodes release() &&;

private:
  using Node = std::uint32_t;

  /// Where a node is, and the one that came before it there.
  struct Link {
    SparseGrid::Cell cell;
    Node next;
  };

  /// A node to try, with the closest point to start from and the distance to expect.
  struct Candidate {
    Vec3 position;
    ClosestPoint start;
    double distance;
    unsigned int component;
    unsigned int rank; ///< That found it.
  };

  void sow(const std::vector<Seed> &seeds);
  void take_candidates_of_others();
  Node node_on_sheet(SparseGrid::Cell cell, const ClosestPoint &projection, double distance);
  void add_candidate(SparseGrid::Cell cell, const ClosestPoint &start, double distance,
                     unsigned int component);
  void grow(std::size_t begin);
  void find_closest_points(std::size_t begin, std::size_t end);
  void settle(Node node);
  void discard(Node node);
  void spread_from(Node node);

  /// What normals cannot tell: whether the closest points of two nodes at most a cell apart are on
  /// one strand.
  bool on_one_strand(const ClosestPoint &a, const ClosestPoint &b) const {
    return shape.dim == 2 || shape.are_neighbors(a, b, settings.spacing);
  }

  bool is_member(const std::size_t node) const {
    return std::abs(nodes.distances[node] - settings.offset) < settings.half_width;
  }

  /// The node nearest to the middle of the tube above `projection`.
  SparseGrid::Index node_above(const ClosestPoint &projection) const {
    return grid.nearest(projection.point + settings.offset * projection.normal);
  }

  const Shape &shape;
  TubeSettings settings;
  SparseGrid grid;
  TubeNodes nodes; ///< With candidates that proved to be too far, or twins: see is_member().
  std::vector<Link> links;
  Partition partition;
  std::vector<Candidate> for_others;
  TubeComponents growing; ///< Each seed starts one.
  std::vector<TubeComponent> component_list;
};

} // namespace ibim::internal
