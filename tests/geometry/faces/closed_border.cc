#include "expectations.h"

#include <ibim/ibim.h>

#include "shapes.h"

#include <random>

namespace ibim::test {
namespace {

/// Of `function`, so many along each axis of a box.
template <int dim>
Samples<dim> samples_in(const dealii::BoundingBox<dim> &box, const unsigned int size,
                        const std::function<double(const Point<dim> &)> &function) {
  dealii::TableIndices<dim> index;
  for (int axis = 0; axis < dim; ++axis)
    index[axis] = size;
  dealii::Table<dim, double> values;
  values.reinit(index);
  for (unsigned int n = 0; n < values.n_elements(); ++n) {
    Point<dim> unit;
    for (unsigned int axis = 0, rest = n; axis < dim; ++axis, rest /= size) {
      index[axis] = rest % size;
      unit[axis] = static_cast<double>(index[axis]) / (size - 1);
    }
    values(index) = function(box.unit_to_real(unit));
  }
  return {values, box};
}

/// The spline through these is exact, since it is of a higher degree.
template <int dim>
Samples<dim> unit_ball_in(const dealii::BoundingBox<dim> &box, const unsigned int size = 11) {
  return samples_in<dim>(box, size, [](const Point<dim> &p) { return p.square() - 1; });
}

template <int dim>
SampledLevelSet<dim> closed(const Samples<dim> &samples,
                            const InsideValues inside = InsideValues::below) {
  return SampledLevelSet<dim>(samples, 0., inside, Border::close);
}

dealii::BoundingBox<3> box_above(const double floor) {
  return dealii::BoundingBox<3>({Point<3>(-1.3, -1.2, floor), Point<3>(1.25, 1.3, 1.2)});
}

template <int dim>
void expect_closed(const Geometry<dim - 1, dim> &shape, const double measure, const double volume,
                   const unsigned int n_components = 1) {
  constexpr double tolerance = 1e-9;
  const auto found = integrate(shape, 1., Tolerance(tolerance));
  expect_within(tolerance, found, found.value / measure - 1);
  EXPECT_NEAR(found.volume.value_or(0) / volume, 1, tolerance);
  EXPECT_EQ(found.n_components, n_components);
}

TEST(ClosedBorder, MakesTheWallsFacesOfAFormula) {
  expect_closed<3>(LevelSet<3>("x^2 + y^2 + z^2 - 1", box_above(0), Border::close), 3 * M_PI,
                   2 * M_PI / 3);
  expect_closed<3>(LevelSet<3>("x + y + z", cube<3>(1), Border::close), 12 + 3 * std::sqrt(3), 4);
  expect_closed<2>(LevelSet<2>("x^2 + y^2 - 1", cube<2>(1, {1, 1}), Border::close), 2 + M_PI / 2,
                   M_PI / 4);
}

TEST(ClosedBorder, CapsASampledBallWhereverItIsCut) {
  for (const double floor : {-0.5, 0., 0.4}) {
    SCOPED_TRACE(floor);
    const double height = 1 - floor;
    expect_closed<3>(closed(unit_ball_in(box_above(floor))),
                     M_PI * (2 * height + 1 - floor * floor),
                     M_PI * height * height * (3 - height) / 3);
  }
}

TEST(ClosedBorder, ClosesABallThatGrazesAWallBetweenTwoSamples) {
  for (const double depth : {0.001, 0.005}) {
    const auto found =
        integrate(closed(unit_ball_in(box_above(depth - 1), 20)), 1., Tolerance(1e-2));
    expect_within(1e-2, found, found.value / (M_PI * (4 - depth * depth)) - 1);
    EXPECT_NEAR(found.volume.value_or(0) / (4 * M_PI / 3), 1, 1e-2);
  }
}

TEST(ClosedBorder, OfSamplesTakesInTheirEdgesAndCorners) {
  expect_closed<3>(closed(unit_ball_in(cube<3>(0.65, {0.65, 0.65, 0.65}))), 1.25 * M_PI, M_PI / 6);
  expect_closed<2>(closed(unit_ball_in(cube<2>(0.7, {0.7, 0.7}))), 2 + M_PI / 2, M_PI / 4);
  // The level passes through samples, and most of the inside is far from it.
  const auto ramp = samples_in<2>(cube<2>(20), 41, [](const Point<2> &p) { return p[1] - 17; });
  expect_closed<2>(closed(ramp), 2 * (40 + 37), 40 * 37);
}

TEST(ClosedBorder, OfSamplesCapsTheSideThatIsNamed) {
  expect_closed<3>(closed(unit_ball_in(cube<3>(1, {1, 1, 1})), InsideValues::above), 24 - M_PI / 4,
                   8 - M_PI / 6);
  expect_closed<2>(closed(unit_ball_in(cube<2>(1.5)), InsideValues::above), 12 + 2 * M_PI, 9 - M_PI,
                   2);
}

TEST(ClosedBorder, OfSamplesSaysWhichSideItChose) {
  const SampledLevelSet<2> shape(unit_ball_in(cube<2>(1, {1, 1})), {}, {}, Border::close);
  EXPECT_THAT(integrate(shape, 1., Tolerance(1e-3)).warnings,
              Contains(HasSubstr("below the level are taken to be inside")));
}

TEST(ClosedBorder, FollowsSamplesOnObliqueAndMirroredAxes) {
  Samples<3> samples(dealii::Table<3, double>(13, 12, 8));
  samples.origin = {1.9, -1.3, 0};
  samples.steps = {Point<3>(-0.3, 0, 0), Point<3>(0.05, 0.24, 0), Point<3>(-0.04, 0, 0.18)};
  for (unsigned int i = 0; i < 13; ++i)
    for (unsigned int j = 0; j < 12; ++j)
      for (unsigned int k = 0; k < 8; ++k)
        samples.values(i, j, k) =
            (samples.origin + i * samples.steps[0] + j * samples.steps[1] + k * samples.steps[2])
                .square() -
            1;
  expect_closed<3>(closed(samples), 3 * M_PI, 2 * M_PI / 3);
}

TEST(ClosedBorder, LeavesASampledShapeAloneThatDoesNotReachIt) {
  expect_closed<2>(closed(unit_ball_in(cube<2>(1.5))), 2 * M_PI, M_PI);
  const auto arc =
      integrate(closed(unit_ball_in(cube<2>(1.5))).where("y > 0"), 1., Tolerance(1e-6));
  expect_within(1e-6, arc, arc.value / M_PI - 1);
}

TEST(ClosedBorder, GivesASampledHemisphereItsCapacitance) {
  const auto found = capacitance<3>(closed(unit_ball_in(box_above(0))), Tolerance(1e-3));
  expect_within(1e-3, found, found.value.value_or(0) / (2 - 2 / std::sqrt(3)) - 1);
}

TEST(ClosedBorder, OfNoisySamplesStillLeavesNoGap) {
  std::mt19937 random(1);
  const auto noisy = closed(samples_in<3>(box_above(0), 14, [&](const Point<3> &p) {
    return p.norm() - 1 + 0.01 * std::ldexp(random(), -32);
  }));
  const auto flux = integrate(noisy, "nx + 2*ny + 3*nz", Tolerance(1e-4));
  expect_within(1e-4, flux, flux.value / flux.measure);
}

TEST(ClosedBorder, OfSamplesRefusesACondition) {
  const auto quadrant = closed(unit_ball_in(cube<2>(1, {1, 1})));
  EXPECT_THAT([&] { integrate(quadrant.where("x > y"), 1.); },
              refuses_with("Leave the border open"));
}

} // namespace
} // namespace ibim::test
