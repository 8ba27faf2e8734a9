// This file only ever grows: see released.h.
#include "released.h"

#include <deal.II/fe/fe_q.h>
#include <deal.II/grid/grid_generator.h>

namespace release {
namespace {

template <int dim, int spacedim>
double measure_of(const ibim::Geometry<dim, spacedim> &shape) {
  return ibim::integrate(shape, 1., ibim::Tolerance(1e-3)).value;
}

template <int dim>
void expect_unit_sphere(const ibim::Geometry<dim - 1, dim> &shape, const double tolerance = 2e-3) {
  EXPECT_NEAR(measure_of(shape) / sphere_measure<dim>, 1, tolerance);
}

/// Of a function at 41 points along each axis of the box.
template <int dim>
ibim::Samples<dim> sampled(const std::function<double(const Point<dim> &)> &function) {
  constexpr unsigned int n = 41;
  dealii::TableIndices<dim> index;
  for (unsigned int axis = 0; axis < dim; ++axis)
    index[axis] = n;
  dealii::Table<dim, double> table;
  table.reinit(index);
  for (std::size_t k = 0; k < table.n_elements(); ++k) {
    Point<dim> point;
    for (std::size_t axis = 0, rest = k; axis < dim; ++axis, rest /= n) {
      index[axis] = rest % n;
      point[axis] = 0.1 * index[axis] - 2;
    }
    table(index) = function(point);
  }
  return {table, box<dim>()};
}

template <int dim>
void use_level_sets() {
  const ibim::Geometry<dim - 1> shape = unit_sphere<dim>();
  expect_unit_sphere<dim>(shape);
  EXPECT_EQ(shape.bounding_box().side_length(0), 4);
  EXPECT_NEAR(measure_of(shape.where("x > 0")) / sphere_measure<dim>, 0.5, 1e-3);
  EXPECT_NEAR(measure_of(shape.where(std::string("x"))) / sphere_measure<dim>, 0.5, 1e-3);
  const ibim::SurfacePoint<dim> at = shape.closest_point(on_x_axis<dim>(1.5));
  EXPECT_NEAR(at.point[0], 1, 1e-9);
  EXPECT_NEAR(at.normal[0], 1, 1e-9);
  EXPECT_NEAR(at.curvature, dim - 1, 1e-9);
  EXPECT_NEAR(at.gaussian_curvature, dim - 2, 1e-9);

  const typename ibim::LevelSet<dim>::Callable lambda = [](const Point<dim> &p) {
    return p.square() - 1;
  };
  const Paraboloid<dim> function;
  expect_unit_sphere<dim>(ibim::LevelSet<dim>(lambda, box<dim>()));
  expect_unit_sphere<dim>(
      ibim::LevelSet<dim>(function, box<dim>(), ibim::Derivatives::from_function));
  static_assert(
      !std::is_constructible_v<ibim::LevelSet<dim>, Paraboloid<dim>, dealii::BoundingBox<dim>>);
}

TEST(Release_0_1, HasLevelSets) {
  use_level_sets<2>();
  use_level_sets<3>();
  const Paraboloid<2> function;
  expect_unit_sphere<2>(ibim::LevelSet<2>(std::string("x^2 + y^2 - 1"), box<2>()));
  expect_unit_sphere<2>(ibim::LevelSet<2>(function, box<2>()));
  expect_unit_sphere<2>(ibim::LevelSet<2>(function, box<2>(), ibim::Derivatives::by_differences));
}

TEST(Release_0_1, HasCurves) {
  const ibim::LevelSetIntersection ring("x^2 + y^2 - 1", std::string("z"), box<3>());
  EXPECT_NEAR(measure_of(ring), 2 * M_PI, 1e-2);
  EXPECT_NEAR(measure_of(ring.where("y > 0")), M_PI, 1e-2);
  EXPECT_NEAR(ring.closest_point({2, 0, 1}).point[0], 1, 1e-9);
  EXPECT_EQ(ring.bounding_box().side_length(2), 4);
  EXPECT_NEAR(measure_of(ibim::ParametricCurve<3>({"3*cos(t)", "3*sin(t)", "4*t"}, 0, 1)), 5, 1e-2);
  EXPECT_NEAR(measure_of(ibim::ParametricCurve<2>({"t", "1"}, 0, 5, box<2>())), 2, 1e-2);
}

template <int dim>
void use_samples() {
  ibim::Samples<dim> samples = sampled<dim>([](const Point<dim> &p) { return p.square(); });
  EXPECT_EQ(samples.values.size(0), 41);
  EXPECT_EQ(samples.origin[0], -2);
  EXPECT_NEAR(samples.steps[1][1], 0.1, 1e-15);
  EXPECT_EQ(ibim::Samples<dim>(samples.values).steps[0][0], 1);
  expect_unit_sphere<dim>(ibim::SampledLevelSet<dim>(samples, 1));
  for (const auto &[side, sign] :
       {std::pair{ibim::InsideValues::below, 1}, {ibim::InsideValues::above, -1}})
    EXPECT_NEAR(
        ibim::SampledLevelSet<dim>(samples, 1, side).closest_point(on_x_axis<dim>(1.1)).normal[0],
        sign, 1e-6);
  const auto labels = sampled<dim>(
      [](const Point<dim> &p) { return p.distance(on_x_axis<dim>(0.03)) < 1 ? 7 : 0; });
  expect_unit_sphere<dim>(ibim::Segmentation<dim>(labels, 7), 1e-2);
  expect_unit_sphere<dim>(ibim::SampledLevelSet<dim>(labels), 1e-2);
}

TEST(Release_0_1, HasSamplesAndMasks) {
  use_samples<2>();
  use_samples<3>();
}

template <int dim>
void expect_unit_sphere_on_its_grid(const ibim::Geometry<dim - 1, dim> &shape,
                                    const double tolerance) {
  const ibim::ImplicitSurfaceQuadrature<dim - 1> rule(
      shape, ibim::Resolution::for_integrals(ibim::Tolerance(1e-3)));
  EXPECT_NEAR(ibim::integrate(rule, 1.).value / sphere_measure<dim>, 1, tolerance);
}

template <int dim>
void use_closest_points() {
  const typename ibim::ClosestPointMap<dim - 1>::Callable project = [](const Point<dim> &p) {
    return p / p.norm();
  };
  expect_unit_sphere<dim>(ibim::ClosestPointMap<dim - 1, dim>(project, box<dim>()));
  const auto coordinate = [](const unsigned int axis) {
    return sampled<dim>([=](const Point<dim> &p) { return p[axis] / p.norm(); });
  };
  if constexpr (dim == 2)
    expect_unit_sphere_on_its_grid<2>(ibim::ClosestPointMap<1>({coordinate(0), coordinate(1)}),
                                      2e-3);
  else
    expect_unit_sphere_on_its_grid<3>(
        ibim::ClosestPointMap<2>({coordinate(0), coordinate(1), coordinate(2)}), 2e-3);

  const auto squares = sampled<dim>([](const Point<dim> &p) { return p.square() - 1; });
  expect_unit_sphere_on_its_grid<dim>(
      ibim::SampledDistance<dim>(ibim::redistance(squares, ibim::DistanceOrder::high, 0.8)), 2e-3);
  expect_unit_sphere_on_its_grid<dim>(
      ibim::SampledDistance<dim>(ibim::redistance(squares, ibim::DistanceOrder::low),
                                 ibim::DistanceOrder::low),
      3e-2);
}

TEST(Release_0_1, HasClosestPointMapsAndDistances) {
  use_closest_points<2>();
  use_closest_points<3>();
  const auto squares = sampled<2>([](const Point<2> &p) { return p.square() - 1; });
  EXPECT_NEAR(ibim::redistance(squares).values(0, 20), 1, 1e-9);
  const ibim::ClosestPointMap<1, 3> ring(
      [](const Point<3> &p) { return Point<3>(p[0], p[1], 0) / std::hypot(p[0], p[1]); }, box<3>());
  EXPECT_NEAR(measure_of(ring), 2 * M_PI, 1e-2);
}

TEST(Release_0_1, HasCloudsAndMeshes) {
  std::vector<Point<2>> circle;
  std::vector<Point<3>> sphere;
  for (int i = 0; i < 1000; ++i) {
    const Point<2> &around = circle.emplace_back(std::cos(2.4 * i), std::sin(2.4 * i));
    const double z = (i - 499.5) / 500;
    sphere.emplace_back(std::sqrt(1 - z * z) * around[0], std::sqrt(1 - z * z) * around[1], z);
  }
  expect_unit_sphere<2>(ibim::PointCloud<2>(circle));
  expect_unit_sphere<3>(ibim::PointCloud<3>(sphere));
  EXPECT_NEAR(measure_of(ibim::TriangleMesh({{0, 0, 0}, {3, 0, 0}, {0, 4, 0}}, {{0, 1, 2}})), 6,
              1e-9);
}

template <int dim>
void use_finite_elements() {
  dealii::Triangulation<dim> mesh;
  dealii::GridGenerator::subdivided_hyper_cube(mesh, 6, -1.6, 1.7);
  dealii::DoFHandler<dim> dofs(mesh);
  const dealii::FE_Q<dim> element(2);
  dofs.distribute_dofs(element);
  const dealii::MappingQ<dim> mapping(1);
  dealii::Vector<double> values(dofs.n_dofs());
  std::vector<dealii::types::global_dof_index> indices(element.n_dofs_per_cell());
  for (const auto &cell : dofs.active_cell_iterators()) {
    cell->get_dof_indices(indices);
    for (unsigned int i = 0; i < indices.size(); ++i)
      values[indices[i]] =
          mapping.transform_unit_to_real_cell(cell, element.unit_support_point(i)).square() - 1;
  }
  expect_unit_sphere<dim>(ibim::FiniteElementLevelSet<dim>(dofs, values));
  expect_unit_sphere<dim>(ibim::FiniteElementLevelSet<dim>(dofs, values, mapping));
}

TEST(Release_0_1, HasFiniteElementLevelSets) {
  use_finite_elements<2>();
  use_finite_elements<3>();
}

template <int dim>
void use_surface_functions() {
  const ibim::SurfacePoint<dim> at{on_x_axis<dim>(3), on_x_axis<dim>(1), 5, 6};
  const auto value_of = [&](const ibim::SurfaceFunction<dim> &function) { return function(at); };
  const Paraboloid<dim> function;
  EXPECT_EQ(value_of(0), 0);
  EXPECT_EQ(value_of(2.5), 2.5);
  EXPECT_EQ(value_of("x + nx"), 4);
  EXPECT_EQ(value_of(std::string("x * curvature")), 15);
  EXPECT_EQ(value_of(function), 8);
  EXPECT_EQ(value_of([](const Point<dim> &p) { return p[0]; }), 3);
  EXPECT_EQ(value_of([](const ibim::SurfacePoint<dim> &p) { return p.curvature; }), 5);
  static_assert(!std::is_constructible_v<ibim::SurfaceFunction<dim>, Paraboloid<dim>>);
}

TEST(Release_0_1, HasSurfaceFunctions) {
  use_surface_functions<2>();
  use_surface_functions<3>();
  EXPECT_EQ(ibim::SurfaceFunction<3>("gaussian_curvature")({{}, {}, 5, 6}), 6);
}

template <typename Shape>
double measure_to_three_digits(const Shape &shape) {
  return ibim::integrate(shape, 1., ibim::Tolerance(1e-3)).value;
}

TEST(Release_0_2, TakesViewsOfFormulas) {
  const std::string_view circle = "x^2 + y^2 - 1";
  const std::string_view half = "x";
  const char *const pointer = "x^2";
  const ibim::LevelSet<2> shape(circle, box<2>());
  EXPECT_NEAR(measure_to_three_digits(shape.where(half)), M_PI, 1e-2);
  EXPECT_NEAR(
      measure_to_three_digits(ibim::LevelSetIntersection(circle, std::string_view("z"), box<3>())),
      2 * M_PI, 1e-2);
  const std::array<std::string_view, 2> line{"3*t", "4*t"};
  EXPECT_NEAR(measure_to_three_digits(ibim::ParametricCurve<2>(line, 0, 1)), 5, 1e-2);
  EXPECT_NEAR(ibim::integrate(shape, pointer).value, M_PI, 1e-5);
  EXPECT_NEAR(ibim::integrate(shape, half).value, 0, 1e-5);
}

TEST(Release_0_2, ClosesShapesAtTheirBorder) {
  EXPECT_NEAR(measure_to_three_digits(ibim::LevelSet<2>("x", box<2>(), ibim::Border::close)), 12,
              1e-2);
  dealii::Table<2, double> values(41, 41);
  for (auto &entry : values)
    entry.value() = entry.row() - 19.5;
  const ibim::Samples<2> ramp(values);
  EXPECT_NEAR(measure_to_three_digits(ibim::SampledLevelSet<2>(ramp, 0, ibim::InsideValues::below,
                                                               ibim::Border::close)),
              119, 0.1);
  const ibim::MaskAbove above(0);
  EXPECT_EQ(above.threshold, 0);
  EXPECT_NEAR(measure_to_three_digits(ibim::Segmentation<2>(ramp, above, ibim::Border::open)), 40,
              2);
  const auto volume = [](const ibim::Segmentation<2> &mask) {
    return ibim::integrate(mask, 1., ibim::Tolerance(1e-3)).volume.value_or(0);
  };
  EXPECT_NEAR(volume({ramp, above}), 21 * 41, 9);
  for (auto &entry : values)
    entry.value() = entry.row() < 10 ? 3 : 0;
  EXPECT_NEAR(volume({ibim::Samples<2>(values), 3, ibim::Border::close}), 10 * 41, 5);
  EXPECT_NEAR(measure_to_three_digits(unit_sphere<2>().united()), 2 * M_PI, 1e-2);
}

TEST(Release_0_2, HasMolecules) {
  using Surface = ibim::MolecularSurface;
  const ibim::Atom atom{{1, 2, 3}, 1, -1};
  const ibim::Molecule ion({atom});
  EXPECT_EQ(ion.atoms().at(0).position, Point<3>(1, 2, 3));
  EXPECT_EQ(ion.atoms().at(0).radius, 1);
  EXPECT_EQ(ion.atoms().at(0).charge, -1);
  EXPECT_EQ(ibim::water_radius, 1.4);
  for (const Surface surface : {Surface::excluded, Surface::van_der_waals, Surface::gaussian})
    EXPECT_NEAR(measure_to_three_digits(ibim::Molecule({atom}, surface)), 4 * M_PI, 2e-2);
  EXPECT_NEAR(measure_to_three_digits(ibim::Molecule({{{}, 1}}, Surface::accessible, 1)), 16 * M_PI,
              5e-2);
}

} // namespace
} // namespace release
