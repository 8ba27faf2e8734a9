#include <ibim/quadrature/implicit_surface_quadrature.h>

#include "benchmarks/measure.h"
#include "potentials/layer_sums.h"
#include "shapes.h"
#include "summation/direct_sum.h"
#include "summation/lattice_sum.h"

#include <benchmark/benchmark.h>

namespace ibim::test {
namespace {
using namespace internal;

/// Both layers of a smooth density on about `n_nodes` nodes of the torus, to 1e-6.
struct TorusLayers {
  explicit TorusLayers(const double n_nodes) {
    Resolution resolution = Resolution::for_layer_potentials(Tolerance(1e-6));
    const double h = std::sqrt(2 * resolution.half_width_in_cells * torus_area / n_nodes);
    resolution.spacing = h;
    const auto rule = ImplicitSurfaceQuadrature<2>(torus(), resolution).internal_rule();
    const Regularization regularization(resolution);
    problem = {RegularizedKernel(3, regularization.delta_in_cells * h, regularization.n_terms)
                   .for_sums(1e-6),
               {},
               {},
               {},
               1e-6};
    for (std::size_t i = 0; i < rule->size(); ++i) {
      problem.sources.push_back(rule->feet[i].point);
      problem.directions.push_back(rule->feet[i].normal);
      strengths.push_back(rule->weights[i] * std::cos(3 * rule->feet[i].point[0]));
    }
    problem.targets = problem.sources;
  }

  std::vector<double> apply(Sum &sum) const {
    std::vector<double> potentials(problem.targets.size());
    sum.add_potentials(strengths.data(), strengths.data(), potentials.data());
    return potentials;
  }

  /// The direct sum's loop without vectors, and with the kernel's closed form in its range.
  std::vector<double> apply_in_scalar_code() const {
    std::vector<double> potentials;
    for (const Vec3 &target : problem.targets) {
      double sum = 0;
      for (std::size_t j = 0; j < strengths.size(); ++j) {
        const Vec3 offset = target - problem.sources[j];
        const double r_square = norm_square(offset);
        const Radial g = r_square < problem.kernel.range * problem.kernel.range
                             ? problem.kernel.at(r_square)
                             : laplace_kernel(3, r_square);
        sum += strengths[j] * (g.value + g.slope * dot(offset, problem.directions[j]));
      }
      potentials.push_back(sum);
    }
    return potentials;
  }

  SumProblem problem;
  std::vector<double> strengths;
};

/// With `is_far`, the targets are moved out of the regularised kernel's range.
void direct_sum(benchmark::State &state, const bool is_far) {
  TorusLayers layers(1e4);
  for (Vec3 &target : layers.problem.targets)
    target[2] += is_far ? 5 : 0;
  DirectSum sum(layers.problem);
  for ([[maybe_unused]] auto iteration : state)
    benchmark::DoNotOptimize(layers.apply(sum));
  const double seconds = seconds_of([&] { layers.apply(sum); }, 3);
  state.counters["pairs_per_second"] =
      std::pow(static_cast<double>(layers.strengths.size()), 2) / seconds;
  state.counters["times_scalar"] =
      seconds_of([&] { benchmark::DoNotOptimize(layers.apply_in_scalar_code()); }, 2) / seconds;
}
BENCHMARK_CAPTURE(direct_sum, on_the_torus, false);
BENCHMARK_CAPTURE(direct_sum, beyond_the_range, true);

void lattice_sum(benchmark::State &state) {
  const TorusLayers layers(1e5);
  std::optional<LatticeSum> sum;
  const double set_up =
      seconds_of([&] { sum.emplace(layers.problem, LatticeLayout(layers.problem)); });
  std::vector<double> fast;
  for ([[maybe_unused]] auto iteration : state)
    fast = layers.apply(*sum);
  const double seconds = seconds_of([&] { layers.apply(*sum); }, 3);

  DirectSum direct(layers.problem);
  std::vector<double> exact;
  state.counters["times_direct"] = seconds_of([&] { exact = layers.apply(direct); }) / seconds;
  double error = 0;
  for (std::size_t i = 0; i < exact.size(); ++i)
    error = std::max(error, std::abs(fast[i] - exact[i]));
  state.counters["error"] = error / *std::max_element(exact.begin(), exact.end());
  state.counters["set_up_ms"] = 1e3 * set_up;
}
BENCHMARK(lattice_sum)->Iterations(5);

} // namespace
} // namespace ibim::test
