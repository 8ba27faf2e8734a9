#include "summation/fftw.h"

#include <ibim/base/exceptions.h>

#include <array>
#include <mutex>

namespace ibim::internal {
namespace {

std::mutex planner_mutex;

struct alignas(64) CacheLine {
  std::array<Complex, 4> numbers;
};

} // namespace

void PlanDeleter::operator()(fftw_plan plan) const {
  const std::lock_guard lock(planner_mutex);
  fftw_destroy_plan(plan);
}

Plan make_plan(const std::function<fftw_plan()> &planner) {
  const std::lock_guard lock(planner_mutex);
  fftw_plan plan = planner();
  if (plan == nullptr)
    throw Error("FFTW could not plan a transform. Link the FFTW library itself, not a stand-in.");
  return Plan(plan);
}

Complex *work_space(const std::size_t size) {
  thread_local std::vector<CacheLine> lines;
  lines.resize(std::max(lines.size(), size / 4 + 1));
  return lines[0].numbers.data();
}

std::size_t fast_size(const std::size_t size) {
  std::size_t best = -1;
  for (std::size_t candidate : {4, 6, 10, 14, 18, 30, 50}) {
    while (candidate < size)
      candidate *= 2;
    best = std::min(best, candidate);
  }
  return best;
}

} // namespace ibim::internal
