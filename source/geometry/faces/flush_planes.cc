#include "geometry/faces/flush_planes.h"

#include "geometry/jet.h"

namespace ibim::internal {
namespace {

/// Of the domain's coordinates. It is 30 times what a chart takes for zero, and covers numbers that
/// are written with 13 digits.
constexpr double flush_share = 1e-12;

/// The function `distance + dot(normal, x - center)`, for the centre of the domain.
struct Plane {
  Vec3 normal;
  double distance;
};

std::shared_ptr<const FormulaField> field_of(const Plane &plane, const Domain &domain) {
  ExpressionGraph graph;
  ExpressionGraph::Id sum = graph.constant(plane.distance);
  for (unsigned int axis = 0; axis < domain.dim; ++axis) {
    const ExpressionGraph::Id offset = graph.apply(Op::subtract, graph.variable(axis),
                                                   graph.constant(domain.bounds.center()[axis]));
    sum = graph.apply(Op::add, sum,
                      graph.apply(Op::multiply, graph.constant(plane.normal[axis]), offset));
  }
  return std::make_shared<FormulaField>(domain.dim, std::pair(std::move(graph), sum));
}

} // namespace

void make_planes_flush(std::vector<SplitFormula::Leaf> &leaves, const Domain &domain) {
  const Vec3 center = domain.bounds.center();
  const double radius = domain.bounds.longest_side() / 2;
  std::vector<Plane> planes;
  for (const Wall &wall : domain.walls)
    planes.push_back({wall.normal, wall.excess(center)});

  for (SplitFormula::Leaf &leaf : leaves) {
    const Jet jet = leaf.field->is_linear ? Jet::of(*leaf.field, center) : Jet();
    const double slope = norm(jet.gradient);
    if (!(slope > 0))
      continue;
    const Plane own{(1 / slope) * jet.gradient, jet.value / slope};
    const auto facing_alike = [&](const Plane &other) {
      return dot(other.normal, own.normal) > 0 ? other : Plane{-1. * other.normal, -other.distance};
    };
    const auto gap_to = [&](const Plane &other) {
      const Plane alike = facing_alike(other);
      return std::abs(alike.distance - own.distance) + radius * norm(alike.normal - own.normal);
    };
    const auto earlier = std::find_if(planes.begin(), planes.end(), [&](const Plane &other) {
      return gap_to(other) <= flush_share * domain.bounds.magnitude();
    });
    if (earlier == planes.end())
      planes.push_back(own);
    else if (gap_to(*earlier) > 0)
      leaf.field = field_of(facing_alike(*earlier), domain);
  }
}

} // namespace ibim::internal
