#include <ibim/ibim.h>

#include "benchmarks/measure.h"

#include <benchmark/benchmark.h>

namespace ibim::test {
namespace {

double power_of_a_tenth(const benchmark::State &state) {
  return std::pow(0.1, state.range(0));
}

/// The arguments are the ratios of its first axis to the other two.
void spheroid_capacitance(benchmark::State &state) {
  const std::string text =
      formula("x^2 + (", state.range(0), "*y)^2 + (", state.range(1), "*z)^2 - 1");
  time_to_tolerance(state, [&]() -> Report {
    return capacitance(LevelSet<3>(text, cube<3>(2)), Tolerance(1e-6));
  });
}
BENCHMARK(spheroid_capacitance)
    ->Args({1, 5})
    ->Args({5, 5})
    ->Args({16, 16})
    ->Args({50, 50})
    ->Iterations(1);

void torus_capacitance(benchmark::State &state) {
  time_to_tolerance(state, []() -> Report { return capacitance(torus(), Tolerance(1e-6)); });
}
BENCHMARK(torus_capacitance)->Iterations(1);

void close_balls(benchmark::State &state) {
  const std::string text =
      formula("min(x^2, (x - ", 2 + power_of_a_tenth(state), ")^2) + y^2 + z^2 - 1");
  time_to_tolerance(state, [&]() -> Report {
    return capacitance(LevelSet<3>(text, cube<3>(4)), Tolerance(1e-4));
  });
}
BENCHMARK(close_balls)->DenseRange(2, 3)->Iterations(1);

void close_charge(benchmark::State &state) {
  const Point<3> at(1 - 2 * power_of_a_tenth(state), 0, 0);
  time_to_tolerance(state, [&] {
    return solve_laplace(sphere(), Dielectric<3>(2, 80, {{at, 1}}), Tolerance(1e-5), {at}).report();
  });
}
BENCHMARK(close_charge)->DenseRange(2, 4)->Iterations(1);

void corner_of_an_l(benchmark::State &state) {
  const LevelSet<2> shape("max(abs(x - 1) - 1, abs(y - 1) - 1, min(x - 1, y - 1))",
                          cube<2>(2, {1, 1}));
  time_to_tolerance(state, [&] {
    return solve_laplace(shape, Side::inside, Dirichlet<2>("x^2"), Tolerance(1e-9), {{0.99, 0.99}})
        .report();
  });
}
BENCHMARK(corner_of_an_l)->Iterations(1);

void edge_of_a_cube(benchmark::State &state) {
  const LevelSet<3> shape("max(abs(x), abs(y), abs(z)) - 0.5", cube<3>(2));
  const double x = 0.5 - power_of_a_tenth(state);
  time_to_tolerance(state, [&] {
    return solve_laplace(shape, Side::inside, Dirichlet<3>("exp(x)*cos(y) + z"), Tolerance(1e-3),
                         {{x, x, 0.1}})
        .report();
  });
}
BENCHMARK(edge_of_a_cube)->DenseRange(2, 3)->Iterations(1);

} // namespace
} // namespace ibim::test
