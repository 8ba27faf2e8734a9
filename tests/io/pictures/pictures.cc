#include "expectations.h"

#include <ibim/ibim.h>
#include <ibim/io/write_png.h>

#include "io/pictures/view.h"
#include "io/results/skin.h"
#include "scratch.h"
#include "shapes.h"
#include "triangles.h"

#include <png.h>

namespace ibim::test {
namespace {

TEST(Skin, CoversTheShapeOnceAndFacesOut) {
  const ImplicitSurfaceQuadrature<2> quadrature(torus(),
                                                Resolution::for_layer_potentials(Tolerance(1e-6)));
  double area = 0;
  double volume = 0;
  for (const auto &[a, b, c] : internal::skin_of(*quadrature.internal_rule()).cells) {
    const auto normal = cross_product_3d(quadrature.point(b) - quadrature.point(a),
                                         quadrature.point(c) - quadrature.point(a));
    area += normal.norm() / 2;
    volume += normal * quadrature.point(a) / 6;
  }
  EXPECT_NEAR(area / torus_area, 1, 3e-3);
  EXPECT_NEAR(volume / (torus_area / 8), 1, 1e-2);
}

struct SkinMeasures {
  double measure = 0;
  double volume = 0;
};

template <int dim>
SkinMeasures measures_of_skin(const Geometry<dim> &geometry) {
  const ImplicitSurfaceQuadrature<dim> quadrature(geometry,
                                                  Resolution::for_integrals(Tolerance(0.1)));
  const internal::Rule &rule = *quadrature.internal_rule();
  const internal::Skin skin = internal::skin_of(rule);
  SkinMeasures sums;
  for (const auto &[a, b, c] : skin.cells) {
    EXPECT_EQ(b == c, dim == 1);
    const internal::Facet facet{
        {{skin.vertex(rule, a).point, skin.vertex(rule, b).point, skin.vertex(rule, c).point}}};
    sums.measure += norm(dim == 1 ? facet.side(0) : facet.area());
    sums.volume += dot(facet[0], facet.area()) / 3;
  }
  return sums;
}

TEST(Skin, OfPanelsReachesTheirEdgesHoweverFewTheNodesAre) {
  const SkinMeasures box = measures_of_skin<2>(Soup().add_box({0, 0, 0}, {1, 2, 3}).mesh());
  EXPECT_NEAR(box.measure, 22, 1e-10);
  EXPECT_NEAR(box.volume, 6, 1e-10);

  // Chords fall short by up to a 4000th of the size.
  const SkinMeasures bored =
      measures_of_skin(LevelSet<3>("max(x^2+y^2+z^2-1, 0.36-x^2-y^2)", cube<3>(2)));
  EXPECT_NEAR(bored.measure / (5.12 * M_PI), 1, 1e-3);
  EXPECT_NEAR(bored.volume / (4 * M_PI / 3 * std::pow(0.8, 3)), 1, 3e-3);
  EXPECT_NEAR(measures_of_skin(sphere().where("z < 0")).measure / (2 * M_PI), 1, 1e-3);
  EXPECT_NEAR(measures_of_skin(circle().where("y > 0")).measure / M_PI, 1, 1e-3);
  EXPECT_NEAR(measures_of_skin(LevelSet<2>("abs(x) + abs(y) - 1", cube<2>(2))).measure, 4 * M_SQRT2,
              1e-9);
}

TEST(Skin, TakesEachFacesValuesFromItsOwnNodes) {
  // A thin plate with a step, and a rod of slivers.
  const Soup soup = Soup().add_box({0, 0, 0}, {2, 2, 0.02}).add_prism({1, 1, 0.02}, 0.5, 2, 200);
  const ImplicitSurfaceQuadrature<2> quadrature(soup.mesh().united(),
                                                Resolution::for_integrals(Tolerance(1e-3)));
  const internal::Rule &rule = *quadrature.internal_rule();
  const dealii::Vector<double> values = quadrature.values("z + 10 * nz");
  const internal::Skin skin = internal::skin_of(rule, {std::vector(values.begin(), values.end())});
  ASSERT_FALSE(skin.added_points.empty());
  double error = 0;
  for (std::size_t i = 0; i < skin.fields[0].size(); ++i) {
    const internal::ClosestPoint &vertex = skin.vertex(rule, i);
    error = larger(error, std::abs(skin.fields[0][i] - vertex.point[2] - 10 * vertex.normal[2]));
  }
  EXPECT_LT(error, 0.02);
}

std::vector<png_byte> greys_of(const std::string &file, png_image &image) {
  image.version = PNG_IMAGE_VERSION;
  EXPECT_NE(png_image_begin_read_from_file(&image, file.c_str()), 0);
  image.format = PNG_FORMAT_GRAY;
  std::vector<png_byte> pixels(PNG_IMAGE_SIZE(image));
  EXPECT_NE(png_image_finish_read(&image, nullptr, pixels.data(), 0, nullptr), 0);
  return pixels;
}

TEST(Picture, ShowsEachSideOfAScreenInItsOwnColour) {
  internal::ShadedCell cell{};
  cell.points = {{{{-1, -1, 0}}, {{2, -1, 0}}, {{-1, 2, 0}}}};
  cell.normals.fill({{0, 0, 1}});
  cell.values = {{1, 1, 1}};
  using internal::panel_side;
  internal::Canvas canvas(2 * panel_side, 2 * panel_side);
  const internal::ColorScale scale({0, 1});
  draw_view(canvas, 0, {cell}, scale, internal::Viewpoint::above);
  draw_view(canvas, panel_side, {cell}, scale, internal::Viewpoint::below);
  const Scratch scratch;
  canvas.save_png(scratch.path("sides.png"));
  png_image image{};
  const std::vector<png_byte> pixels = greys_of(scratch.path("sides.png"), image);
  const std::size_t middle =
      (internal::panel_margin + panel_side / 2) * image.width + panel_side / 2;
  EXPECT_THAT(pixels.at(middle), testing::AllOf(testing::Gt(150), testing::Lt(250)));
  EXPECT_LT(pixels.at(middle + panel_side), 80);
}

TEST(Picture, ShowsThePotentialOnItsOwnSideInTheColoursOfTheBar) {
  const Scratch scratch;
  write_png(scratch.path("u.png"), solve_laplace(circle(), Side::inside, Dirichlet<2>("y")));
  png_image image{};
  const std::vector<png_byte> pixels = greys_of(scratch.path("u.png"), image);
  ASSERT_FALSE(pixels.empty());

  using internal::panel_side;
  const auto grey = [&](const double x, const double y) {
    return pixels[std::lround(internal::panel_margin + (1 - y) * panel_side / 2) * image.width +
                  std::lround(internal::panel_margin + (1 + x) * panel_side / 2)];
  };
  EXPECT_EQ(grey(-0.9, 0.9), 255);
  for (const double y : {-0.65, 0.35, 0.85})
    EXPECT_NEAR(grey(0.1, y / 1.08), grey(1.09, y), 3);
  EXPECT_GT(grey(0.1, 0.85 / 1.08), grey(0.1, -0.65 / 1.08) + 80);
}

} // namespace
} // namespace ibim::test
