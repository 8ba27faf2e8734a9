#include "solutions.h"

#include "placement.h"

namespace ibim::test {
namespace {

enum class Kind { dirichlet, neumann, robin, dielectric };

/// A point charge's potential, with the unit of its logarithm at `scale`.
template <int dim>
struct ScaledCharge : Charge<dim> {
  double operator()(const Point<dim> &p) const {
    return Charge<dim>::operator()(p) + (dim == 2 ? std::log(scale) : 0);
  }
  double scale;
};

/// Two opposite charges, whose potential decays in 2D too.
template <int dim>
struct ChargePair {
  double operator()(const Point<dim> &p) const { return plus(p) - minus(p); }
  dealii::Tensor<1, dim> gradient(const Point<dim> &p) const {
    return plus.gradient(p) - minus.gradient(p);
  }
  Charge<dim> plus;
  Charge<dim> minus;
};

/// An ellipse or a spheroid in a random place, with targets near it and far from it.
template <int dim>
class Trial {
public:
  Trial(const unsigned int seed, const Side side, const double tolerance)
      : place(seed), side(side), tolerance(tolerance),
        width(place.uniform(dim == 2 ? 0.4 : 0.75, 1)),
        shape(place.level_set(
            formula("U^2 + (V^2", dim == 3 ? " + W^2" : "", ")/", width * width, " - 1"))),
        points(
            approach(shape, at(0.9 * width), side, place.scale * (side == Side::inside ? 0.3 : 2))),
        with_gradients(seed % 3 == 0 && tolerance > 1e-11),
        targets(seed % 2 == 0 ? points : std::vector<Point<dim>>(),
                with_gradients ? Wanted::values_and_gradients : Wanted::values) {}

  void check(const Kind kind) {
    if (kind == Kind::dielectric)
      check_dielectric();
    else if (side == Side::inside)
      check_condition(kind, ScaledCharge<dim>{{at(place.uniform(2, 4))}, place.scale});
    else
      check_condition(kind, ChargePair<dim>{{at(0.3 * width)}, {at(0.1 * width)}});
  }

private:
  Point<dim> at(const double distance) {
    dealii::Tensor<1, dim> direction;
    for (unsigned int axis = 0; axis < dim; ++axis)
      direction[axis] = place.uniform(-1, 1);
    return place.center + place.scale * distance / direction.norm() * direction;
  }

  template <typename Exact>
  void check_condition(const Kind kind, const Exact &exact) {
    const double b = (side == Side::inside ? 1 : -1) * place.scale * place.uniform(0.1, 3);
    const auto u = solve_laplace(
        shape, side,
        condition_of<dim>(exact, kind == Kind::neumann ? 0. : 1., kind == Kind::dirichlet ? 0. : b),
        Tolerance(tolerance), targets);
    const double mean =
        kind == Kind::neumann && side == Side::inside ? boundary_mean(shape, exact) : 0;
    expect_values(
        u, [&](const Point<dim> &p) { return exact(p) - mean; }, points, tolerance);
    if (with_gradients)
      expect_gradients(u, exact, points, tolerance);
  }

  /// A field along the long axis stays uniform inside, and is weakened by the depolarising factor.
  void check_dielectric() {
    const double e = std::sqrt(1 - width * width);
    const double depolarization =
        dim == 2 ? width / (1 + width) : (1 - e * e) / (e * e * e) * (std::atanh(e) - e);
    const double ratio = std::pow(10, place.uniform(-2, 1));
    const auto u = solve_laplace(shape, Dielectric<dim>(ratio, 1, place.placed("U")),
                                 Tolerance(tolerance), targets);
    const auto exact = [&](const Point<dim> &p) {
      return ((p - place.center) * place.rotation)[0] / place.scale /
             (1 + depolarization * (ratio - 1));
    };
    expect_values(u, exact, points, tolerance);
  }

  Placement<dim> place;
  const Side side;
  const double tolerance;
  const double width;
  const LevelSet<dim> shape;
  const std::vector<Point<dim>> points;
  const bool with_gradients;
  const Targets<dim> targets;
};

class SolveSweep : public testing::TestWithParam<unsigned int> {
protected:
  template <int dim>
  static void sweep(const unsigned int n_trials, const unsigned int n_tolerances) {
    const auto kind = static_cast<Kind>(GetParam() / 2);
    for (unsigned int trial = 0; trial < n_trials; ++trial) {
      const unsigned int seed = 7 * trial + GetParam();
      const double tolerance = std::pow(10, -2. - trial % n_tolerances);
      SCOPED_TRACE(formula("seed ", seed, ", tolerance ", tolerance));
      Trial<dim>(seed, GetParam() % 2 == 0 ? Side::inside : Side::outside, tolerance).check(kind);
    }
  }
};

TEST_P(SolveSweep, EveryResultInThePlaneIsWithinItsToleranceAndItsEstimateIsHonest) {
  sweep<2>(33, 11);
}

TEST_P(SolveSweep, EveryResultInSpaceIsWithinItsToleranceAndItsEstimateIsHonest) {
  sweep<3>(6, 6);
}

// Each kind inside and outside. The dielectric's exact solution is for the inside.
INSTANTIATE_TEST_SUITE_P(Kinds, SolveSweep, testing::Range(0U, 7U));

} // namespace
} // namespace ibim::test
