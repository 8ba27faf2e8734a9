#include "expectations.h"

#include <ibim/ibim.h>

#include "edged_shapes.h"
#include "parallel/world.h"
#include "triangles.h"

namespace ibim::test {
namespace {

TEST(Ranks, ShareTheFacesOfATurnedCube) {
  Placement<3> place(11);
  const auto found = capacitance(place.level_set(cube_formula), on_all_ranks(1e-3));
  expect_within(1e-3, found, found.value.value_or(0) / (place.scale * cube_capacitance) - 1);
}

TEST(Ranks, GiveTheSerialMatrixOfAScreenAboveAPlate) {
  const TriangleMesh parts =
      Soup()
          .add_box({0, 0, 0}, {1, 1, 0.05})
          .add_quadrilateral({{{0, 0, 0.2}, {1, 0, 0.2}, {1, 1, 0.2}, {0, 1, 0.2}}})
          .mesh();
  const auto serial = capacitance(parts, Tolerance(1e-2));
  const auto shared = capacitance(parts, on_all_ranks(1e-2));
  for (const auto &[i, j] : {std::pair{0, 0}, {0, 1}, {1, 1}})
    EXPECT_NEAR(shared.matrix(i, j) / serial.matrix(i, j), 1, 2e-3);
}

TEST(Ranks, FindThePolarizabilityOfASquare) {
  const Polygon square{4};
  const auto found = polarizability(Placement<2>(0).level_set(square.text()), on_all_ranks(1e-4));
  const double radius = Placement<2>(0).scale * square.logarithmic_capacity();
  expect_within(1e-4, found, found.matrix[1][1] / (2 * M_PI * radius * radius) - 1);
}

} // namespace
} // namespace ibim::test
