#include "expectations.h"

#include <ibim/ibim.h>

#include "edged_shapes.h"
#include "triangles.h"

namespace ibim::test {
namespace {

/// The largest difference from a diagonal matrix, over that one's largest entry.
template <int dim>
double off_diagonal_matrix(const dealii::Tensor<2, dim> &matrix,
                           const std::vector<double> &entries) {
  double error = 0;
  for (unsigned int i = 0; i < dim; ++i)
    for (unsigned int j = 0; j < dim; ++j)
      error = larger(error, std::abs(matrix[i][j] - (i == j ? entries[i] : 0)));
  return error / max_norm(entries);
}

TEST(Polarizability, OfABallIsClausiusAndMossottis) {
  for (const double ratio : {0., 0.5, 10.}) {
    const Polarizability<3> found = polarizability(sphere(), ratio, Tolerance(1e-6));
    const std::vector exact(3, 4 * M_PI * (ratio - 1) / (ratio + 2));
    expect_within(1e-6, found, off_diagonal_matrix(found.matrix, exact));
    EXPECT_EQ(found.added_mass.has_value(), ratio == 0);
  }
}

TEST(Polarizability, AConductorHasNoNetChargeWhereverItIs) {
  const LevelSet<3> ball("(x - 5)^2 + y^2 + z^2 - 1", cube<3>(2, {5, 0, 0}));
  const Polarizability<3> found = polarizability(ball, Tolerance(1e-6));
  expect_within(1e-6, found, off_diagonal_matrix(found.matrix, std::vector(3, 4 * M_PI)));
  EXPECT_NEAR(found.potential(Point<3>(1, 0, 0)).value({7, 0, 0}), -7 + 0.25, 1e-4);
}

TEST(Polarizability, AnEllipseAddsTheMassOfACircleOfItsBreadth) {
  const Polarizability<2> found =
      polarizability(LevelSet<2>("x^2 + 4*y^2 - 1", cube<2>(2)), 0., Tolerance(1e-9));
  EXPECT_LT(off_diagonal_matrix(found.added_mass.value_or(found.matrix), {M_PI / 4, M_PI}), 3e-9);
}

TEST(Polarizability, ADiskAnswersOnlyAFieldInItsPlane) {
  const Polarizability<3> found =
      polarizability(LevelSet<3>("z", cube<3>(2)).where("x^2 + y^2 < 1"), Tolerance(1e-3));
  expect_within(1e-3, found, off_diagonal_matrix(found.matrix, {16. / 3, 16. / 3, 0}));
}

TEST(Polarizability, OfACubeIsHelsingAndPerfekts) {
  const TriangleMesh box = Soup().add_box({0, 0, 0}, {1, 1, 1}).mesh();
  const Polarizability<3> conducting = polarizability(box, Tolerance(1e-3));
  expect_within(
      1e-3, conducting,
      off_diagonal_matrix(conducting.matrix, std::vector(3, conducting_cube_polarizability)));
  const Polarizability<3> insulating = polarizability(box, 0., Tolerance(1e-3));
  expect_within(
      1e-3, insulating,
      off_diagonal_matrix(insulating.matrix, std::vector(3, insulating_cube_polarizability)));
}

TEST(Polarizability, ANegativePermittivityIsRefused) {
  EXPECT_THAT([] { polarizability(sphere(), -1.); }, refuses_with("permittivit"));
}

} // namespace
} // namespace ibim::test
