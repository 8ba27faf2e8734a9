#pragma once

#include "geometry/mesh/mesh.h"

namespace ibim::internal {

/// For each point the number of the first that is equal to it.
std::vector<std::uint32_t> first_copies(const std::vector<Vec3> &points);

/// The same for triangles, whichever way they are wound.
std::vector<std::uint32_t> first_copies(const std::vector<Triangle> &triangles);

/// The finaliser of SplitMix64: each bit of the result depends on all those of the number.
inline std::uint64_t scrambled(std::uint64_t number) {
  number = (number ^ number >> 30) * 0xbf58476d1ce4e5b9U;
  number = (number ^ number >> 27) * 0x94d049bb133111ebU;
  return number ^ number >> 31;
}

} // namespace ibim::internal
