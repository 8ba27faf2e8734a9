#include "expectations.h"

#include "paper_experiments.h"
#include "shapes.h"

namespace ibim::test {
namespace {

/// The mean order of `error` from n to 4 n cells.
template <typename Error>
double order_from(const unsigned int n, const Error &error) {
  return std::log2(error(n) / error(4 * n)) / 2;
}

double paper_order(const std::size_t experiment, const unsigned int n) {
  return order_from(n, [&](const unsigned int cells) {
    return paper::experiments()[experiment].run(cells).paper_scheme;
  });
}

TEST(PaperScheme, HasSecondOrderOnAnArcThatEndsOnAGridLine) {
  EXPECT_NEAR(paper_order(0, 64), 2, 0.1);
}

TEST(PaperScheme, HasFirstOrderOnATiltedArc) {
  EXPECT_NEAR(paper_order(1, 512), 1, 0.2);
}

TEST(PaperScheme, HasAtLeastThirdOrderOnATorusWithAnAccurateDistance) {
  EXPECT_GT(paper_order(2, 32), 3);
  EXPECT_GT(paper_order(3, 32), 3);
}

TEST(PaperScheme, ConvergesOnATorusWithAFirstOrderDistance) {
  EXPECT_GT(paper_order(4, 32), 1);
}

TEST(PaperScheme, HasSecondOrderOnQuartersOfASphereAndOnACoil) {
  EXPECT_GT(paper_order(5, 32), 1.7);
  EXPECT_GT(paper_order(6, 32), 1.7);
  EXPECT_GT(paper_order(7, 60), 1.7);
}

TEST(PaperScheme, WithoutAJacobianEachEndCapCountsHalfTheTubesWidth) {
  const ParametricCurve<3> segment({"t/3", "2*t/3", "2*t/3"}, 0.01, 1.01);
  const ImplicitSurfaceQuadrature<1, 3> quadrature(segment,
                                                   paper::paper_scheme(0.01, 0.2, Jacobian::none));
  EXPECT_NEAR(quadrature.weight(quadrature.size() - 1), -0.1, 1e-9);
  EXPECT_NEAR(integrate(quadrature, 1.).value, 1, 1e-4);
  EXPECT_NEAR(integrate(quadrature, "3*x").value, 0.51, 1e-4);
}

TEST(PaperScheme, ATubeWiderThanTheRadiusOfCurvatureIsRefused) {
  EXPECT_THAT(
      [] {
        ImplicitSurfaceQuadrature<2>(torus(), paper::paper_scheme(0.03, 0.4, Jacobian::central));
      },
      refuses_with("radius of curvature, 0.25 at ("));
}

TEST(ClosestPointMap, HasThirdOrderWithABoundaryAtAnyTilt) {
  for (const double tilt : {0., 0.3, M_PI / 4}) {
    const auto closest_point = [=](const Point<2> &p) {
      const double angle =
          tilt + std::clamp(std::remainder(std::atan2(p[1], p[0]) - tilt, 2 * M_PI), -1.1, 1.1);
      return Point<2>(0.75 * std::cos(angle), 0.75 * std::sin(angle));
    };
    const auto error = [&](const unsigned int n) {
      Resolution resolution;
      resolution.spacing = 2. / n;
      resolution.half_width = 0.2;
      return paper::error(ClosestPointMap<1>(closest_point, cube<2>(1)), resolution, 1.65);
    };
    EXPECT_GT(order_from(128, error), 2.7) << tilt;
  }
}

TEST(ClosestPointMap, MeetsAToleranceOnAQuarterSphere) {
  const auto area = integrate(paper::lune(0.4, M_PI / 4, cube<3>(1)), 1., Tolerance(1e-3));
  expect_within(1e-3, area, area.value / (0.5625 * M_PI) - 1);
  EXPECT_FALSE(area.volume.has_value());
  EXPECT_THAT([&] { integrate(area.quadrature, "nx"); }, refuses_with("normal"));
}

template <typename Function>
Samples<2> on_square(const unsigned int n, const Function &function) {
  Samples<2> samples(dealii::Table<2, double>(n + 1, n + 1), cube<2>(1.5));
  for (unsigned int i = 0; i <= n; ++i)
    for (unsigned int j = 0; j <= n; ++j)
      samples.values(i, j) = function(samples.origin + i * samples.steps[0] + j * samples.steps[1]);
  return samples;
}

TEST(ClosestPointMap, NeedsSamplesOnlyInABand) {
  const auto in_band = [](const double width) {
    const auto coordinate = [=](const unsigned int axis) {
      return on_square(120, [=](const Point<2> &p) {
        return std::abs(p.norm() - 1) < width ? p[axis] / p.norm() : std::nan("");
      });
    };
    return ClosestPointMap<1>({coordinate(0), coordinate(1)});
  };
  EXPECT_NEAR(integrate(ImplicitSurfaceQuadrature<1>(in_band(0.14), Resolution()), 1.).value,
              2 * M_PI, 1e-5);
  EXPECT_THAT([&] { ImplicitSurfaceQuadrature<1>(in_band(0.06), Resolution()); },
              refuses_with("wider band"));
  EXPECT_THAT([&] { integrate(in_band(0.14), 1.); }, refuses_with("one grid"));
}

TEST(Redistance, HasAtLeastFirstOrSixthOrder) {
  for (const DistanceOrder order : {DistanceOrder::low, DistanceOrder::high}) {
    const auto error = [&](const unsigned int n) {
      const Samples<2> found = redistance(
          on_square(n, [](const Point<2> &p) { return std::exp(p[0]) * (p.norm_square() - 1); }),
          order);
      const Samples<2> exact = on_square(n, [](const Point<2> &p) { return p.norm() - 1; });
      double largest = 0;
      for (unsigned int i = 0; i <= n; ++i)
        for (unsigned int j = 0; j <= n; ++j)
          largest = larger(largest, exact.values(i, j) > -0.7
                                        ? std::abs(found.values(i, j) - exact.values(i, j))
                                        : 0);
      return largest;
    };
    EXPECT_GT(order_from(30, error), (order == DistanceOrder::low ? 1 : 6) - 0.3);
  }
}

} // namespace
} // namespace ibim::test
