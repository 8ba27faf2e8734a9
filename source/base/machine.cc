#include "base/machine.h"

#include <ibim/base/exceptions.h>

#include "base/aligned_array.h"
#include "base/interrupts.h"
#include "base/text.h"

#include <deal.II/base/multithread_info.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <tbb/parallel_for.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <limits>
#include <memory>
#include <utility>

namespace ibim::internal {

void parallel_for(const std::size_t size, const std::size_t chunk,
                  const std::function<void(std::size_t, std::size_t)> &work) {
  const std::size_t n_chunks = (size + chunk - 1) / chunk;
  const auto run = [&](const std::size_t i) {
    InterruptWatch::poll();
    work(i * chunk, std::min(size, (i + 1) * chunk));
  };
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

namespace {

bool lists_memory(const std::string &controllers) {
  return ("," + controllers + ",").find(",memory,") != std::string::npos;
}

/// This process's group in the hierarchy of version 2, or else in the memory hierarchy of version
/// 1. Each line of the list is "number:controllers:path", with no controllers in version 2.
std::optional<std::filesystem::path> own_control_group(const std::filesystem::path &root,
                                                       const bool is_version_2) {
  std::ifstream list(root / "proc/self/cgroup");
  for (std::string number, controllers, group; std::getline(list, number, ':') &&
                                               std::getline(list, controllers, ':') &&
                                               std::getline(list, group);)
    if (is_version_2 ? controllers.empty() : lists_memory(controllers))
      return group;
  return {};
}

/// That of one group. "max", which stands for none, is no number. Beyond `memory.high` a process
/// is not killed, but all but stopped.
double limit_in_folder(const std::filesystem::path &folder) {
  double least = std::numeric_limits<double>::infinity();
  for (const char *name : {"memory.max", "memory.high", "memory.limit_in_bytes"}) {
    std::ifstream file(folder / name);
    file.imbue(std::locale::classic());
    if (double bytes = 0; file >> bytes)
      least = std::min(least, bytes);
  }
  return least;
}

} // namespace

double control_group_limit(const std::filesystem::path &root) {
  double least = limit_in_folder(root / "sys/fs/cgroup");
  std::ifstream mounts(root / "proc/self/mountinfo");
  for (std::string line; std::getline(mounts, line);) {
    // By proc(5): "id parent device top place options... - type source controllers". A container
    // has only the part of a hierarchy below `top`.
    std::string unused, top, place, type, controllers;
    std::istringstream(line) >> unused >> unused >> unused >> top >> place;
    std::istringstream(line.substr(std::min(line.find(" - "), line.size()))) >> unused >> type >>
        unused >> controllers;
    if (type != "cgroup2" && !(type == "cgroup" && lists_memory(controllers)))
      continue;
    std::filesystem::path folder = root / std::filesystem::path(place).relative_path();
    least = std::min(least, limit_in_folder(folder));
    const std::filesystem::path group = own_control_group(root, type == "cgroup2").value_or(top);
    for (const std::filesystem::path &name : group.lexically_relative(top)) {
      if (name == "..")
        break;
      least = std::min(least, limit_in_folder(folder /= name));
    }
  }
  return least;
}

double default_memory_limit() {
  static const double limit = [] {
    double bytes =
        static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
    if (rlimit address_space{}; getrlimit(RLIMIT_AS, &address_space) == 0)
      bytes = std::min(bytes, static_cast<double>(address_space.rlim_cur));
    return std::min(bytes, control_group_limit()) / 2;
  }();
  return limit;
}

namespace {
thread_local std::optional<std::size_t> data_limit;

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

std::size_t data_memory_limit() {
  return data_limit ? *data_limit : static_cast<std::size_t>(default_memory_limit());
}

void require_memory_for_data(const std::string &subject, const double bytes) {
  require_within(subject, bytes, static_cast<double>(data_memory_limit()),
                 "Crop or coarsen it, or allow more memory.");
}

DataLimit::DataLimit(const std::optional<std::size_t> bytes)
    : outer(std::exchange(data_limit, bytes)) {}

DataLimit::~DataLimit() {
  data_limit = outer;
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
