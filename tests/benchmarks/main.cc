#include <benchmark/benchmark.h>
#include <deal.II/base/multithread_info.h>

int main(int argc, char **argv) {
  dealii::MultithreadInfo::set_thread_limit(1);
  benchmark::SetDefaultTimeUnit(benchmark::kMillisecond);
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv))
    return 2;
  benchmark::RunSpecifiedBenchmarks();
  return 0;
}
