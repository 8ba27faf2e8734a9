#include "base/machine.h"

#include <ibim/base/exceptions.h>

#include "base/aligned_array.h"
#include "base/text.h"

#include <deal.II/base/multithread_info.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <tbb/parallel_for.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <memory>

namespace ibim::internal {

void parallel_for(const std::size_t size, const std::size_t chunk,
                  const std::function<void(std::size_t, std::size_t)> &work) {
  const std::size_t n_chunks = (size + chunk - 1) / chunk;
  const auto run = [&](const std::size_t i) { work(i * chunk, std::min(size, (i + 1) * chunk)); };
  if (n_chunks > 1 && dealii::MultithreadInfo::n_threads() > 1) {
    // Isolated, so that a thread which waits here while it holds a lock takes no outer task.
    tbb::this_task_arena::isolate([&] { tbb::parallel_for(std::size_t{0}, n_chunks, run); });
    return;
  }
  for (std::size_t i = 0; i < n_chunks; ++i)
    run(i);
}

unsigned int share_of_cores(const unsigned int n_processes) {
  const auto n_cores = static_cast<unsigned int>(sysconf(_SC_NPROCESSORS_ONLN));
  return std::clamp<unsigned int>(n_cores / n_processes, 1,
                                  tbb::this_task_arena::max_concurrency());
}

void advise_huge_pages(void *memory, std::size_t bytes) {
  constexpr std::size_t huge_page = 2 << 20;
  if (std::align(huge_page, huge_page, memory, bytes) != nullptr)
    madvise(memory, bytes / huge_page * huge_page, MADV_HUGEPAGE); // Only advice: it may fail.
}

double default_memory_limit() {
  static const double limit = [] {
    double bytes =
        static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
    if (rlimit address_space{}; getrlimit(RLIMIT_AS, &address_space) == 0)
      bytes = std::min(bytes, static_cast<double>(address_space.rlim_cur));
    if (double container = 0; std::ifstream("/sys/fs/cgroup/memory.max") >> container)
      bytes = std::min(bytes, container);
    return bytes / 2;
  }();
  return limit;
}

namespace {
void require_within(const std::string &subject, const double bytes, const double limit,
                    const char *remedy) {
  constexpr double gib = 1 << 30;
  if (!(bytes <= limit))
    throw ResourceLimit(concat(subject, " needs about ", rounded(bytes / gib),
                               " GiB of memory, and the limit is ", rounded(limit / gib), " GiB. ",
                               remedy));
}
} // namespace

void require_memory(const std::string &subject, const double bytes, const double limit) {
  require_within(subject, bytes, limit, "Allow more, or ask for a coarser result.");
}

void require_memory_for_data(const std::string &subject, const double bytes) {
  require_within(subject, bytes, default_memory_limit(),
                 "Crop or coarsen it, or use a machine with more memory.");
}

SharedSpace MemoryBudget::share(const std::string &subject, const std::size_t bytes) {
  if (!space)
    space = std::make_shared<AlignedArray<std::byte>>();
  if (bytes > space->size()) {
    take(subject, static_cast<double>(bytes - space->size()));
    *space = AlignedArray<std::byte>(bytes);
  }
  return space;
}

} // namespace ibim::internal
