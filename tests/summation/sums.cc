#include "potentials/regularized_kernel.h"
#include "summation/direct_sum.h"
#include "summation/lattice_sum.h"

#include <gtest/gtest.h>

#include <random>

namespace ibim::test {
namespace {
using namespace internal;

/// Random sources and targets in a flat box, with strengths of one sign.
struct Cloud {
  Cloud(const unsigned int dim, const std::size_t n_sources, const std::size_t n_targets,
        const double accuracy)
      : problem{RegularizedKernel(dim, 0.15, 5).for_sums(accuracy), {}, {}, {}, accuracy} {
    std::mt19937 random(n_sources);
    std::uniform_real_distribution<double> uniform(0, 1);
    const auto point = [&] {
      return Vec3{{2 * uniform(random), uniform(random) - 7, dim == 3 ? uniform(random) / 2 : 0}};
    };
    for (std::size_t i = 0; i < n_sources; ++i) {
      problem.sources.push_back(point());
      const Vec3 direction = point() - point();
      problem.directions.push_back((1 / norm(direction)) * direction);
      charges.push_back(uniform(random));
      dipoles.push_back(0.1 * uniform(random));
    }
    problem.targets.push_back(problem.sources[0]);
    while (problem.targets.size() < n_targets)
      problem.targets.push_back(point());
  }

  /// Against the sum as it is defined, relative to the largest potential.
  double error_of(Sum &&sum) const {
    std::vector<double> potentials(problem.targets.size());
    sum.add_potentials(charges.data(), dipoles.data(), potentials.data());
    double error = 0;
    double largest = 0;
    for (std::size_t i = 0; i < potentials.size(); ++i) {
      double exact = 0;
      for (std::size_t j = 0; j < charges.size(); ++j) {
        const Vec3 offset = problem.targets[i] - problem.sources[j];
        const Radial g = problem.kernel.at(norm_square(offset));
        exact += g.value * charges[j] + g.slope * dot(offset, problem.directions[j]) * dipoles[j];
      }
      error += std::pow(potentials[i] - exact, 2) / static_cast<double>(potentials.size());
      largest = std::max(largest, std::abs(exact));
    }
    return std::sqrt(error) / largest;
  }

  SumProblem problem;
  std::vector<double> charges;
  std::vector<double> dipoles;
};

TEST(DirectSum, MatchesTheDefinitionForAnyNumberOfPoints) {
  for (const unsigned int dim : {2, 3})
    for (const std::size_t n : {1, 17, 33, 500}) {
      const Cloud cloud(dim, n, n + 3, 1e-13);
      EXPECT_LT(cloud.error_of(DirectSum(cloud.problem)), 1e-13) << dim << "D, " << n << " points";
    }
}

TEST(LatticeSum, MatchesTheDirectSumToEachAccuracy) {
  for (const unsigned int dim : {2, 3})
    for (const double accuracy : {1e-3, 1e-6, 1e-9, 1e-12}) {
      const Cloud cloud(dim, 1000, 200, accuracy);
      EXPECT_LT(cloud.error_of(LatticeSum(cloud.problem, LatticeLayout(cloud.problem))), accuracy)
          << dim << "D";
    }
}

TEST(LatticeSum, TakesASinglePoint) {
  const Cloud cloud(3, 1, 1, 1e-6);
  EXPECT_LT(cloud.error_of(LatticeSum(cloud.problem, LatticeLayout(cloud.problem))), 1e-5);
}

TEST(Sum, TheLatticeIsChosenForManyPointsIfItFits) {
  const auto is_lattice = [](const std::size_t n, const double max_bytes) {
    return dynamic_cast<LatticeSum *>(
               make_sum(Cloud(3, n, n, 1e-6).problem, 10, max_bytes).get()) != nullptr;
  };
  EXPECT_FALSE(is_lattice(100, 1e9));
  EXPECT_TRUE(is_lattice(30'000, 1e9));
  EXPECT_FALSE(is_lattice(30'000, 1e3));
}

} // namespace
} // namespace ibim::test
