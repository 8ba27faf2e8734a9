// Seeded shapes and spacings on all ranks and on one. They have enough nodes for the multilevel
// sum, and those along the axes have boxes of equal size on a rank.
#include "expectations.h"

#include <ibim/ibim.h>

#include "placement.h"

#include "parallel/world.h"

#include <deal.II/lac/trilinos_vector.h>

namespace ibim::test {
namespace {

constexpr double design = 1e-5;

/// An ellipse or an ellipsoid, a grid for it with some thousands of nodes, and points inside.
template <int dim>
struct Sample {
  explicit Sample(const unsigned int seed)
      : placement(seed), length(seed % 2 == 0 ? 1 : placement.uniform(1, dim == 2 ? 4 : 2)),
        shape(placement.level_set(
            formula("U^2 + ", length * length, "*(V^2", dim == 3 ? " + W^2" : "", ") - 1"))),
        resolution(Resolution::for_layer_potentials(Tolerance(design))) {
    resolution.spacing =
        placement.scale / length *
        (dim == 2 ? placement.uniform(0.002, 0.006) : placement.uniform(0.06, 0.1));
    for (unsigned int i = 0; i < 3000; ++i) {
      dealii::Tensor<1, dim> offset;
      for (unsigned int axis = 0; axis < dim; ++axis)
        offset[axis] = placement.uniform(-1, 1);
      offset *= placement.scale * std::min(placement.uniform(0, 1.2), 0.9999) / offset.norm();
      for (unsigned int axis = 1; axis < dim; ++axis)
        offset[axis] /= length;
      points.push_back(placement.center + placement.rotation * offset);
    }
  }

  ImplicitSurfaceQuadrature<dim - 1> rule(const Resources &resources) const {
    return {shape, resolution, resources};
  }

  /// A harmonic function of about unit size.
  std::string harmonic() const { return placement.placed("U*V + U"); }

  Placement<dim> placement;
  double length;
  LevelSet<dim> shape;
  Resolution resolution;
  std::vector<Point<dim>> points;
};

/// A moment of both layers of the harmonic function, over the shape's measure.
template <int dim>
double moment_of_sums(const Sample<dim> &sample, const Resources &resources) {
  using Distributed = dealii::TrilinosWrappers::MPI::Vector;
  const auto rule = sample.rule(resources);
  const dealii::Vector<double> values = rule.values(sample.harmonic());
  Distributed density(rule.locally_owned_nodes(), rule.communicator());
  std::copy(values.begin(), values.end(), density.begin());
  Distributed image(density);
  LayerPotentials<dim>(rule)
      .template combination<Distributed>(1 / sample.placement.scale, 1)
      .vmult(image, density);
  dealii::Vector<double> squares(image.begin(), image.end());
  squares.scale(dealii::Vector<double>(squares));
  const Integral<dim - 1> integral = integrate(rule, squares);
  return std::sqrt(integral.value / integral.measure);
}

template <int dim>
void expect_like_serial(const unsigned int seed) {
  SCOPED_TRACE(formula(dim, "D, seed ", seed));
  const Sample<dim> sample(seed);
  EXPECT_NEAR(moment_of_sums(sample, on_all_ranks(design)) / moment_of_sums(sample, {}), 1, design);

  const auto solve = [&](const Resources &resources) {
    const auto u = LaplaceSolver<dim>(sample.rule(resources), Tolerance(design))
                       .solve(Side::inside, Dirichlet<dim>(sample.harmonic()));
    return u.evaluate(sample.points).values;
  };
  const std::vector<double> shared = solve(on_all_ranks(design));
  std::vector<double> differences = solve({});
  for (std::size_t i = 0; i < shared.size(); ++i)
    differences[i] -= shared[i];
  EXPECT_LT(max_norm(differences), design);
}

TEST(LikeSerial, AreSumsSolvesAndTargetsInThePlane) {
  for (unsigned int seed = 0; seed < 16; ++seed)
    expect_like_serial<2>(seed);
}

TEST(LikeSerial, AreSumsSolvesAndTargetsInSpace) {
  for (const unsigned int seed : {0, 1, 11})
    expect_like_serial<3>(seed);
}

} // namespace
} // namespace ibim::test
