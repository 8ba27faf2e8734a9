#pragma once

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

/// Makes the process's peak memory start again from its present size.
inline void reset_peak_memory() {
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

} // namespace ibim::test
