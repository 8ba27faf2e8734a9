#include "geometry/finite_element/cell_shape.h"

#include <ibim/base/exceptions.h>

#include "base/bounds_tree.h"
#include "base/median.h"
#include "geometry/grid_search.h"
#include "geometry/jet.h"
#include "geometry/zero_set.h"

namespace ibim::internal {
namespace {

/// A cell's weight reaches 2 `reach` times as far as its faces. A cell that is no parallelepiped
/// may not fill the one in which that is measured, so the box around its weight is larger by this
/// factor.
constexpr double distortion_margin = 1.1;

/// A face of the boundary bounds the shape up to here along it, in its cell's coordinates: a little
/// beyond its ends at 1/2, so that the faces of distorted cells leave no gap between them.
constexpr double face_reach = 0.6;

/// The domain reaches so many cells beyond the mesh, so that the shape ends at the mesh's boundary
/// and is never cut by the domain's.
constexpr double domain_margin_in_cells = 2;

/// One step of Horner's rule, p = p t + next, for n polynomials at once. Row k of `p` holds their
/// kth derivatives by t.
template <std::size_t n>
void horner_step(std::array<std::array<double, n>, 3> &p, const double t,
                 const std::array<double, n> &next) {
  for (std::size_t k = 0; k < n; ++k) {
    p[2][k] = p[2][k] * t + 2 * p[1][k];
    p[1][k] = p[1][k] * t + p[0][k];
    p[0][k] = p[0][k] * t + next[k];
  }
}

/// The cells' polynomials, continued a little into their neighbours and blended there. That removes
/// the jumps of the gradient, and changes the function only by its own order of approximation.
class CellField : public Field {
public:
  explicit CellField(CellPolynomials given)
      : Field(given.dim), data(std::move(given)), reach(0.5 + 0.5 / data.degree) {
    std::vector<Box> boxes;
    const double scale = 2 * distortion_margin * reach;
    for (const CellFrame &cell : data.cells)
      boxes.push_back({cell.center + scale * (cell.bounds.lower - cell.center),
                       cell.center + scale * (cell.bounds.upper - cell.center)});
    supports = BoundsTree(boxes);
  }

  void evaluate(const Points &points, const std::size_t n, double /*scale*/,
                Jets &jets) const override {
    for (std::size_t i = 0; i < n; ++i)
      blend(point_at(points, i)).store(jets, i);
  }

  /// How far a point is beyond the mesh's boundary, if that is near.
  double beyond_boundary(const Vec3 &point) const {
    const CellFrame &nearest = data.cells[supports.nearest(point)];
    double furthest = -infinity;
    supports.for_each_near(
        nearest.center, 0, [&](const std::uint32_t number, double /*distance_square*/) {
          const CellFrame &cell = data.cells[number];
          const Vec3 local = cell.local(point);
          for (unsigned int face = 0; face < 2 * dim; ++face) {
            Vec3 along = local;
            const double out = std::exchange(along[face / 2], 0) * (face % 2 == 0 ? -1 : 1) - 0.5;
            if ((cell.boundary_faces >> face & 1) != 0 &&
                (max_norm(along) < face_reach || &cell == &nearest))
              furthest = std::max(furthest, out / norm(cell.rows[face / 2]));
          }
        });
    return furthest;
  }

  const CellPolynomials data;

private:
  Jet polynomial(const std::size_t cell, const Vec3 &t) const {
    const std::size_t n = data.degree + 1;
    const double *coefficient = data.coefficients.data() + (cell + 1) * n * n * (dim == 3 ? n : 1);
    std::array<std::array<double, 9>, 3> volume{};
    for (std::size_t k = 0; k < (dim == 3 ? n : 1); ++k) {
      std::array<std::array<double, 3>, 3> plane{};
      for (std::size_t j = 0; j < n; ++j) {
        std::array<std::array<double, 1>, 3> line{};
        for (std::size_t i = 0; i < n; ++i)
          horner_step(line, t[0], {*--coefficient});
        horner_step(plane, t[1], {line[0][0], line[1][0], line[2][0]});
      }
      std::array<double, 9> flat;
      for (std::size_t i = 0; i < flat.size(); ++i)
        flat[i] = plane[i / 3][i % 3];
      horner_step(volume, t[2], flat);
    }
    return jet_from([&](const std::size_t a, const std::size_t b, const std::size_t c) {
      return volume[c][3 * b + a];
    });
  }

  /// The product of (1 - s^2)^4 along the axes, where s is 1 at the end of the reach.
  Jet weight(const Vec3 &t) const {
    std::array<Vec3, 3> factors;
    for (unsigned int axis = 0; axis < 3; ++axis) {
      const double s = t[axis] / reach;
      const double q = 1 - s * s;
      factors[axis] =
          (q * q) * Vec3{{q * q, -8 * s * q / reach, (56 * s * s - 8) / (reach * reach)}};
    }
    return jet_from([&](const std::size_t a, const std::size_t b, const std::size_t c) {
      return factors[0][a] * factors[1][b] * factors[2][c];
    });
  }

  Jet blend(const Vec3 &point) const {
    WeightedMean values;
    supports.for_each_near(point, 0, [&](const std::uint32_t number, double /*distance_square*/) {
      const CellFrame &cell = data.cells[number];
      if (const Vec3 t = cell.local(point); max_norm(t) < reach)
        values.add(weight(t).in_space(cell.rows), polynomial(number, t).in_space(cell.rows));
    });
    if (!values.is_empty())
      return values.mean();
    const std::uint32_t nearest = supports.nearest(point);
    return polynomial(nearest, {})
        .in_space(data.cells[nearest].rows)
        .continued(point - data.cells[nearest].center);
  }

  /// How far from its centre a cell has weight, in its own coordinates: 1 / (2 degree) beyond its
  /// faces, since the error of a polynomial of higher degree grows faster outside its cell.
  double reach;
  BoundsTree supports;
};

class CellShape : public ZeroSet {
public:
  CellShape(const std::shared_ptr<const CellField> &field, const Domain &domain, Findings findings,
            const double detail)
      : ZeroSet(field, domain, std::move(findings), detail), cells(field) {
    has_rim = std::any_of(field->data.cells.begin(), field->data.cells.end(),
                          std::mem_fn(&CellFrame::is_cut_at_boundary));
    if (has_rim)
      this->findings.warnings.emplace_back(
          "The shape leaves the mesh, and only the part in the mesh is taken.");
  }

  double beyond_rim(const ClosestPoint &projection) const override {
    return cells->beyond_boundary(projection.point);
  }

private:
  std::shared_ptr<const CellField> cells;
};

} // namespace

std::shared_ptr<const Shape> cell_shape(CellPolynomials polynomials) {
  const auto refuse = [] {
    throw InvalidInput("The finite element function does not pass smoothly through zero. Give one "
                       "that changes sign in the mesh.");
  };
  if (polynomials.crossings.empty())
    refuse();
  std::vector<double> sizes;
  for (const CellFrame &cell : polynomials.cells)
    sizes.push_back(cell.bounds.longest_side());
  const double detail = median(sizes) / polynomials.degree;
  const Domain domain(
      polynomials.dim,
      polynomials.mesh_bounds.widened(
          *std::max_element(sizes.begin(), sizes.end()) * domain_margin_in_cells, polynomials.dim));

  const auto field = std::make_shared<const CellField>(std::move(polynomials));
  Findings findings{seeds_near(*field, field->data.crossings, detail, domain), {}};
  if (findings.seeds.empty())
    refuse();
  return std::make_shared<CellShape>(field, domain, std::move(findings), detail);
}

} // namespace ibim::internal
