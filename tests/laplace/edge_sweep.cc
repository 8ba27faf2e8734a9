#include "expectations.h"

#include <ibim/ibim.h>

#include "base/median.h"
#include "edged_shapes.h"
#include "triangles.h"

namespace ibim::test {
namespace {

/// Checks each result, and gathers by how much its estimate exceeds its error.
class EdgeSweep {
public:
  void check(const Report &report, const double tolerance, const double error) {
    expect_within(tolerance, report, error);
    margins.push_back(report.error_estimate.value_or(0) / std::abs(error));
  }

  void check_capacitance(const Geometry<2> &shape, const double tolerance, const double exact) {
    const Capacitance<3> found = capacitance(shape, Tolerance(tolerance));
    check(found, tolerance, found.value.value_or(0) / exact - 1);
  }

  void check_in_space(const unsigned int seed, const double tolerance) {
    Export place(3 * seed);
    const auto solid = [&](const std::string &text, const double exact) {
      check_capacitance(place.level_set(text), tolerance, place.scale * exact);
    };
    const auto screen = [&](const std::string &text, const std::string &kept, const double exact) {
      check_capacitance(place.level_set(text).where(place.placed(kept)), tolerance,
                        place.scale * exact);
    };
    solid(cube_formula, cube_capacitance);
    check_capacitance(Soup().add_box({0, 0, 0}, {1, 1, 1}, seed).mesh(place), tolerance,
                      place.scale * cube_capacitance);
    solid("max(U^2 + V^2 + W^2 - 1, W)", 2 - 2 / std::sqrt(3));
    const Lens lens{place.uniform(1.2, 2.7), place.uniform(1.2, 2.7)};
    solid(lens.text(), lens.capacitance());
    const double angle = place.uniform(0.5, 2.5);
    screen("U^2 + V^2 + W^2 - 1", formula("W > ", std::cos(angle)), bowl_capacitance(angle));
    const double width = place.uniform(0.2, 1);
    screen("W", formula("U^2 + (V/", width, ")^2 < 1"), elliptic_plate_capacitance(width));
    screen("W", "max(abs(U), abs(V)) < 0.5", square_plate_capacitance);
  }

  void check_in_the_plane(const unsigned int seed, const double tolerance) {
    Placement<2> place(seed);
    const Polygon polygon{3 + seed % 5};
    const Polarizability<2> found = polarizability(
        LevelSet<2>(place.placed(polygon.text()), cube<2>(3 * place.scale, place.center)),
        Tolerance(tolerance));
    const double exact = 2 * M_PI * std::pow(place.scale * polygon.logarithmic_capacity(), 2);
    check(found, tolerance, found.matrix[0][0] / exact - 1);
  }

  std::vector<double> margins;
};

TEST(EdgeSweep, CapacitancesInSpaceAreWithinTheirToleranceAndEstimatesAreSharp) {
  EdgeSweep sweep;
  for (unsigned int seed = 0; seed < 9; ++seed) {
    const double tolerance = std::array{3e-3, 1e-3, 1e-4}[seed % 3];
    SCOPED_TRACE(formula("seed ", seed, ", tolerance ", tolerance));
    sweep.check_in_space(seed, tolerance);
  }
  const double margin = internal::median(sweep.margins);
  RecordProperty("median_estimate_over_error", formula(margin));
  EXPECT_LT(margin, 10);
}

TEST(EdgeSweep, PolygonsAreWithinTheirToleranceAndEstimatesAreHonest) {
  EdgeSweep sweep;
  for (unsigned int seed = 0; seed < 20; ++seed) {
    const double tolerance = std::pow(10, -2. - seed % 4);
    SCOPED_TRACE(formula("seed ", seed, ", tolerance ", tolerance));
    sweep.check_in_the_plane(seed, tolerance);
  }
}

} // namespace
} // namespace ibim::test
