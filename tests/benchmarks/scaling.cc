#include <ibim/ibim.h>

#include "benchmarks/measure.h"

#include <benchmark/benchmark.h>
#include <deal.II/base/multithread_info.h>

namespace ibim::test {
namespace {

void solve_on_so_many_nodes(const double n_nodes) {
  LaplaceSolver<3>(torus_rule(n_nodes))
      .solve(Side::inside, Dirichlet<3>("1/sqrt((x-1.5)^2 + (y-0.4)^2 + (z-0.6)^2)"));
}

/// The rule and a solve to 1e-6, against a tenth of the nodes and against two threads.
void a_million_nodes(benchmark::State &state) {
  reset_peak_memory();
  const double before = peak_memory();
  double seconds = 0;
  for ([[maybe_unused]] auto iteration : state)
    seconds = seconds_of([] { solve_on_so_many_nodes(1e6); });
  state.counters["bytes_per_node"] = (peak_memory() - before) / 1e6;
  seconds = std::min(seconds, seconds_of([] { solve_on_so_many_nodes(1e6); }));
  state.counters["over_a_tenth"] = seconds / seconds_of([] { solve_on_so_many_nodes(1e5); }, 3);

  dealii::MultithreadInfo::set_thread_limit(2);
  state.counters["gain_of_two_threads"] =
      seconds / seconds_of([] { solve_on_so_many_nodes(1e6); }, 2);
  dealii::MultithreadInfo::set_thread_limit(1);
}
BENCHMARK(a_million_nodes)->Iterations(1);

/// The capacitance of two balls 3,000 radii apart, over that of two whose centres are 4 apart.
void far_bodies(benchmark::State &state) {
  const auto solve = [](const double d) {
    const LevelSet<3> pair(formula("min(x^2 + y^2 + z^2, (x - ", 2 * d / 3, ")^2 + (y - ",
                                   2 * d / 3, ")^2 + (z - ", d / 3, ")^2) - 1"),
                           cube<3>(d + 2));
    capacitance(pair, Tolerance(1e-6));
  };
  for ([[maybe_unused]] auto iteration : state)
    solve(3000);
  state.counters["over_side_by_side"] =
      seconds_of([&] { solve(3000); }, 2) / seconds_of([&] { solve(4); }, 2);
}
BENCHMARK(far_bodies)->Iterations(1);

} // namespace
} // namespace ibim::test
