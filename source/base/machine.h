#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>

namespace ibim::internal {

/**
 * Calls `work(begin, end)` on each of the ranges [0, chunk), [chunk, 2 chunk), ... that cover
 * [0, size), on deal.II's threads. The ranges do not depend on the number of threads, so neither
 * does a result that is summed range by range.
 */
void parallel_for(std::size_t size, std::size_t chunk,
                  const std::function<void(std::size_t, std::size_t)> &work);

/// Half of the memory that this process can have.
double default_memory_limit();

/// The bytes that a caller allows, or else the default.
double memory_limit(std::optional<std::size_t> max_memory);

/// Throws a ResourceLimit, whose message starts with `subject`, if `bytes` exceed `limit`.
void require_memory(const std::string &subject, double bytes, double limit);

} // namespace ibim::internal
