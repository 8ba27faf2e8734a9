#include <ibim/ibim.h>

#include "benchmarks/measure.h"
#include "edged_shapes.h"
#include "triangles.h"

#include <benchmark/benchmark.h>

namespace ibim::test {
namespace {

/// Times a capacitance, from the making of its shape to its estimate.
template <typename MakeShape>
void time_capacitance(benchmark::State &state, const MakeShape &make_shape, const double tolerance,
                      const std::optional<double> exact = {}) {
  reset_peak_memory();
  const double before = peak_memory();
  for ([[maybe_unused]] auto iteration : state) {
    const Capacitance<3> found = capacitance(make_shape(), Tolerance(tolerance));
    state.counters["estimate"] = found.error_estimate.value_or(0);
    state.counters["nodes"] = static_cast<double>(found.n_nodes);
    if (exact)
      state.counters["error"] = std::abs(found.value.value_or(0) / *exact - 1);
  }
  state.counters["MB"] = (peak_memory() - before) / 1e6;
}

double tolerance_of(const benchmark::State &state) {
  return std::pow(10, -static_cast<double>(state.range(0)));
}

void cube_mesh(benchmark::State &state) {
  time_capacitance(
      state,
      [] {
        return Soup().add_box({0, 0, 0}, {1, 1, 1}).mesh();
      },
      tolerance_of(state), cube_capacitance);
}
BENCHMARK(cube_mesh)->DenseRange(3, 5)->Iterations(1);

void turned_cube(benchmark::State &state) {
  Placement<3> place(11);
  time_capacitance(
      state, [&] { return place.level_set(cube_formula); }, tolerance_of(state),
      place.scale * cube_capacitance);
}
BENCHMARK(turned_cube)->DenseRange(3, 5)->Iterations(1);

void parallel_plates(benchmark::State &state) {
  time_capacitance(
      state,
      [] {
        return Soup().add_box({0, 0, 0}, {2, 2, 0.1}).add_box({0, 0, 0.2}, {2, 2, 0.3}).mesh();
      },
      1e-3);
}
BENCHMARK(parallel_plates)->Iterations(1);

/// The unit cube, with each triangle cut into four again and again, to 786,432.
void cube_of_many_triangles(benchmark::State &state) {
  Soup soup = Soup().add_box({0, 0, 0}, {1, 1, 1});
  while (soup.triangles.size() < 500'000)
    for (const auto &[a, b, c] : std::exchange(soup.triangles, {})) {
      const Point<3> ab = (a + b) / 2;
      const Point<3> bc = (b + c) / 2;
      const Point<3> ca = (c + a) / 2;
      soup.triangles.insert(soup.triangles.end(),
                            {{a, ab, ca}, {ab, b, bc}, {ca, bc, c}, {ab, bc, ca}});
    }
  time_capacitance(
      state, [&] { return soup.mesh(); }, 1e-3, cube_capacitance);
}
BENCHMARK(cube_of_many_triangles)->Iterations(1);

} // namespace
} // namespace ibim::test
