#include <ibim/ibim.h>
#include <ibim/io/read_geometry.h>

#include "benchmarks/measure.h"
#include "io/content.h"
#include "scans.h"
#include "scratch.h"

#include <benchmark/benchmark.h>
#include <deal.II/base/multithread_info.h>

namespace ibim::test {
namespace {

/// Times `work` on two threads, and returns its seconds and the bytes that it adds at its peak.
template <typename Work>
std::pair<double, double> on_two_threads(benchmark::State &state, const Work &work) {
  dealii::MultithreadInfo::set_thread_limit(2);
  reset_peak_memory();
  const double before = peak_memory();
  double seconds = 0;
  for ([[maybe_unused]] auto iteration : state)
    seconds = seconds_of(work);
  return {seconds, peak_memory() - before};
}

template <typename Number, typename Function>
std::string volume_file(const Scratch &scratch, const std::string &type,
                        const std::array<unsigned int, 3> &size, const Function &function) {
  const Samples<3> samples = voxels(size, {1, 1, 1}, function);
  const double *const first = &samples.values(0, 0, 0);
  return scratch.write(
      "a.npy", npy(type, formula(size[0], ", ", size[1], ", ", size[2]),
                   bytes_of(std::vector<Number>(first, first + samples.values.n_elements()))));
}

void area_in(const std::string &file) {
  integrate(read_geometry<3>(file), 1., Tolerance(1e-3));
}

/// From a file of floats to the area of an ellipsoid that fills it, with bumps of so many voxels.
void large_volume(benchmark::State &state) {
  const Scratch scratch;
  const std::string file = volume_file<float>(
      scratch, "<f4", {256, 256, 256}, [height = state.range(0)](const Point<3> &p) {
        return Point<3>(p[0], p[1] / 0.8, p[2] / 0.9).norm() - 115 +
               height * std::sin(p[0] / 5) * std::sin(p[1] / 6) * std::sin(p[2] / 4);
      });
  state.counters["memory_over_samples"] =
      on_two_threads(state, [&] { area_in(file); }).second / (4 << 24);
  dealii::MultithreadInfo::set_thread_limit(1);
}
BENCHMARK(large_volume)->Arg(0)->Arg(3)->Iterations(1)->UseRealTime();

void small_lesion(benchmark::State &state) {
  const Scratch scratch;
  const std::string file =
      volume_file<std::int16_t>(scratch, "<i2", {512, 512, 60}, [](const Point<3> &p) {
        return p.distance({60, -40, 5}) < 12;
      });
  const double seconds = on_two_threads(state, [&] { area_in(file); }).first;
  internal::Warnings warnings;
  state.counters["over_reading"] = seconds / seconds_of([&] {
                                     internal::read_volume({file, {}, warnings});
                                   });
  dealii::MultithreadInfo::set_thread_limit(1);
}
BENCHMARK(small_lesion)->Iterations(1)->UseRealTime();

/// The area of a million points on the torus, with a noise of so many thousandths.
void large_cloud(benchmark::State &state) {
  std::vector<Point<3>> points = torus_cloud(1'000'000, 1e-3 * static_cast<double>(state.range(0)));
  const auto area = [&] { integrate(PointCloud<3>(points), 1., Tolerance(1e-3)); };
  const auto [seconds, bytes] = on_two_threads(state, area);
  state.counters["MB"] = bytes / 1e6;
  points.resize(points.size() / 10);
  state.counters["over_a_tenth"] = seconds / seconds_of(area);
  dealii::MultithreadInfo::set_thread_limit(1);
}
BENCHMARK(large_cloud)->Arg(0)->Arg(2)->Iterations(1)->UseRealTime();

} // namespace
} // namespace ibim::test
