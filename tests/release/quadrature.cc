// This file only ever grows: see released.h.
#include "released.h"

#include <deal.II/grid/grid_generator.h>

namespace release {
namespace {

TEST(Release_0_1, HasErrors) {
  static_assert(std::is_base_of_v<std::runtime_error, ibim::Error>);
  static_assert(std::is_base_of_v<ibim::Error, ibim::InvalidInput>);
  static_assert(std::is_base_of_v<ibim::Error, ibim::ResourceLimit>);
  EXPECT_STREQ(ibim::Error("a").what(), "a");
  EXPECT_STREQ(ibim::InvalidInput(std::string("b")).what(), "b");
  EXPECT_STREQ(ibim::ResourceLimit("c").what(), "c");
  EXPECT_THROW(ibim::Tolerance(2), ibim::InvalidInput);
  EXPECT_THROW(ibim::integrate(unit_sphere<3>(), 1., {ibim::Tolerance(1e-3), {100}}),
               ibim::ResourceLimit);
}

TEST(Release_0_1, HasOptions) {
  const ibim::Resources resources{1 << 30, MPI_COMM_SELF};
  ibim::Options options(ibim::Tolerance(1e-4), resources);
  EXPECT_EQ(options.tolerance.value(), 1e-4);
  EXPECT_EQ(options.max_memory, 1 << 30);
  EXPECT_EQ(options.communicator, MPI_COMM_SELF);
  EXPECT_EQ(ibim::Options().tolerance.value(), 1e-6);
  std::string heard;
  const ibim::ProgressCallback listen = [&](const std::string &line) { heard += line; };
  options.progress = listen;
  EXPECT_NEAR(ibim::integrate(unit_sphere<2>(), 1., options).value, 2 * M_PI, 1e-3);
  EXPECT_NE(heard, "");
}

/// On a shape of this measure, on which x^2 has the mean 1 / (dim + 1).
template <int dim, int spacedim>
void use_integrals(const ibim::Geometry<dim, spacedim> &shape, const double measure) {
  const ibim::Integral<dim, spacedim> one = ibim::integrate(shape, "x^2");
  EXPECT_NEAR(one.value, measure / (dim + 1), 1e-4);
  EXPECT_NEAR(ibim::integrate(one.quadrature, 1.).value, measure, 1e-4);
  const ibim::Integrals<dim, spacedim> each =
      ibim::integrate_each(shape, {1., "x"}, ibim::Tolerance(1e-5));
  EXPECT_THAT(each.values, ElementsAre(DoubleNear(measure, 1e-3), DoubleNear(0, 1e-3)));

  const ibim::ImplicitSurfaceQuadrature<dim, spacedim> &rule = each.quadrature;
  const dealii::Vector<double> squares = rule.values("x^2");
  EXPECT_NEAR(ibim::integrate(rule, squares).value, measure / (dim + 1), 1e-3);
  EXPECT_EQ(rule.size(), each.n_nodes);
  EXPECT_EQ(rule.locally_owned_nodes().n_elements(), rule.size());
  EXPECT_EQ(rule.communicator(), MPI_COMM_SELF);
  EXPECT_NEAR(rule.point(0).norm(), 1, 1e-6);
  EXPECT_NEAR(rule.normal_vector(0) * rule.point(0), dim + 1 == spacedim ? 1 : 0, 1e-6);
  EXPECT_NEAR(rule.surface_point(0).curvature, dim, 1e-3);
  EXPECT_EQ(rule.component(0), 0);
  EXPECT_EQ(rule.n_components(), 1);
  if constexpr (dim + 1 == spacedim) {
    EXPECT_EQ(rule.to_deal_ii().weight(0), rule.weight(0));
  }

  const ibim::Report &report = one;
  EXPECT_EQ((ibim::Integral<dim, spacedim>{report, 2, rule}.value), 2);
  EXPECT_THAT((ibim::Integrals<dim, spacedim>{report, {2, 3}, rule}.values), ElementsAre(2, 3));
}

TEST(Release_0_1, HasIntegralsAndQuadratures) {
  use_integrals(unit_sphere<2>(), 2 * M_PI);
  use_integrals(unit_sphere<3>(), 4 * M_PI);
  use_integrals(ibim::LevelSetIntersection("x^2 + y^2 - 1", "z", box<3>()), 2 * M_PI);
  static_assert(std::is_same_v<ibim::Integral<2>, ibim::Integral<2, 3>>);
  static_assert(std::is_same_v<ibim::Integrals<1>, ibim::Integrals<1, 2>>);
}

TEST(Release_0_1, HasReports) {
  const ibim::Report found = ibim::integrate_each(unit_sphere<2>(), {1.});
  EXPECT_TRUE(found.within_tolerance);
  EXPECT_LE(found.error_estimate.value_or(1), 1e-6);
  EXPECT_NEAR(found.volume.value_or(0), M_PI, 1e-5);

  const ibim::Report report{0.5, true, 2, 3, 4, 5, 6, 7, {"Eight."}};
  EXPECT_EQ(report.error_estimate, 0.5);
  EXPECT_TRUE(report.within_tolerance);
  EXPECT_EQ(report.measure, 2);
  EXPECT_EQ(report.volume, 3);
  EXPECT_EQ(report.n_components, 4);
  EXPECT_EQ(report.n_nodes, 5);
  EXPECT_EQ(report.spacing, 6);
  EXPECT_EQ(report.n_iterations, 7);
  EXPECT_THAT(report.warnings, ElementsAre("Eight."));
}

TEST(Release_0_1, HasResolutions) {
  ibim::Resolution given{
      0.02, 5, true, 4, 0.9, 0.1, ibim::AveragingKernel::cosine, ibim::Jacobian::central};
  EXPECT_EQ(given.spacing, 0.02);
  EXPECT_EQ(given.cells_per_radius, 5);
  EXPECT_TRUE(given.may_offset_tube);
  EXPECT_EQ(given.half_width_in_cells, 4);
  EXPECT_EQ(given.sharpness, 0.9);
  EXPECT_EQ(given.half_width, 0.1);
  EXPECT_EQ(given.kernel, ibim::AveragingKernel::cosine);
  EXPECT_EQ(given.jacobian, ibim::Jacobian::central);

  for (const auto kernel : {ibim::AveragingKernel::kaiser_bessel, ibim::AveragingKernel::cosine})
    for (const auto jacobian :
         {ibim::Jacobian::exact, ibim::Jacobian::invariants, ibim::Jacobian::central,
          ibim::Jacobian::third_order, ibim::Jacobian::one_sided}) {
      given.kernel = kernel;
      given.jacobian = jacobian;
      const ibim::ImplicitSurfaceQuadrature<1> rule(unit_sphere<2>(), given, ibim::Resources());
      EXPECT_NEAR(ibim::integrate(rule, 1.).value, 2 * M_PI, 1e-2);
    }
  given.jacobian = ibim::Jacobian::none;
  const ibim::ImplicitSurfaceQuadrature<1, 3> rule(ibim::ParametricCurve<3>({"t", "0", "0"}, 0, 1),
                                                   given);
  EXPECT_NEAR(ibim::integrate(rule, 1.).value, 1, 2e-2);
}

template <int dim>
void use_cell_quadratures() {
  dealii::Triangulation<dim> mesh;
  dealii::GridGenerator::hyper_cube(mesh, -2, 2);
  const ibim::ImplicitSurfaceQuadrature<dim - 1> rule(
      unit_sphere<dim>(), ibim::Resolution::for_integrals(ibim::Tolerance(1e-3)));
  const typename ibim::CellQuadratures<dim>::Cell cell = mesh.begin();
  EXPECT_EQ(ibim::CellQuadratures<dim>(rule, mesh).nodes(cell).size(), rule.size());
  const ibim::CellQuadratures<dim> mapped(rule, mesh, dealii::MappingQ<dim>(2));
  EXPECT_NEAR(mapped.rule(cell).point(0)[0], 0.5 + rule.point(mapped.nodes(cell)[0])[0] / 4, 1e-9);
}

TEST(Release_0_1, HasCellQuadratures) {
  use_cell_quadratures<2>();
  use_cell_quadratures<3>();
}

TEST(Release_0_2, IntegratesSeveralOnAGivenRule) {
  const ibim::ImplicitSurfaceQuadrature<1> rule(
      unit_sphere<2>(), ibim::Resolution::for_integrals(ibim::Tolerance(1e-6)));
  const ibim::Integrals<1> found = ibim::integrate_each(rule, {1., "x^2"});
  EXPECT_THAT(found.values, ElementsAre(DoubleNear(2 * M_PI, 1e-4), DoubleNear(M_PI, 1e-4)));
  EXPECT_TRUE(found.converged);
}

} // namespace
} // namespace release
