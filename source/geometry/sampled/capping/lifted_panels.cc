#include "geometry/sampled/capping/lifted_panels.h"

#include "base/disjoint_sets.h"
#include "base/machine.h"
#include "geometry/zero_set.h"

namespace ibim::internal {
namespace {

/// Newton's method takes three steps to a level that is resolved, and has missed it if it needs
/// more than this or goes further than so many cells.
constexpr unsigned int max_lifting_steps = 12;
constexpr double longest_lift_in_cells = 3;

/// It ends at a step of this share of a cell, or of so many roundings of a coordinate.
constexpr double lift_precision = 1e-10;
constexpr double lift_precision_in_roundings = 16;

/// A piece that is a distance d from its place leaves a gap of that width along its sides, whose
/// length is about so many times its area over the spacing.
constexpr double perimeter_in_cells = 4;

/// Simpson's rule measures a piece. It has points on the sides, where a fold shows first.
constexpr std::array<double, 3> simpson_points{0, 0.5, 1};
constexpr std::array<double, 3> simpson_weights{1. / 6, 4. / 6, 1. / 6};

constexpr std::size_t pieces_per_task = 256;
constexpr std::size_t pieces_per_round = 256 * pieces_per_task;

/// A bilinear function at a point, with its derivatives by s and by t.
struct Bilinear {
  Bilinear(const std::array<Vec3, 4> &corners, const PanelPoint &at) {
    const Vec3 first_row = corners[1] - corners[0];
    const Vec3 last_row = corners[3] - corners[2];
    const Vec3 start = corners[0] + at.t * first_row;
    slopes = {corners[2] + at.t * last_row - start, first_row + at.s * (last_row - first_row)};
    value = start + at.s * slopes[0];
  }

  Vec3 value;
  std::array<Vec3, 2> slopes;
};

class LiftedPanel : public Panel {
public:
  struct Sample {
    ClosestPoint point;
    double jacobian; ///< Negative in a fold.
    double doubt;    ///< The part of its magnitude that may be wrong.
  };

  LiftedPanel(const LiftedPanels &owner, const Polyhedron::Piece &piece)
      : owner(owner), piece(piece), is_curve(owner.domain.dim == 2) {
    for (unsigned int k = 0; k < points.size(); ++k) {
      points[k] = owner.polyhedron.vertices[piece.corners[k]].point;
      directions[k] = owner.polyhedron.vertices[piece.corners[k]].direction;
    }
    is_triangle = !is_curve && piece.corners[0] == piece.corners[1];
  }

  void map(const PanelPoint *at, const std::size_t n, ClosestPoint *mapped,
           double *jacobians) const override {
    for (std::size_t i = 0; i < n; ++i) {
      const Sample sample = sample_at(at[i]);
      mapped[i] = sample.point;
      jacobians[i] = sample.jacobian;
    }
  }

  Sample sample_at(const PanelPoint &at) const {
    Bilinear place(points, at);
    const Vec3 &wall_normal = owner.domain.walls[piece.wall].normal;
    if (piece.kind == Polyhedron::Kind::cap)
      return {{place.value, wall_normal, 0, {0}}, dot(vector_area(place), wall_normal), 0};

    const Bilinear direction(directions, at);
    const Jet start = Jet::of(*owner.field, place.value);
    Jet jet = start;
    const std::optional<double> height = find_height(place.value, direction.value, jet);
    if (height)
      lift(place, direction, *height, jet.gradient, at);
    const Vec3 area = vector_area(place);
    ClosestPoint point{place.value, wall_normal, 0, {0}};
    if (piece.kind == Polyhedron::Kind::level && height)
      point = level_set_geometry(place.value, jet, owner.domain.dim);
    else if (piece.kind == Polyhedron::Kind::level)
      point.normal = (1 / std::max(norm(area), near_zero)) * area;

    const double jacobian = dot(area, point.normal);
    const double distance = height ? std::max(owner.domain.excess(place.value), 0.)
                                   : std::abs(start.value) / norm(start.gradient);
    const double share = std::min(1., perimeter_in_cells * distance / owner.spacing);
    // What a fold covers backwards is left out of a rule, and is then covered twice.
    return {point, jacobian, std::abs(jacobian) * (jacobian < 0 ? 1 : share)};
  }

private:
  Vec3 vector_area(const Bilinear &place) const {
    return (piece.is_reversed ? -1. : 1.) *
           cross(is_curve ? Vec3{{0, 0, 1}} : place.slopes[0], place.slopes[1]);
  }

  /// The multiple of `direction` that leads from `start` to the level. It takes `jet` there too.
  std::optional<double> find_height(const Vec3 &start, const Vec3 &direction, Jet &jet) const {
    const double length = norm(direction);
    const double close_enough =
        lift_precision * owner.spacing + lift_precision_in_roundings * epsilon * max_norm(start);
    double height = 0;
    for (unsigned int k = 0; k < max_lifting_steps; ++k) {
      const double slope = dot(jet.gradient, direction);
      const double step = -jet.value / slope;
      height += step;
      if (!(slope > 0 && std::abs(height) * length <= longest_lift_in_cells * owner.spacing))
        break;
      if (std::abs(step) * length <= close_enough)
        return height;
      jet = Jet::of(*owner.field, start + height * direction);
    }
    return {};
  }

  /// Moves a place all the way to the level, or on a hem a share of the way that grows across it.
  void lift(Bilinear &place, const Bilinear &direction, const double height, const Vec3 &gradient,
            const PanelPoint &at) const {
    const bool is_hem = piece.kind == Polyhedron::Kind::hem;
    const double share = !is_hem ? 1 : is_curve ? at.t : at.s;
    for (unsigned int k = 0; k < 2; ++k) {
      // The height changes so that the field stays zero.
      const Vec3 turn = height * direction.slopes[k];
      const double rise = -dot(gradient, place.slopes[k] + turn) / dot(gradient, direction.value);
      place.slopes[k] = place.slopes[k] + share * (turn + rise * direction.value);
    }
    if (is_hem)
      place.slopes[is_curve ? 1 : 0] = height * direction.value;
    place.value = place.value + (share * height) * direction.value;
  }

  const LiftedPanels &owner;
  const Polyhedron::Piece &piece;
  bool is_curve;
  std::array<Vec3, 4> points;
  std::array<Vec3, 4> directions;
};

/// What Simpson's rule finds on a piece.
struct PieceMeasures {
  PieceMeasures() = default;
  PieceMeasures(const LiftedPanel &panel, const unsigned int dim) {
    for (std::size_t row = 0; row < (dim == 1 ? 1 : simpson_points.size()); ++row)
      for (std::size_t k = 0; k < simpson_points.size(); ++k) {
        const LiftedPanel::Sample sample =
            panel.sample_at({simpson_points[row], simpson_points[k]});
        const double weight = (dim == 1 ? 1 : simpson_weights[row]) * simpson_weights[k];
        bounds.include(sample.point.point);
        measure += weight * std::abs(sample.jacobian);
        doubt += weight * sample.doubt;
        curvature = std::max(curvature, sharpest_curvature(sample.point, dim));
      }
  }

  Box bounds;
  double measure = 0;
  double doubt = 0;
  double curvature = 0;
};

/// The edge between two faces, which is convex in an intersection.
Corner convex_corner(const Vec3 &point, const Vec3 &normal, const Vec3 &other_normal) {
  return {point, std::atan2(norm(cross(normal, other_normal)), -dot(normal, other_normal))};
}

} // namespace

LiftedPanels::LiftedPanels(std::shared_ptr<const Field> given_field, const GridFrame &grid,
                           Polyhedron given_polyhedron)
    : field(std::move(given_field)), domain(grid.domain()), spacing(grid.spacing()),
      polyhedron(std::move(given_polyhedron)) {
  DisjointSets sets(polyhedron.vertices.size());
  for (const Polyhedron::Piece &piece : polyhedron.pieces)
    for (const std::uint32_t corner : piece.corners)
      sets.unite(piece.corners[0], corner);
  labels = sets.labels();
  measure_pieces();
  find_corners();
}

void LiftedPanels::measure_pieces() {
  double curvature = 0;
  for (std::size_t first = 0; first < size(); first += pieces_per_round) {
    std::vector<PieceMeasures> found(std::min(pieces_per_round, size() - first));
    parallel_for(found.size(), pieces_per_task,
                 [&](const std::size_t begin, const std::size_t end) {
                   for (std::size_t i = begin; i < end; ++i)
                     found[i] = {LiftedPanel(*this, polyhedron.pieces[first + i]), domain.dim - 1};
                 });
    for (std::size_t i = 0; i < found.size(); ++i) {
      const std::size_t label = labels[polyhedron.pieces[first + i].corners[0]];
      components.resize(std::max(components.size(), label + 1));
      components[label].bounds.include(found[i].bounds);
      components[label].measure += found[i].measure;
      uncertainty += found[i].doubt;
      curvature = std::max(curvature, found[i].curvature);
    }
  }
  // The samples show no bend that is sharper than a cell.
  least_radius = std::max(1 / curvature, spacing);
}

void LiftedPanels::find_corners() {
  for (const Polyhedron::Piece &piece : polyhedron.pieces)
    if (piece.kind == Polyhedron::Kind::hem) {
      const ClosestPoint at = LiftedPanel(*this, piece).sample_at({1, 1}).point;
      corners.push_back(convex_corner(at.point, at.normal, Jet::of(*field, at.point).gradient));
    }
  for (const Polyhedron::Vertex &vertex : polyhedron.vertices) {
    const Wall *other = nullptr;
    for (const Wall &wall : domain.walls)
      if (wall.excess(vertex.point) >= -domain.slack) {
        if (other != nullptr)
          corners.push_back(convex_corner(vertex.point, wall.normal, other->normal));
        other = &wall;
      }
  }
}

void LiftedPanels::for_each_panel(const std::size_t item,
                                  const std::function<void(const Panel &)> &visit) const {
  const Polyhedron::Piece &piece = polyhedron.pieces[item];
  LiftedPanel panel(*this, piece);
  panel.component = labels[piece.corners[0]];
  visit(panel);
}

double LiftedPanels::bytes() const {
  return static_cast<double>(polyhedron.pieces.size() * sizeof(Polyhedron::Piece) +
                             polyhedron.vertices.size() * sizeof(Polyhedron::Vertex));
}

} // namespace ibim::internal
