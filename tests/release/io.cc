// This file only ever grows: see released.h.
#include "released.h"

#include "sample_files.h"

namespace release {
namespace {

TEST(Release_0_1, ReadsShapes) {
  const Scratch scratch;
  const auto flux = [](const auto &shape) {
    return ibim::integrate(shape, "x*nx", ibim::Tolerance(1e-3)).value;
  };
  const std::string image = write_image(scratch);
  const ibim::FileOptions level{1, ibim::InsideValues::above, {}, "squares", {}, {}};
  EXPECT_NEAR(flux(ibim::read_geometry<2>(image, level)), -M_PI, 1e-2);
  EXPECT_NEAR(flux(ibim::read_geometry<2>(image, {{}, {}, 7, "labels", {}, {}})), M_PI, 3e-2);
  const std::string array = write_array(scratch);
  EXPECT_NEAR(flux(ibim::read_geometry<3>(array, {{}, {}, {}, "", {-2, 2, -2, 2, -2, 2}, {}})),
              4 * M_PI / 3, 1e-2);
  EXPECT_NEAR(flux(ibim::read_geometry<3>(array)), 32 * M_PI / 3, 0.1);
  EXPECT_EQ(ibim::read_any_geometry(array).index(), 1);
  const std::variant<ibim::Geometry<1, 2>, ibim::Geometry<2, 3>> cloud =
      ibim::read_any_geometry(write_table(scratch), {{}, {}, {}, "", {}, {"u", "v"}});
  EXPECT_NEAR(flux(std::get<0>(cloud)), M_PI, 1e-2);

  const ibim::FileOptions all{1, ibim::InsideValues::below, 2, "a", {3}, {"b"}};
  EXPECT_EQ(all.level, 1);
  EXPECT_EQ(all.inside, ibim::InsideValues::below);
  EXPECT_EQ(all.label, 2);
  EXPECT_EQ(all.array, "a");
  EXPECT_THAT(all.box, ElementsAre(3));
  EXPECT_THAT(all.columns, ElementsAre("b"));
}

TEST(Release_0_1, ReadsSamplesAndPoints) {
  const Scratch scratch;
  const ibim::SampleFile image = ibim::read_samples(write_image(scratch), "squares");
  EXPECT_TRUE(image.has_coordinates);
  EXPECT_EQ(std::get<ibim::Samples<2>>(image.samples).values(0, 0), 8);
  const ibim::SampleFile array = ibim::read_samples(write_array(scratch));
  EXPECT_FALSE(array.has_coordinates);
  EXPECT_EQ(std::get<ibim::Samples<3>>(array.samples).values(4, 4, 4), -1);
  EXPECT_TRUE((ibim::SampleFile{array.samples, true}.has_coordinates));

  const ibim::PointList flat = ibim::read_points(write_table(scratch), {"u", "3"});
  EXPECT_EQ(std::get<std::vector<Point<2>>>(flat).at(0), Point<2>(1, 0));
  const ibim::PointList solid = ibim::read_points(scratch.write("p.xyz", "1.5 2 3\n4 5 6\n"));
  EXPECT_EQ(std::get<std::vector<Point<3>>>(solid).at(1), Point<3>(4, 5, 6));
}

template <int dim, int spacedim>
void write_nodes(const ibim::Geometry<dim, spacedim> &shape) {
  const Scratch scratch;
  const auto rule = ibim::integrate(shape, 1., ibim::Tolerance(1e-2)).quadrature;
  const ibim::NamedFields fields{{"height", rule.values("y")}};
  ibim::write_csv(scratch.path("plain.csv"), rule);
  ibim::write_csv(scratch.path("more.csv"), rule, fields);
  ibim::write_vtu(scratch.path("plain.vtu"), rule);
  ibim::write_vtu(scratch.path("more.vtu"), rule, fields);
  ibim::write_png(scratch.path("shape.png"), rule, fields.at("height"));
  EXPECT_THAT(scratch.read("plain.csv"), HasSubstr(",weight,"));
  EXPECT_THAT(scratch.read("more.csv"), HasSubstr(",height\n"));
  EXPECT_THAT(scratch.read("plain.vtu"), HasSubstr("Name=\"weight\""));
  EXPECT_THAT(scratch.read("more.vtu"), HasSubstr("Name=\"height\""));
  EXPECT_EQ(scratch.read("shape.png").substr(1, 3), "PNG");
}

template <int dim>
void write_solution() {
  const Scratch scratch;
  const auto u = ibim::solve_laplace(unit_sphere<dim>(), ibim::Side::inside,
                                     ibim::Dirichlet<dim>("x"), ibim::Tolerance(1e-2));
  ibim::write_vti(scratch.path("u.vti"), u, box<dim>(), 5, ibim::Wanted::values_and_gradients);
  EXPECT_THAT(scratch.read("u.vti"), HasSubstr("WholeExtent=\"0 4 0 4 0 "));
  EXPECT_THAT(scratch.read("u.vti"), HasSubstr("Name=\"gradient\""));
  if constexpr (dim == 2) {
    ibim::write_vti(scratch.path("u.vti"), u, box<dim>());
    EXPECT_THAT(scratch.read("u.vti"), HasSubstr("WholeExtent=\"0 63 0 63 0 0\""));
  }
  ibim::write_png(scratch.path("u.png"), u);
  EXPECT_EQ(scratch.read("u.png").substr(1, 3), "PNG");
  ibim::write_csv(scratch.path("u.csv"), std::vector{on_x_axis<dim>(2)},
                  {{"u", dealii::Vector<double>{3.}}});
  EXPECT_EQ(scratch.read("u.csv"), dim == 2 ? "x,y,u\n2,0,3\n" : "x,y,z,u\n2,0,0,3\n");
}

TEST(Release_0_1, WritesResults) {
  write_nodes(unit_sphere<2>());
  write_nodes(unit_sphere<3>());
  write_nodes(ibim::ParametricCurve<3>({"cos(t)", "sin(t)", "t"}, 0, 3));
  write_solution<2>();
  write_solution<3>();
}

TEST(Release_0_2, ReadsWithMoreOptions) {
  const Scratch scratch;
  ibim::FileOptions options;
  options.array = "labels";
  options.mask_above = 5;
  options.border = ibim::Border::close;
  options.layer = 0;
  options.max_memory = 1 << 30;
  const std::string image = write_image(scratch);
  EXPECT_NEAR(
      ibim::integrate(ibim::read_geometry<2>(image, options), "x*nx", ibim::Tolerance(1e-3)).value,
      M_PI, 3e-2);

  std::vector<std::string> warnings;
  EXPECT_EQ(ibim::read_samples(image, {{}, {}, {}, "labels", {}, {}}, warnings).samples.index(), 0);
  EXPECT_EQ(
      ibim::read_points(write_table(scratch), {{}, {}, {}, "", {}, {"u", "v"}}, warnings).index(),
      0);
  EXPECT_TRUE(warnings.empty());
}

TEST(Release_0_2, ReadsMoleculesAndWritesTheirPotential) {
  const Scratch scratch;
  ibim::FileOptions options;
  options.surface = ibim::MolecularSurface::accessible;
  options.probe = 1;
  const std::string file = write_ion(scratch);
  EXPECT_NEAR(ibim::integrate(ibim::read_molecule(file, options), 1.).value, 16 * M_PI, 1e-3);

  const ibim::LaplaceSolution<3> u = ibim::solvation(ibim::read_molecule(file)).potential;
  ibim::write_dx(scratch.path("u.dx"), u, box<3>(), 4);
  EXPECT_THAT(scratch.read("u.dx"), HasSubstr("counts 4 4 4"));
  ibim::write_png(scratch.path("a.png"), u, ibim::Palette::diverging);
  ibim::write_png(scratch.path("b.png"), u, ibim::Palette::sequential);
  EXPECT_NE(scratch.read("a.png"), scratch.read("b.png"));
}

} // namespace
} // namespace release
