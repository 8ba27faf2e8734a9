#include "geometry/mesh/repair/duplicates.h"

#include "base/machine.h"

#include <cstring>

namespace ibim::internal {
namespace {

using CopyKey = std::array<std::uint64_t, 3>;

/// By a hash table with linear probing. That of the standard library takes five times the memory.
template <typename KeyOf>
std::vector<std::uint32_t> first_with_same_key(const std::size_t n, const KeyOf &key_of) {
  std::size_t n_slots = 1;
  while (2 * n_slots <= 3 * n)
    n_slots *= 2;
  std::vector<std::uint32_t> slots = large_vector<std::uint32_t>(n_slots); // Numbers from one.
  std::vector<std::uint32_t> firsts = large_vector<std::uint32_t>(n);
  for (std::uint32_t i = 0; i < n; ++i) {
    const CopyKey key = key_of(i);
    std::size_t slot = scrambled(scrambled(scrambled(key[0]) + key[1]) + key[2]) & (n_slots - 1);
    while (slots[slot] != 0 && key_of(slots[slot] - 1) != key)
      slot = (slot + 1) & (n_slots - 1);
    if (slots[slot] == 0)
      slots[slot] = i + 1;
    firsts[i] = slots[slot] - 1;
  }
  return firsts;
}

} // namespace

std::vector<std::uint32_t> first_copies(const std::vector<Vec3> &points) {
  return first_with_same_key(points.size(), [&](const std::size_t i) {
    const Vec3 point = points[i] + Vec3{}; // That makes -0 into 0.
    CopyKey key;
    std::memcpy(key.data(), point.data(), sizeof(key));
    return key;
  });
}

std::vector<std::uint32_t> first_copies(const std::vector<Triangle> &triangles) {
  return first_with_same_key(triangles.size(), [&](const std::size_t i) {
    const auto [a, b, c] = triangles[i];
    return CopyKey{std::min({a, b, c}), std::max({a, b, c}), std::uint64_t{a} + b + c};
  });
}

} // namespace ibim::internal
