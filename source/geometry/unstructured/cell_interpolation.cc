#include "geometry/unstructured/cell_interpolation.h"

#include <ibim/base/exceptions.h>

#include "base/machine.h"
#include "base/text.h"
#include "geometry/jet.h"

#include <Eigen/LU>

#include <map>
#include <set>

namespace ibim::internal {
namespace {

/// Beyond this the monomials are too nearly dependent on a cell.
constexpr unsigned int max_cell_degree = 8;

/// Cells whose nodes agree to this, in their own coordinates, share one matrix. Floats round so.
constexpr double alike_nodes = 1e-5;

using Powers = std::array<unsigned int, 3>;

/// The monomials that span an element's space.
struct ElementSpace {
  /// A serendipity element has those of degree two in at most one direction.
  ElementSpace(const CellKind kind, const unsigned int degree, const bool is_serendipity)
      : degree(degree) {
    for (unsigned int c = 0; c <= (reference_cell(kind).dim == 3 ? degree : 0); ++c)
      for (unsigned int b = 0; b <= degree; ++b)
        for (unsigned int a = 0; a <= degree; ++a) {
          // The degrees in the directions that the cell is a product of.
          const Powers degrees = kind == CellKind::triangle || kind == CellKind::tetrahedron
                                     ? Powers{a + b + c}
                                 : kind == CellKind::wedge ? Powers{a + b, c}
                                                           : Powers{a, b, c};
          if (*std::max_element(degrees.begin(), degrees.end()) <= degree &&
              (kind != CellKind::pyramid || std::max(a, b) + c <= degree) &&
              (!is_serendipity || std::count(degrees.begin(), degrees.end(), 2) <= 1))
            monomials.push_back({a, b, c});
        }
  }

  unsigned int degree;
  std::vector<Powers> monomials;
};

ElementSpace space_with(const CellKind kind, const std::size_t n_nodes) {
  for (unsigned int degree = 1; degree <= max_cell_degree; ++degree)
    for (const bool is_serendipity : {false, degree == 2})
      if (ElementSpace space(kind, degree, is_serendipity); space.monomials.size() == n_nodes)
        return space;
  throw InvalidInput(concat("A cell has ", n_nodes, " points, as no element of one degree up to ",
                            max_cell_degree,
                            " has. Save linear cells (in ParaView, with the filter Tessellate)."));
}

/// Interpolates on the cells of one kind and number of nodes.
class Interpolator {
public:
  Interpolator(const CellKind kind, const std::size_t n_nodes) : space(space_with(kind, n_nodes)) {}

  /// Adds the coefficients of all monomials of up to `degree` in each of `dim` coordinates.
  void add(const std::vector<Vec3> &nodes, const Eigen::VectorXd &values, const unsigned int dim,
           const unsigned int degree, std::vector<double> &coefficients) {
    if (!std::equal(nodes.begin(), nodes.end(), last_nodes.begin(), last_nodes.end(),
                    [](const Vec3 &a, const Vec3 &b) { return max_norm(a - b) < alike_nodes; }))
      factorize(nodes);
    const Eigen::VectorXd own = factors.solve(values);
    const std::size_t n = degree + 1;
    const std::size_t first = coefficients.size();
    coefficients.resize(first + n * n * (dim == 3 ? n : 1));
    for (std::size_t k = 0; k < space.monomials.size(); ++k) {
      const auto [a, b, c] = space.monomials[k];
      coefficients[first + (c * n + b) * n + a] = own[static_cast<Eigen::Index>(k)];
    }
  }

  const ElementSpace space;

private:
  /// Full pivoting takes the lowest powers first, as they are the largest. So a cell that is
  /// collapsed, and has too few distinct nodes, does without the highest.
  void factorize(const std::vector<Vec3> &nodes) {
    const auto n = static_cast<Eigen::Index>(nodes.size());
    Eigen::MatrixXd matrix(n, n);
    for (Eigen::Index i = 0; i < n; ++i)
      for (Eigen::Index k = 0; k < n; ++k) {
        const auto [a, b, c] = space.monomials[k];
        matrix(i, k) =
            std::pow(nodes[i][0], a) * std::pow(nodes[i][1], b) * std::pow(nodes[i][2], c);
      }
    factors.setThreshold(epsilon * epsilon).compute(matrix);
    last_nodes = nodes;
  }

  std::vector<Vec3> last_nodes;
  Eigen::FullPivLU<Eigen::MatrixXd> factors;
};

/// By the affine map that takes the reference corners closest to the cell's, in least squares.
/// None if the cell is flat.
std::optional<CellFrame> affine_frame(const CellMesh &mesh, const std::size_t cell) {
  const ReferenceCell &reference = reference_cell(mesh.kinds[cell]);
  CellFrame frame{};
  frame.center = mesh.center(cell);
  std::array<Vec3, 3> edges{};
  Vec3 reach{};
  for (unsigned int axis = 0; axis < reference.dim; ++axis) {
    double squares = 0;
    for (std::size_t k = 0; k < reference.corners.size(); ++k) {
      const double t = reference.corners[k][axis];
      edges[axis] = edges[axis] + t * (mesh.points[mesh.nodes_of(cell)[k]] - frame.center);
      squares += t * t;
    }
    edges[axis] = (1 / squares) * edges[axis];
    for (unsigned int k = 0; k < 3; ++k)
      reach[k] += std::abs(edges[axis][k]) / 2;
  }
  frame.rows = inverse_rows(edges, reference.dim);
  frame.bounds = {frame.center - reach, frame.center + reach};
  // The rounding of floats can leave a flat cell about this thick.
  constexpr double thinnest = 1e-7;
  for (const Vec3 &row : frame.rows)
    if (!(norm(row) * frame.bounds.longest_side() < 1 / thinnest))
      return {};
  return frame;
}

/// Adds the pairs of a cell's nodes that have opposite signs and are about as close as any such.
void add_crossed_pairs(const Span<std::uint32_t> nodes, const std::vector<Vec3> &local,
                       const Eigen::VectorXd &values,
                       std::set<std::pair<std::uint32_t, std::uint32_t>> &pairs) {
  const auto for_each_pair = [&](const auto &visit) {
    for (Eigen::Index i = 0; i < values.size(); ++i)
      for (Eigen::Index j = 0; j < values.size() && values[i] < 0; ++j)
        if (values[j] >= 0)
          visit(nodes[i], nodes[j], norm_square(local[i] - local[j]));
  };
  double least = infinity;
  for_each_pair([&](auto, auto, const double square) { least = std::min(least, square); });
  // The square of a diagonal is twice that of an edge, and this is half way between.
  constexpr double longest_edge_square = 1.5;
  for_each_pair([&](const std::uint32_t a, const std::uint32_t b, const double square) {
    if (square <= longest_edge_square * least)
      pairs.emplace(a, b);
  });
}

/// Those that the zero set passes, or would if the field went on for another cell.
std::vector<std::size_t> cells_near_zero(const CellMesh &mesh, const std::vector<double> &values) {
  std::vector<std::size_t> cells;
  for (std::size_t cell = 0; cell < mesh.size(); ++cell) {
    double least = infinity;
    double greatest = -infinity;
    for (const std::uint32_t node : mesh.nodes_of(cell)) {
      least = std::min(least, values[node]);
      greatest = std::max(greatest, values[node]);
    }
    if (std::max(least, -greatest) < greatest - least)
      cells.push_back(cell);
  }
  return cells;
}

} // namespace

CellPolynomials interpolate_on_cells(const CellMesh &mesh, const std::vector<double> &values) {
  CellPolynomials result{};
  result.dim = mesh.dim();
  for (const std::uint32_t node : mesh.nodes)
    result.mesh_bounds.include(mesh.points[node]);
  const std::vector<std::size_t> cells = cells_near_zero(mesh, values);
  std::map<std::pair<CellKind, std::size_t>, Interpolator> interpolators;
  const auto interpolator_of = [&](const std::size_t cell) -> Interpolator & {
    const std::pair key(mesh.kinds[cell], mesh.nodes_of(cell).size());
    return interpolators.try_emplace(key, key.first, key.second).first->second;
  };
  for (const std::size_t cell : cells)
    result.degree = std::max(result.degree, interpolator_of(cell).space.degree);
  // Each has its frame, its place in a tree and some seeds, and lists double as they grow.
  require_memory_for_data(
      concat("A level through ", cells.size(), " cells"),
      static_cast<double>(cells.size()) *
          (4 * sizeof(CellFrame) + 3 * sizeof(double) * std::pow(result.degree + 1, result.dim)));

  std::set<std::pair<std::uint32_t, std::uint32_t>> pairs;
  for (const std::size_t cell : cells)
    if (const std::optional<CellFrame> frame = affine_frame(mesh, cell)) {
      const Span<std::uint32_t> nodes = mesh.nodes_of(cell);
      std::vector<Vec3> local(nodes.size());
      Eigen::VectorXd own(nodes.size());
      for (std::size_t i = 0; i < nodes.size(); ++i) {
        local[i] = frame->local(mesh.points[nodes[i]]);
        own[static_cast<Eigen::Index>(i)] = values[nodes[i]];
      }
      result.cells.push_back(*frame);
      interpolator_of(cell).add(local, own, result.dim, result.degree, result.coefficients);
      add_crossed_pairs(nodes, local, own, pairs);
    }
  for (const auto &[a, b] : pairs)
    result.crossings.push_back(mesh.points[a] + values[a] / (values[a] - values[b]) *
                                                    (mesh.points[b] - mesh.points[a]));
  return result;
}

} // namespace ibim::internal
