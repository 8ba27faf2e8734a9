#pragma once

#include <ibim/quadrature/implicit_surface_quadrature.h>
#include <ibim/quadrature/report.h>

#include "shapes.h"

#include <benchmark/benchmark.h>
#include <malloc.h>

#include <chrono>
#include <fstream>
#include <limits>
#include <string>

namespace ibim::test {

/// The shortest of some runs of `work`, in seconds. For the other side of a ratio.
template <typename Work>
double seconds_of(const Work &work, const int n_runs = 1) {
  double shortest = std::numeric_limits<double>::infinity();
  for (int run = 0; run < n_runs; ++run) {
    const auto start = std::chrono::steady_clock::now();
    work();
    shortest = std::min(
        shortest, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  }
  return shortest;
}

/// A rule for layer potentials to 1e-6, with about so many nodes.
inline ImplicitSurfaceQuadrature<2> torus_rule(const double n_nodes) {
  Resolution resolution = Resolution::for_layer_potentials(Tolerance(1e-6));
  resolution.spacing = std::sqrt(2 * resolution.half_width_in_cells * torus_area / n_nodes);
  return {torus(), resolution};
}

/// Makes the process's peak memory start again from its present size.
inline void reset_peak_memory() {
  malloc_trim(0);
  std::ofstream("/proc/self/clear_refs") << "5";
}

/// In bytes, shared libraries included.
inline double peak_memory() {
  std::ifstream status("/proc/self/status");
  std::string word;
  while (status >> word && word != "VmHWM:") {
  }
  double kibibytes = 0;
  status >> kibibytes;
  return 1024 * kibibytes;
}

/// Times one call, which gives a report, and the memory that it takes.
template <typename Solve>
void time_to_tolerance(benchmark::State &state, const Solve &solve) {
  reset_peak_memory();
  const double before = peak_memory();
  for ([[maybe_unused]] auto iteration : state) {
    const Report report = solve();
    state.counters["estimate"] = report.error_estimate.value_or(0);
    state.counters["nodes"] = static_cast<double>(report.n_nodes);
  }
  state.counters["MB"] = (peak_memory() - before) / 1e6;
}

} // namespace ibim::test
