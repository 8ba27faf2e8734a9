#include "expectations.h"

#include <ibim/ibim.h>
#include <ibim/io/write_png.h>

#include "io/pictures/panels.h"
#include "io/results/skin.h"
#include "scratch.h"
#include "shapes.h"

#include <png.h>

namespace ibim::test {
namespace {

TEST(Skin, CoversTheShapeOnceAndFacesOut) {
  const ImplicitSurfaceQuadrature<2> quadrature(torus(),
                                                Resolution::for_layer_potentials(Tolerance(1e-6)));
  double area = 0;
  double volume = 0;
  for (const auto &[a, b, c] : internal::skin_of(*quadrature.internal_rule())) {
    const auto normal = cross_product_3d(quadrature.point(b) - quadrature.point(a),
                                         quadrature.point(c) - quadrature.point(a));
    area += normal.norm() / 2;
    volume += normal * quadrature.point(a) / 6;
  }
  EXPECT_NEAR(area / torus_area, 1, 3e-3);
  EXPECT_NEAR(volume / (torus_area / 8), 1, 1e-2);

  const ImplicitSurfaceQuadrature<1> curve(circle().where("y > 0"),
                                           Resolution::for_integrals(Tolerance(1e-9)));
  double length = 0;
  for (const auto &segment : internal::skin_of(*curve.internal_rule()))
    length += curve.point(segment[0]).distance(curve.point(segment[1]));
  EXPECT_NEAR(length, M_PI, 0.1);
}

TEST(Picture, ShowsThePotentialOnItsOwnSideInTheColoursOfTheBar) {
  const Scratch scratch;
  write_png(scratch.path("u.png"), solve_laplace(circle(), Side::inside, Dirichlet<2>("y")));
  png_image image{};
  image.version = PNG_IMAGE_VERSION;
  ASSERT_NE(png_image_begin_read_from_file(&image, scratch.path("u.png").c_str()), 0);
  image.format = PNG_FORMAT_GRAY;
  std::vector<png_byte> pixels(PNG_IMAGE_SIZE(image));
  ASSERT_NE(png_image_finish_read(&image, nullptr, pixels.data(), 0, nullptr), 0);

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
