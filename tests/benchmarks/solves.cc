#include <ibim/ibim.h>

#include "benchmarks/measure.h"
#include "shapes.h"

#include <benchmark/benchmark.h>

namespace ibim::test {
namespace {

const Charge<3> charge{{1.5, 0.4, 0.6}};

/// From the formula to a solution that is within 1e-6 everywhere, its estimate included.
void dirichlet_in_torus(benchmark::State &state) {
  reset_peak_memory();
  std::optional<LaplaceSolution<3>> u;
  for ([[maybe_unused]] auto iteration : state)
    u.emplace(solve_laplace(torus(), Side::inside, Dirichlet<3>(charge), Tolerance(1e-6)));
  state.counters["peak_MB"] = peak_memory() / 1e6;

  double error = 0;
  for (int i = 0; i < 200; ++i) {
    const double radius = i % 2 == 0 ? 0.249 : 0.25 * i / 200;
    const double ring = 0.75 + radius * std::cos(0.7 * i);
    const Point<3> point(ring * std::cos(i), ring * std::sin(i), radius * std::sin(0.7 * i));
    error = std::max(error, std::abs(u->value(point) - charge(point)));
  }
  state.counters["error"] = error / u->boundary_values().linfty_norm();
  state.counters["estimate"] = u->report().error_estimate.value_or(0);
  state.counters["nodes"] = static_cast<double>(u->report().n_nodes);
}
BENCHMARK(dirichlet_in_torus)->Iterations(3);

/// Other problems, and as many targets as nodes, over the Dirichlet solve on the same grid.
void other_conditions(benchmark::State &state) {
  const auto quadrature = torus_rule(1e5);
  const auto dirichlet = [&] {
    return LaplaceSolver<3>(quadrature).solve(Side::inside, Dirichlet<3>(charge));
  };
  for ([[maybe_unused]] auto iteration : state)
    dirichlet();
  const double seconds = seconds_of(dirichlet, 3);
  const auto record = [&](const char *name, const auto &work) {
    state.counters[name] = seconds_of(work, 3) / seconds;
  };

  const Neumann<3> neumann(
      [](const SurfacePoint<3> &at) { return charge.gradient(at.point) * at.normal; });
  record("neumann", [&] { LaplaceSolver<3>(quadrature).solve(Side::inside, neumann); });
  const Dielectric<3> dielectric(4, 80, {{charge.position, 1}});
  record("dielectric", [&] { LaplaceSolver<3>(quadrature).solve(dielectric); });

  const LaplaceSolution<3> u = dirichlet();
  std::vector<Point<3>> near(quadrature.size());
  for (std::size_t i = 0; i < near.size(); ++i)
    near[i] = quadrature.point(i) - std::abs(std::sin(i)) * u.report().spacing * quadrature.normal_vector(i);
  record("near_targets", [&] { u.evaluate(near); });
}
BENCHMARK(other_conditions)->Iterations(1);

} // namespace
} // namespace ibim::test
