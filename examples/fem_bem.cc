// Poisson's equation in all of space, by finite elements in a small box. An implicit surface around
// the source supplies the exact condition at infinity. doc/fem_bem.md explains it.
//
//     fem_bem [PICTURE.png]
#include <ibim/ibim.h>
#include <ibim/io/write_png.h>

#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/lac/precondition.h>
#include <deal.II/lac/solver_cg.h>
#include <deal.II/lac/solver_gmres.h>
#include <deal.II/lac/sparse_matrix.h>
#include <deal.II/non_matching/fe_immersed_values.h>
#include <deal.II/numerics/matrix_tools.h>
#include <deal.II/numerics/vector_tools.h>

#include <iostream>

namespace {
using namespace dealii;

// The source is (1 - s)^2 in a ball, where s is the square of the distance over the radius.
const Point<3> center(0.1, 0.05, 0);
constexpr double radius = 0.55;

double source(const Point<3> &p) {
  return std::pow(std::max(0., 1 - p.distance_square(center) / (radius * radius)), 2);
}

double exact(const Point<3> &p) {
  const double s = p.distance_square(center) / (radius * radius);
  return radius * radius *
         (s < 1 ? 1. / 6 - s / 6 + s * s / 10 - s * s * s / 42 : 8 / (105 * std::sqrt(s)));
}

class CoupledProblem {
public:
  CoupledProblem(const unsigned int n_cells, const ibim::LevelSet<3> &surface)
      : quadrature(surface, resolution_for(2.5 / n_cells)),
        exterior(quadrature, ibim::Tolerance(1e-6)) {
    GridGenerator::subdivided_hyper_cube(mesh, n_cells, -1.25, 1.25);
    dofs.distribute_dofs(element);
    assemble_volume();
    assemble_trace();
  }

  /// The values on the box are those that the exterior solution gives back: g = E T A(g).
  unsigned int solve() {
    LinearOperator<Vector<double>> defect;
    defect.vmult = [&](Vector<double> &result, const Vector<double> &g) {
      result = g;
      result -= on_box(outside(inside(g, 0)));
    };
    Vector<double> g(box_points.size());
    ReductionControl control(50, 0, 1e-5);
    SolverGMRES<Vector<double>>(control).solve(defect, g, on_box(outside(inside(g, 1))),
                                               PreconditionIdentity());
    solution = inside(g, 1);
    return control.last_step();
  }

  double error() const {
    Vector<double> by_cell(mesh.n_active_cells());
    VectorTools::integrate_difference(dofs, solution, ScalarFunctionFromFunctionObject<3>(exact),
                                      by_cell, QGauss<3>(3), VectorTools::L2_norm);
    return by_cell.l2_norm();
  }

  /// The harmonic function outside the surface that agrees with a finite element function on it.
  ibim::LaplaceSolution<3> outside(const Vector<double> &u) {
    Vector<double> at_nodes(quadrature.size());
    trace.vmult(at_nodes, u);
    return exterior.solve(ibim::Side::outside, ibim::Dirichlet<3>(at_nodes));
  }

  Vector<double> solution;

private:
  static ibim::Resolution resolution_for(const double cell_width) {
    ibim::Resolution resolution = ibim::Resolution::for_layer_potentials(ibim::Tolerance(1e-4));
    resolution.spacing = std::min(cell_width, 0.1);
    return resolution;
  }

  void assemble_volume() {
    DynamicSparsityPattern entries(dofs.n_dofs());
    DoFTools::make_sparsity_pattern(dofs, entries);
    pattern.copy_from(entries);
    stiffness.reinit(pattern);
    load.reinit(dofs.n_dofs());
    MatrixCreator::create_laplace_matrix(dofs, QGauss<3>(2), stiffness);
    VectorTools::create_right_hand_side(dofs, QGauss<3>(4),
                                        ScalarFunctionFromFunctionObject<3>(source), load);

    std::vector<Point<3>> points(dofs.n_dofs());
    DoFTools::map_dofs_to_support_points(mapping, dofs, points);
    for (const auto i : DoFTools::extract_boundary_dofs(dofs)) {
      box_dofs.push_back(i);
      box_points.push_back(points[i]);
    }
  }

  /// The matrix that takes a finite element function to its values at the quadrature's nodes.
  void assemble_trace() {
    const ibim::CellQuadratures<3> by_cell(quadrature, mesh);
    std::vector<std::map<types::global_dof_index, double>> rows(quadrature.size());
    std::vector<types::global_dof_index> indices(element.n_dofs_per_cell());
    for (const auto &cell : dofs.active_cell_iterators())
      if (by_cell.rule(cell).size() > 0) {
        NonMatching::FEImmersedSurfaceValues<3> values(mapping, element, by_cell.rule(cell),
                                                       update_values);
        values.reinit(cell);
        cell->get_dof_indices(indices);
        for (const unsigned int q : values.quadrature_point_indices())
          for (const unsigned int i : values.dof_indices())
            rows[by_cell.nodes(cell)[q]][indices[i]] = values.shape_value(i, q);
      }
    trace_pattern.copy_from(rows.size(), dofs.n_dofs(), rows.begin(), rows.end());
    trace.reinit(trace_pattern);
    trace.copy_from(rows.begin(), rows.end());
  }

  /// The finite element solution with the values `g` on the box, and so much of the source.
  Vector<double> inside(const Vector<double> &g, const double share) const {
    std::map<types::global_dof_index, double> on_boundary;
    for (std::size_t k = 0; k < box_dofs.size(); ++k)
      on_boundary[box_dofs[k]] = g[k];
    SparseMatrix<double> matrix(pattern);
    matrix.copy_from(stiffness);
    Vector<double> right_hand_side = share * load;
    Vector<double> u(dofs.n_dofs());
    MatrixTools::apply_boundary_values(on_boundary, matrix, u, right_hand_side);
    SolverControl control(1000, 1e-9 * right_hand_side.l2_norm());
    SolverCG<Vector<double>>(control).solve(matrix, u, right_hand_side, PreconditionIdentity());
    return u;
  }

  Vector<double> on_box(const ibim::LaplaceSolution<3> &u) const {
    const std::vector<double> values = u.evaluate(box_points).values;
    return Vector<double>(values.begin(), values.end());
  }

  Triangulation<3> mesh;
  const FE_Q<3> element{1};
  const MappingQ<3> mapping{1};
  DoFHandler<3> dofs{mesh};
  SparsityPattern pattern;
  SparseMatrix<double> stiffness;
  Vector<double> load;
  std::vector<types::global_dof_index> box_dofs;
  std::vector<Point<3>> box_points;

  const ibim::ImplicitSurfaceQuadrature<2, 3> quadrature;
  ibim::LaplaceSolver<3> exterior;
  SparsityPattern trace_pattern;
  SparseMatrix<double> trace;
};

} // namespace

int main(int argc, char **argv) try {
  const BoundingBox<3> box({Point<3>(-1, -1, -1), Point<3>(1, 1, 1)});
  const ibim::LevelSet<3> surface("x^2/0.81 + y^2/0.64 + z^2/0.49 - 1", box);

  double order = 0;
  double last_error = 0;
  for (const unsigned int n_cells : {8, 16, 32}) {
    CoupledProblem problem(n_cells, surface);
    const unsigned int n_iterations = problem.solve();
    const double error = problem.error();
    order = std::log2(std::exchange(last_error, error) / error);
    std::cout << n_cells << "^3 cells: " << n_iterations << " iterations, L2 error " << error;
    std::cout << (n_cells > 8 ? ", order " + std::to_string(order) : "") << '\n';
    if (argc > 1 && n_cells == 32)
      ibim::write_png(argv[1], problem.outside(problem.solution));
  }
  return order > 1.8 ? 0 : 1;
} catch (const std::exception &error) {
  std::cerr << error.what() << '\n';
  return 1;
}
