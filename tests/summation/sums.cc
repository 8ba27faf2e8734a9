#include <ibim/base/exceptions.h>

#include "kernels/laplace_kernel.h"
#include "kernels/regularized_kernel.h"
#include "potentials/tuning.h"
#include "summation/direct_sum.h"
#include "summation/multilevel_sum.h"

#include <gtest/gtest.h>

#include <random>

namespace ibim::test {
namespace {
using namespace internal;

constexpr double delta = 0.15;

/// Random sources and targets in some flat boxes along a diagonal, with strengths of one sign.
struct Cloud {
  Cloud(const unsigned int dim, const std::size_t n_sources, const std::size_t n_targets,
        const double accuracy, const std::vector<double> &places = {0})
      : kernel(RegularizedKernel(laplace_kernel(dim), {delta, 5}).for_sums(accuracy)),
        accuracy(accuracy) {
    std::mt19937 random(n_sources);
    const auto uniform = [&] { return std::ldexp(random(), -32); };
    const auto point = [&](const double place) {
      return Vec3{{2 * uniform() + place, uniform() - 7 - place, dim == 3 ? uniform() / 2 : 0}};
    };
    for (std::size_t i = 0; i < n_sources; ++i) {
      sources.push_back(point(places[i % places.size()]));
      const Vec3 direction = point(0) - point(0);
      directions.push_back((1 / norm(direction)) * direction);
      charges.push_back(uniform());
      dipoles.push_back(0.1 * uniform());
    }
    // One on a source, one far from all, and the rest among them.
    targets = {sources[0], point(-50)};
    while (targets.size() < n_targets)
      targets.push_back(point(places[targets.size() % places.size()]));
  }

  SumProblem problem() const { return {kernel, sources, directions, targets, accuracy}; }

  /// The root mean square error of the values and of `length` times the gradients, over the largest
  /// value.
  double error_of(Sum &sum, const double length = delta) const {
    std::vector<double> values(targets.size());
    std::vector<Vec3> gradients(targets.size());
    sum.add({charges.data(), dipoles.data()}, {values.data(), gradients.data()});
    double error = 0;
    double largest = 0;
    for (std::size_t i = 0; i < targets.size(); ++i) {
      double value = 0;
      Vec3 gradient{};
      for (std::size_t j = 0; j < sources.size(); ++j) {
        const Vec3 offset = targets[i] - sources[j];
        const Radial g = kernel.at(norm_square(offset));
        const double along = dot(offset, directions[j]) * dipoles[j];
        value += g.value * charges[j] + g.slope * along;
        gradient = gradient + (g.slope * dipoles[j]) * directions[j] -
                   (g.slope * charges[j] + g.bend * along) * offset;
      }
      error += std::pow(values[i] - value, 2) + norm_square(length * (gradients[i] - gradient));
      largest = larger(largest, std::abs(value));
    }
    return std::sqrt(error / static_cast<double>(targets.size())) / largest;
  }

  double multilevel_error() const {
    MemoryBudget memory(1e9);
    return error_of(*make_multilevel_sum(problem(), memory));
  }

  SmoothKernel kernel;
  double accuracy;
  std::vector<Vec3> sources;
  std::vector<Vec3> directions;
  std::vector<Vec3> targets;
  std::vector<double> charges;
  std::vector<double> dipoles;
};

TEST(DirectSum, MatchesTheDefinitionForAnyNumberOfPoints) {
  for (const unsigned int dim : {2, 3})
    for (const std::size_t n : {1, 17, 33, 500}) {
      const Cloud cloud(dim, n, n + 3, 1e-13);
      DirectSum sum(cloud.problem());
      SCOPED_TRACE(testing::Message() << dim << "D, " << n << " points");
      EXPECT_LT(cloud.error_of(sum, 0), 1e-13);
      // The rounding of the kernel's second derivative, at its peak, is spread over its whole
      // range.
      EXPECT_LT(cloud.error_of(sum), 5e-13);
    }
}

TEST(MultilevelSum, MatchesTheDefinitionToEachAccuracy) {
  for (const unsigned int dim : {2, 3})
    for (const double accuracy : {1e-3, 1e-6, 1e-9, 1e-12})
      EXPECT_LT(Cloud(dim, 1000, 100, accuracy).multilevel_error(), accuracy) << dim << "D";
}

TEST(Sum, TakesAKernelWithNoFarField) {
  for (const unsigned int dim : {2, 3}) {
    Cloud cloud(dim, 1000, 100, 1e-7);
    cloud.kernel = RegularizedKernel(laplace_kernel(dim), {delta, 5}).mollifier(1e-8);
    DirectSum direct(cloud.problem());
    EXPECT_LT(cloud.error_of(direct), 1e-7) << dim << "D";
    EXPECT_LT(cloud.multilevel_error(), 1e-7) << dim << "D";
  }
}

TEST(MultilevelSum, TakesScatteredBodies) {
  for (const unsigned int dim : {2, 3})
    EXPECT_LT(Cloud(dim, 1000, 100, 1e-7, {0, 3, 40, 5000}).multilevel_error(), 1e-7) << dim << "D";
}

TEST(MultilevelSum, TakesASinglePoint) {
  // With nothing to average over, a dipole's gradient needs the share that the library asks for.
  EXPECT_LT(Cloud(3, 1, 1, tuning::potentials::gradient_share * 1e-6).multilevel_error(), 1e-6);
}

TEST(Sum, IsDirectForFewPointsOrIfNothingElseFits) {
  const auto is_direct = [](const std::size_t n, MemoryBudget memory) {
    const Cloud cloud(3, n, n, 1e-6);
    return dynamic_cast<DirectSum *>(make_sum(cloud.problem(), 10, memory).get()) != nullptr;
  };
  EXPECT_TRUE(is_direct(100, 1e9));
  EXPECT_FALSE(is_direct(10'000, 1e9));
  EXPECT_TRUE(is_direct(5000, 1e3));
  EXPECT_THROW(is_direct(300'000, 1e3), ResourceLimit);
}

TEST(MultilevelSum, TakesKernelsThatAreOctavesApartInOneTree) {
  for (const unsigned int dim : {2, 3}) {
    const Cloud cloud(dim, 900, 300, 1e-7);
    SumProblem problem = cloud.problem();
    std::vector<double> exact(cloud.targets.size());
    for (const auto &[part, octave] : {std::pair{0U, 3U}, {1, 1}, {2, 0}}) {
      const std::size_t first = std::size_t{300} * part;
      const SmoothKernel kernel =
          RegularizedKernel(laplace_kernel(dim), {std::ldexp(delta, octave), 5}).for_sums(1e-7);
      problem.ranges.push_back({first, first + 300, octave, kernel});
      DirectSum({kernel,
                 {&cloud.sources[first], 300},
                 {&cloud.directions[first], 300},
                 cloud.targets,
                 1e-9})
          .add({&cloud.charges[first], &cloud.dipoles[first]}, {exact.data()});
    }
    std::vector<double> values(exact.size());
    MemoryBudget memory(1e9);
    make_multilevel_sum(problem, memory)
        ->add({cloud.charges.data(), cloud.dipoles.data()}, {values.data()});
    for (std::size_t i = 0; i < values.size(); ++i)
      ASSERT_NEAR(values[i], exact[i], 1e-7 * max_norm(exact));
  }
}

} // namespace
} // namespace ibim::test
