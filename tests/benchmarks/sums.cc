#include "benchmarks/measure.h"
#include "kernels/laplace_kernel.h"
#include "kernels/regularized_kernel.h"
#include "near_field/boundary.h"
#include "summation/direct_sum.h"
#include "summation/multilevel_sum.h"

#include <benchmark/benchmark.h>

namespace ibim::test {
namespace {
using namespace internal;

/// Both layers of a smooth density on about `n_nodes` nodes of the torus, to 1e-6.
struct TorusLayers {
  explicit TorusLayers(const double n_nodes)
      : boundary(torus_rule(n_nodes).internal_rule()), targets(boundary.points) {
    for (std::size_t i = 0; i < boundary.size(); ++i)
      strengths.push_back(boundary.rule->weights[i] * std::cos(3 * boundary.points[i][0]));
  }

  SumProblem problem() const {
    return {RegularizedKernel(laplace_kernel(3), boundary.grids[0].regularization).for_sums(1e-6),
            boundary.points, boundary.normals, targets, 1e-6};
  }

  std::vector<double> apply(Sum &sum) const {
    std::vector<double> potentials(targets.size());
    sum.add({strengths.data(), strengths.data()}, {potentials.data()});
    return potentials;
  }

  /// The direct sum's loop without vectors, and with the kernel's closed form in its range.
  std::vector<double> apply_in_scalar_code() const {
    const SmoothKernel kernel = problem().kernel;
    std::vector<double> potentials;
    for (const Vec3 &target : targets) {
      double sum = 0;
      for (std::size_t j = 0; j < strengths.size(); ++j) {
        const Vec3 offset = target - boundary.points[j];
        const double r_square = norm_square(offset);
        const Radial g = r_square < kernel.range * kernel.range ? kernel.at(r_square)
                                                                : (*kernel.far_field)(r_square);
        sum += strengths[j] * (g.value + g.slope * dot(offset, boundary.normals[j]));
      }
      potentials.push_back(sum);
    }
    return potentials;
  }

  Boundary boundary;
  std::vector<Vec3> targets;
  std::vector<double> strengths;
};

void direct_sum(benchmark::State &state) {
  const TorusLayers layers(1e4);
  DirectSum sum(layers.problem());
  for ([[maybe_unused]] auto iteration : state)
    benchmark::DoNotOptimize(layers.apply(sum));
  const double seconds = seconds_of([&] { layers.apply(sum); }, 3);
  state.counters["pairs_per_second"] =
      std::pow(static_cast<double>(layers.strengths.size()), 2) / seconds;
  state.counters["times_scalar"] =
      seconds_of([&] { benchmark::DoNotOptimize(layers.apply_in_scalar_code()); }) / seconds;
}
BENCHMARK(direct_sum);

void multilevel_sum(benchmark::State &state) {
  TorusLayers layers(static_cast<double>(state.range(0)));
  MemoryBudget memory(default_memory_limit());
  std::unique_ptr<Sum> sum;
  state.counters["set_up_ms"] =
      1e3 * seconds_of([&] { sum = make_multilevel_sum(layers.problem(), memory); });
  std::vector<double> fast = layers.apply(*sum);
  for ([[maybe_unused]] auto iteration : state)
    fast = layers.apply(*sum);

  layers.targets.resize(1000);
  DirectSum direct(layers.problem());
  const std::vector<double> exact = layers.apply(direct);
  double error = 0;
  for (std::size_t i = 0; i < exact.size(); ++i)
    error = larger(error, std::abs(fast[i] - exact[i]));
  state.counters["error"] = error / *std::max_element(fast.begin(), fast.end());
}
BENCHMARK(multilevel_sum)->Arg(100'000)->Arg(1'000'000)->Iterations(3);

} // namespace
} // namespace ibim::test
