#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

namespace ibim::internal {

/// The sums of the arrays `terms(i)` for i < `size`. They are taken in blocks, which keeps the
/// rounding of millions of terms near that of a thousand.
template <typename Terms>
auto accumulate(const std::size_t size, const Terms &terms) {
  constexpr std::size_t block = 1024;
  using Sums = decltype(terms(size));
  const auto add = [](Sums &sums, const Sums &more) {
    for (std::size_t k = 0; k < sums.size(); ++k)
      sums[k] += more[k];
  };
  Sums total{};
  for (std::size_t begin = 0; begin < size; begin += block) {
    Sums part{};
    for (std::size_t i = begin; i < std::min(size, begin + block); ++i)
      add(part, terms(i));
    add(total, part);
  }
  return total;
}

} // namespace ibim::internal
