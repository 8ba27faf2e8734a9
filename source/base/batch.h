#pragma once

#include <array>
#include <cstddef>

namespace ibim::internal {

/// Points are worked on this many at a time: enough to hide the cost of interpreting a formula,
/// few enough for its registers to stay in the first cache.
constexpr std::size_t batch_size = 64;

/// Code whose every call is dear, such as an interpreter's, is given several batches at a time.
constexpr std::size_t longest_run = 8 * batch_size;

/// One number for each point of a batch, aligned for the widest vectors.
struct alignas(64) Column : std::array<double, batch_size> {};

} // namespace ibim::internal
