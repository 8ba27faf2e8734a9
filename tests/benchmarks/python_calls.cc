#include <ibim/ibim.h>

#include "benchmarks/measure.h"

// The calls that python_calls.py makes too, and compares its times with.

namespace ibim::test {
namespace {

void call_integrate(benchmark::State &state) {
  for ([[maybe_unused]] auto iteration : state)
    benchmark::DoNotOptimize(integrate(torus(), "x^2", Tolerance(1e-9)).value);
}
BENCHMARK(call_integrate);

void call_solve(benchmark::State &state) {
  for ([[maybe_unused]] auto iteration : state)
    benchmark::DoNotOptimize(
        solve_laplace(torus(), Side::inside, Dirichlet<3>("x*y")).value({0.6, 0.5, 0.1}));
}
BENCHMARK(call_solve);

void call_capacitance(benchmark::State &state) {
  for ([[maybe_unused]] auto iteration : state)
    benchmark::DoNotOptimize(capacitance(torus()).value);
}
BENCHMARK(call_capacitance);

} // namespace
} // namespace ibim::test
