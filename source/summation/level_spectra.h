#pragma once

#include "summation/plane_waves.h"
#include "summation/sum.h"

#include <deque>

namespace ibim::internal {

/// The convolutions on each level of a multilevel sum. Levels share them where the kernel has no
/// length of its own.
template <typename Number>
class LevelSpectra {
public:
  LevelSpectra(const SumProblem &problem, const Splitting &splitting, const std::size_t n_levels)
      : numbers(n_levels) {
    const auto add = [&](const Spectrum &spectrum) {
      waves.emplace_back(splitting, spectrum);
      return waves.size() - 1;
    };
    add(splitting.finest(problem.kernel, 0));
    for (const SourceRange &range : problem.ranges)
      if (splitting.varies_by_level() && range.octave > 0)
        numbers[range.octave].own = add(splitting.finest(range.kernel, range.octave));
    for (std::size_t l = 1; l + 1 < n_levels; ++l)
      numbers[l].carried =
          l == 1 || splitting.varies_by_level() ? add(splitting.middle(l)) : numbers[1].carried;
    numbers.back().carried = add(splitting.top(n_levels - 1));
  }

  /// For the sources that are carried up to a level, or for those that enter on it.
  const PlaneWaves<Number> &on(const std::size_t level, const bool is_carried) const {
    return waves[is_carried ? numbers[level].carried : numbers[level].own];
  }

private:
  struct Numbers {
    std::size_t own = 0;
    std::size_t carried = 0;
  };

  std::deque<PlaneWaves<Number>> waves;
  std::vector<Numbers> numbers; ///< By level.
};

} // namespace ibim::internal
