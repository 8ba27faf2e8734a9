#include "expectations.h"

#include <ibim/ibim.h>

#include "scans.h"

namespace ibim::test {
namespace {
using testing::Not;

/// The values of `function` at the indices (i, j, k) of a cube of samples. In 2D k is zero.
template <int dim = 3>
Samples<dim> by_index(const int size, const std::function<double(int, int, int)> &function,
                      const double last_step = 1) {
  dealii::TableIndices<dim> index;
  for (int axis = 0; axis < dim; ++axis)
    index[axis] = size;
  Samples<dim> samples{dealii::Table<dim, double>()};
  samples.values.reinit(index);
  samples.steps[dim - 1][dim - 1] = last_step;
  for (int n = 0; n < std::pow(size, dim); ++n) {
    const std::array<int, 3> at{n % size, n / size % size, n / (size * size)};
    for (int axis = 0; axis < dim; ++axis)
      index[axis] = at[axis];
    samples.values(index) = function(at[0], at[1], at[2]);
  }
  return samples;
}

template <int dim>
double volume_of_voxels(const Samples<dim> &mask) {
  const double *const first = &mask.values(dealii::TableIndices<dim>());
  return std::count(first, first + mask.values.n_elements(), 1.) * mask.steps[dim - 1].norm();
}

/// What each component of a shape encloses, from the least on.
template <int dim>
std::vector<double> volumes_of_components(const Geometry<dim - 1, dim> &shape) {
  const auto rule = integrate(shape, 1., Tolerance(1e-3)).quadrature;
  std::vector<double> volumes(rule.n_components());
  std::map<unsigned int, Point<dim>> origins;
  for (std::size_t i = 0; i < rule.size(); ++i) {
    const Point<dim> &origin = origins.emplace(rule.component(i), rule.point(i)).first->second;
    volumes[rule.component(i)] +=
        rule.weight(i) * (rule.point(i) - origin) * rule.normal_vector(i) / dim;
  }
  std::sort(volumes.begin(), volumes.end());
  return volumes;
}

auto is_within_a_per_cent_of(const double volume) {
  return testing::DoubleNear(volume, 0.01 * volume);
}

template <int dim>
void expect_one_piece_with_its_volume(const Samples<dim> &mask) {
  const auto found = integrate(Segmentation<dim>(mask, 1), 1., Tolerance(3e-3));
  EXPECT_THAT(found.volume.value_or(0), is_within_a_per_cent_of(volume_of_voxels(mask)));
  EXPECT_EQ(found.n_components, 1);
  EXPECT_THAT(found.warnings, Contains(HasSubstr("keeps its volume")));
}

TEST(Mask, OfABallHasNeitherStepsNorShrinkage) {
  const auto is_in = [](const Point<3> &p) { return p.norm() < 20 ? 255 : 0; };
  const auto fine =
      integrate(SampledLevelSet<3>(voxels({48, 48, 48}, {1, 1, 1}, is_in)), 1., Tolerance(1e-3));
  expect_ball(fine, 20, 3e-3);
  EXPECT_THAT(fine.warnings, Contains(HasSubstr("smoothed")));
  expect_ball(
      integrate(SampledLevelSet<3>(voxels({48, 48, 18}, {1, 1, 3}, is_in)), 1., Tolerance(1e-3)),
      20, 1e-2);
}

TEST(Mask, KeepsAWallThatIsThinnerThanItsSmoothing) {
  const auto wall = voxels({36, 36, 36}, {1, 1, 1},
                           [](const Point<3> &p) { return std::abs(p.norm() - 12) < 1; });
  const auto found = integrate(Segmentation<3>(wall, 1), 1., Tolerance(1e-2));
  EXPECT_EQ(found.n_components, 2);
  EXPECT_NEAR(found.volume.value_or(0) / (4 * M_PI / 3 * (13 * 13 * 13 - 11 * 11 * 11)), 1, 0.03);
}

TEST(Mask, ListsItsLabelsAndIsClosedAtTheBorder) {
  const auto labels = voxels({30, 30, 30}, {1, 1, 1}, [](const Point<3> &p) {
    return p[0] > 8 ? 7 : p.norm() < 6 ? 3 : 0;
  });
  EXPECT_THAT([&] { SampledLevelSet<3>{labels}; }, refuses_with("0, 3, 7"));
  EXPECT_THAT([&] { Segmentation<3>(labels, 4); }, refuses_with("0, 3, 7"));
  const auto slab = integrate(Segmentation<3>(labels, 7), 1., Tolerance(1e-2));
  EXPECT_NEAR(slab.volume.value_or(0) / (30 * 30 * 7), 1, 0.02);
  EXPECT_THAT(slab.warnings, Contains(HasSubstr("border")));
}

TEST(Mask, OneVoxelThickKeepsItsVolume) {
  const std::map<std::string, std::function<double(int, int, int)>> masks{
      {"sheet", [](int, int, int k) { return k == 3; }},
      {"diagonal sheet", [](int i, int j, int k) { return i + j + k == 10; }},
      {"vessel", [](int, int j, int k) { return j == 3 && k == 3; }},
      {"diagonal vessel", [](int i, int j, int k) { return i == j && j == k; }},
      {"oblique vessel", [](int i, int j, int k) { return j == 2 * i / 3 && k == i / 3; }},
      {"two voxels", [](int i, int j, int k) { return i / 2 == 2 && j == 3 && k == 3; }}};
  for (const auto &[name, mask] : masks) {
    SCOPED_TRACE(name);
    expect_one_piece_with_its_volume(by_index(8, mask));
  }
  expect_one_piece_with_its_volume(by_index(8, masks.at("sheet"), 5));
  expect_one_piece_with_its_volume(by_index(8, masks.at("oblique vessel"), 3));
}

TEST(Mask, OnePixelWideKeepsItsArea) {
  for (const double step : {1, 3})
    for (const int rise : {0, 3, 8}) {
      SCOPED_TRACE(formula("step ", step, ", rise ", rise));
      const auto line = [&](int i, int j, int) { return j == rise * i / 8; };
      expect_one_piece_with_its_volume(by_index<2>(30, line, step));
    }
}

TEST(Mask, KeepsTheVolumeOfAThinPieceOneVoxelFromAThickOne) {
  const auto block_and_vessel =
      by_index(10, [](int, int j, int k) { return k < 6 || (k == 7 && j == 4); });
  EXPECT_THAT(volumes_of_components(Segmentation<3>(block_and_vessel, 1)),
              testing::ElementsAre(is_within_a_per_cent_of(10), is_within_a_per_cent_of(600)));
  const auto block_and_lines =
      by_index<2>(30, [](int i, int j, int) { return j < 20 || j == 21 || (j == 23 && i < 12); });
  EXPECT_THAT(volumes_of_components(Segmentation<2>(block_and_lines, 1)),
              testing::ElementsAre(is_within_a_per_cent_of(12), is_within_a_per_cent_of(30),
                                   is_within_a_per_cent_of(600)));
}

TEST(Mask, KeepsAVesselThatLeavesABody) {
  const Segmentation<3> shape(by_index(18,
                                       [](int i, int j, int k) {
                                         return std::hypot(i - 5, j - 5, k - 5) < 5.2 ||
                                                (i == j && j == k && i > 5);
                                       }),
                              1);
  EXPECT_EQ(integrate(shape, 1., Tolerance(1e-2)).n_components, 1);
  const Point<3> on_axis(15, 15, 15);
  EXPECT_LT(shape.closest_point({15.5, 14.5, 15}).point.distance(on_axis), 1);
}

TEST(Mask, NamesThePiecesThatItCannotKeep) {
  const auto speck =
      by_index<2>(20, [](int i, int j, int) { return j < 9 || (i == 7 && j == 15); });
  const auto found = integrate(Segmentation<2>(speck, 1), 1., Tolerance(1e-3));
  EXPECT_THAT(found.volume.value_or(0), is_within_a_per_cent_of(180));
  EXPECT_THAT(found.warnings, Contains(HasSubstr("left out: 1, the first at (7, 15)")));

  const auto walled_in = by_index(13, [](int i, int j, int k) {
    const int distance = std::max({std::abs(i - 6), std::abs(j - 6), std::abs(2 * k - 13) / 2});
    return distance != 1;
  });
  const auto warnings = integrate(Segmentation<3>(walled_in, 1), 1., Tolerance(3e-2)).warnings;
  EXPECT_THAT(warnings, Contains(HasSubstr("could not keep the volume of 1 of the mask's 2")));
  EXPECT_THAT(warnings, Contains(HasSubstr("at (6, 6, 6)")));
  EXPECT_THAT(warnings, Not(Contains(HasSubstr("keeps its volume"))));
}

Report measured(const Geometry<1, 2> &shape) {
  return integrate(shape, 1., Tolerance(1e-3));
}

/// 20 rows of 30 pixels that hold most of the border, and 10 that do not.
Samples<2> two_layers(const double most, const double rest) {
  return by_index<2>(30, [=](int, int j, int) { return j < 20 ? most : rest; });
}

TEST(Mask, HasZeroForItsBackgroundHoweverTightlyItIsCropped) {
  for (const double value : {1., 255., -1., 0.5}) {
    const Report found = measured(SampledLevelSet<2>(two_layers(value, 0)));
    EXPECT_THAT(found.volume.value_or(0), is_within_a_per_cent_of(600)) << value;
    EXPECT_THAT(found.warnings, Not(Contains(HasSubstr("--inside-values"))));
  }
  const auto labels = by_index<2>(30, [](int i, int j, int) { return j < 20 ? 1 + i / 10 : 0; });
  EXPECT_THAT(measured(SampledLevelSet<2>(labels, 0.5)).volume.value_or(0),
              is_within_a_per_cent_of(600));
  EXPECT_THAT(
      measured(SampledLevelSet<2>(two_layers(1, 0), {}, InsideValues::below)).volume.value_or(0),
      is_within_a_per_cent_of(300));
}

TEST(Mask, SaysSoIfItsInsideIsAGuess) {
  const Report hole = measured(SampledLevelSet<2>(
      by_index<2>(30, [](int i, int j, int) { return i / 10 != 1 || j / 10 != 1; })));
  EXPECT_THAT(hole.volume.value_or(0), is_within_a_per_cent_of(100));
  EXPECT_THAT(hole.warnings, Contains(HasSubstr("fill the whole border")));
  const Report signs = measured(SampledLevelSet<2>(two_layers(-1, 1)));
  EXPECT_THAT(signs.volume.value_or(0), is_within_a_per_cent_of(300));
  EXPECT_THAT(signs.warnings, Contains(HasSubstr("above 0 are taken to be inside")));
}

TEST(Mask, HasNanOutsideAndSaysWhereThatTouchesIt) {
  const Report background = measured(SampledLevelSet<2>(two_layers(1, NAN)));
  EXPECT_THAT(background.volume.value_or(0), is_within_a_per_cent_of(600));
  EXPECT_THAT(background.warnings, Contains(HasSubstr("NaN")));
  const Report apart = measured(SampledLevelSet<2>(by_index<2>(30, [](int i, int j, int) {
    return std::hypot(i - 14.5, j - 14.5) > 14 ? NAN : i / 10 == 1 && j / 10 == 1 ? 1. : 0.;
  })));
  EXPECT_THAT(apart.volume.value_or(0), is_within_a_per_cent_of(100));
  EXPECT_THAT(apart.warnings, Not(Contains(HasSubstr("NaN"))));
}

TEST(Mask, MayBeTheSamplesAboveAThreshold) {
  const auto scan = by_index<2>(30, [](int i, int j, int) { return j < 20 ? 300.5 + 37 * i : 7; });
  EXPECT_THAT(measured(Segmentation<2>(scan, MaskAbove(7))).volume.value_or(0),
              is_within_a_per_cent_of(600));
  EXPECT_THAT([&] { Segmentation<2>(scan, MaskAbove(2000)); }, refuses_with("from 7 to 1373.5"));
}

TEST(Mask, WithAnOpenBorderEndsAtTheLastSamples) {
  const auto layer = by_index(16, [](int, int, int k) { return k < 9; });
  const auto height = integrate(Segmentation<3>(layer, 1, Border::open), "z", Tolerance(1e-4));
  EXPECT_NEAR(height.measure / (15 * 15), 1, 1e-4);
  EXPECT_NEAR(height.value / height.measure, 8.5, 1e-3);
  EXPECT_FALSE(height.volume.has_value());

  const auto quadrant = by_index<2>(40, [](int i, int j, int) { return std::hypot(i, j) < 30.2; });
  EXPECT_NEAR(measured(SampledLevelSet<2>(quadrant, {}, {}, Border::open)).measure / (15.1 * M_PI),
              1, 5e-3);
  EXPECT_THAT([&] { Segmentation<2>(quadrant, MaskAbove(-1), Border::open); },
              refuses_with("fills all the samples"));
}

TEST(SampledLevelSet, OfAFunctionIsClosedAtTheBorderOnlyIfThatIsAsked) {
  const auto ramp = by_index<2>(10, [](int, int j, int) { return j - 4.3; });
  EXPECT_NEAR(measured(SampledLevelSet<2>(ramp)).measure, 9, 1e-2);
  EXPECT_NEAR(measured(SampledLevelSet<2>(ramp, {}, {}, Border::open)).measure, 9, 1e-2);
  EXPECT_NEAR(measured(SampledLevelSet<2>(ramp, {}, InsideValues::below, Border::close)).measure,
              2 * (9 + 4.3), 1e-2);
}

} // namespace
} // namespace ibim::test
