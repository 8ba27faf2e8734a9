#pragma once

#include <cstdint>
#include <numeric>
#include <vector>

namespace ibim::internal {

/// Union-find over the numbers from zero. The lowest member of a set stands for it.
class DisjointSets {
public:
  explicit DisjointSets(const std::size_t size = 0) : parents(size) {
    std::iota(parents.begin(), parents.end(), 0);
  }

  std::size_t size() const { return parents.size(); }

  /// Adds a number in a set of its own, and returns it.
  std::uint32_t add() { return parents.emplace_back(parents.size()); }

  std::uint32_t root(std::uint32_t member) {
    while (parents[member] != member)
      member = parents[member] = parents[parents[member]];
    return member;
  }

  void unite(std::uint32_t a, std::uint32_t b) {
    a = root(a);
    b = root(b);
    parents[std::max(a, b)] = std::min(a, b);
  }

  /// For each member the number of its set. Sets are counted in the order of their roots.
  std::vector<unsigned int> labels() {
    std::vector<unsigned int> result(size());
    for (std::uint32_t member = 0, n_sets = 0; member < size(); ++member)
      result[member] = root(member) == member ? n_sets++ : result[root(member)];
    return result;
  }

private:
  std::vector<std::uint32_t> parents;
};

} // namespace ibim::internal
