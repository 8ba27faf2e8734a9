#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace ibim::internal {

/**
 * Calls `work(begin, end)` on each of the ranges [0, chunk), [chunk, 2 chunk), ... that cover
 * [0, size), on deal.II's threads. The ranges do not depend on the number of threads, so neither
 * does a result that is summed range by range.
 */
void parallel_for(std::size_t size, std::size_t chunk,
                  const std::function<void(std::size_t, std::size_t)> &work);

/// The threads for each of so many processes on this machine, within the cores that it is bound to.
unsigned int share_of_cores(unsigned int n_processes);

/// Calls `work(i)` for each i below `size`, where one call is next to no work.
template <typename Work>
void parallel_each(const std::size_t size, const Work &work) {
  constexpr std::size_t calls_per_task = 1 << 14; // Enough to outweigh the start of a task.
  parallel_for(size, calls_per_task, [&](const std::size_t begin, const std::size_t end) {
    for (std::size_t i = begin; i < end; ++i)
      work(i);
  });
}

/// Asks for huge pages under some fresh memory. First touching small ones can cost more than the
/// work that is done on them.
void advise_huge_pages(void *memory, std::size_t bytes);

template <typename T>
void reserve_large(std::vector<T> &vector, const std::size_t size) {
  vector.reserve(size);
  advise_huge_pages(vector.data(), size * sizeof(T));
}

/// Zeros, on huge pages.
template <typename T = double>
std::vector<T> large_vector(const std::size_t size) {
  std::vector<T> vector;
  reserve_large(vector, size);
  vector.resize(size);
  return vector;
}

/// The least limit on memory among this process's control group and those above it, in version 1
/// or 2, as containers and Slurm set them. Infinite if there is none.
/// @param root The folder that holds `proc` and `sys`.
double control_group_limit(const std::filesystem::path &root = "/");

/// Half of the memory that this process can have.
double default_memory_limit();

/// Throws a ResourceLimit, whose message starts with `subject`, if `bytes` exceed `limit`.
void require_memory(const std::string &subject, double bytes, double limit);

/// That of a DataLimit, or else default_memory_limit().
std::size_t data_memory_limit();

/// As require_memory(), for a user's data and with that limit.
void require_memory_for_data(const std::string &subject, double bytes);

/// Sets the limit of require_memory_for_data() on this thread, while it lives. So one setting
/// reaches all the readers and all the kinds of shape.
class DataLimit {
public:
  explicit DataLimit(std::optional<std::size_t> bytes);
  DataLimit(const DataLimit &) = delete;
  DataLimit &operator=(const DataLimit &) = delete;
  ~DataLimit();

private:
  std::optional<std::size_t> outer;
};

template <typename Number>
class AlignedArray;

/// Memory that those who take turns share. It is as large as the most that one has asked for.
using SharedSpace = std::shared_ptr<AlignedArray<std::byte>>;

/// A limit on memory, and how much of it is spoken for.
class MemoryBudget {
public:
  MemoryBudget(const double limit, const double used = 0) : limit(limit), used(used) {}

  /// Adds to what is used. @throws ResourceLimit, as require_memory() does, if that is too much.
  void take(const std::string &subject, const double bytes) {
    require_memory(subject, used + bytes, limit);
    used += bytes;
  }

  /// The same for bytes that are needed only during one call at a time. They may move between
  /// calls.
  SharedSpace share(const std::string &subject, std::size_t bytes);

private:
  double limit;
  double used;
  SharedSpace space;
};

} // namespace ibim::internal
