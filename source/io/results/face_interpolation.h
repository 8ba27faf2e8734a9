#pragma once

#include "base/point_tree.h"
#include "quadrature/rule.h"

namespace ibim::internal {

/// Carries values from a rule's nodes to other points of its shape, for pictures: by a weighted
/// linear fit to some nodes nearby, of the same face and on the same side of a wall.
class FaceInterpolation {
public:
  /// All of the rule's ranks call this, and each gets the nodes of all.
  explicit FaceInterpolation(const Rule &rule);

  struct Stencil {
    /// @param values At the nodes of all ranks.
    double value(const std::vector<double> &values) const;

    std::vector<std::uint32_t> nodes;
    std::vector<double> weights;
  };

  /// @param node_distance About how far apart the nodes may be there, in some direction.
  Stencil at(const ClosestPoint &point, unsigned int component, double node_distance) const;

private:
  std::array<Vec3, 2> tangents_at(const ClosestPoint &point) const;
  bool is_on_face(std::uint32_t node, const ClosestPoint &point, unsigned int component) const;
  std::vector<std::uint32_t> nodes_near(const ClosestPoint &point, unsigned int component,
                                        double node_distance) const;

  const Rule &rule;
  std::vector<Vec3> points;
  std::vector<Vec3> normals;
  std::vector<unsigned int> components;
  PointTree tree;
};

} // namespace ibim::internal
