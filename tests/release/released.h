#pragma once

// The tests in this folder use everything that ibim has released, as a user's program would: each
// header, class, function, overload, enumerator and member, and each flag and JSON key.
//
// They only ever grow. If a change breaks one, mend the change and not the test. For a release, add
// its new headers here, and its new names in tests of a suite named after it, such as Release_0_2,
// in the file for their folder. Members "for ibim's own use" are no part of a release.

#include <gmock/gmock.h> // First: deal.II's macro Assert breaks it.

// Release 0.1
#include <ibim/base/exceptions.h>
#include <ibim/base/non_deduced.h>
#include <ibim/base/options.h>
#include <ibim/geometry/closest_point_map.h>
#include <ibim/geometry/finite_element_level_set.h>
#include <ibim/geometry/geometry.h>
#include <ibim/geometry/inside_values.h>
#include <ibim/geometry/level_set.h>
#include <ibim/geometry/level_set_intersection.h>
#include <ibim/geometry/parametric_curve.h>
#include <ibim/geometry/point_cloud.h>
#include <ibim/geometry/redistance.h>
#include <ibim/geometry/sampled_distance.h>
#include <ibim/geometry/sampled_level_set.h>
#include <ibim/geometry/samples.h>
#include <ibim/geometry/segmentation.h>
#include <ibim/geometry/side.h>
#include <ibim/geometry/surface_function.h>
#include <ibim/geometry/surface_point.h>
#include <ibim/geometry/triangle_mesh.h>
#include <ibim/ibim.h>
#include <ibim/laplace/capacitance.h>
#include <ibim/laplace/conditions.h>
#include <ibim/laplace/laplace_solution.h>
#include <ibim/laplace/laplace_solver.h>
#include <ibim/laplace/solve_laplace.h>
#include <ibim/potentials/layer_potentials.h>
#include <ibim/potentials/point_values.h>
#include <ibim/quadrature/cell_quadratures.h>
#include <ibim/quadrature/implicit_surface_quadrature.h>
#include <ibim/quadrature/integrate.h>
#include <ibim/quadrature/report.h>
#include <ibim/quadrature/resolution.h>
#ifdef IBIM_WITH_IO
#include <ibim/io/named_fields.h>
#include <ibim/io/read_geometry.h>
#include <ibim/io/read_points.h>
#include <ibim/io/read_samples.h>
#include <ibim/io/write_csv.h>
#include <ibim/io/write_png.h>
#include <ibim/io/write_vti.h>
#include <ibim/io/write_vtu.h>
#endif

// Release 0.2
#include <ibim/geometry/border.h>
#include <ibim/geometry/molecular_surface.h>
#include <ibim/geometry/molecule.h>
#include <ibim/laplace/polarizability.h>
#include <ibim/laplace/solvation.h>
#ifdef IBIM_WITH_IO
#include <ibim/io/file_options.h>
#include <ibim/io/read_molecule.h>
#include <ibim/io/write_dx.h>
#endif

#include <cmath>

// Outside the namespace ibim, so that names are found as a user's program finds them.
namespace release {
using dealii::Point;
using testing::DoubleNear;
using testing::ElementsAre;
using testing::HasSubstr;

/// The length of the unit circle, or the area of the unit sphere.
template <int dim>
constexpr double sphere_measure = 2 * (dim - 1) * M_PI;

template <int dim>
Point<dim> on_x_axis(const double x) {
  return Point<dim>::unit_vector(0) * x;
}

/// From -2 to 2 along each axis.
template <int dim>
dealii::BoundingBox<dim> box() {
  dealii::BoundingBox<dim> result({Point<dim>(), Point<dim>()});
  result.extend(2);
  return result;
}

template <int dim>
ibim::LevelSet<dim> unit_sphere() {
  return {dim == 2 ? "x^2 + y^2 - 1" : "x^2 + y^2 + z^2 - 1", box<dim>()};
}

/// The function x^2 + y^2 + z^2 - 1, with its derivatives.
template <int dim>
struct Paraboloid : dealii::Function<dim> {
  double value(const Point<dim> &p, unsigned int /*component*/) const override {
    return p.square() - 1;
  }
  dealii::Tensor<1, dim> gradient(const Point<dim> &p, unsigned int /*component*/) const override {
    return 2 * p;
  }
  dealii::SymmetricTensor<2, dim> hessian(const Point<dim> & /*p*/,
                                          unsigned int /*component*/) const override {
    return 2 * dealii::unit_symmetric_tensor<dim>();
  }
};

} // namespace release
