#pragma once

#include <algorithm>
#include <vector>

namespace ibim::internal {

inline double median(std::vector<double> values) {
  const auto middle = values.begin() + values.size() / 2;
  std::nth_element(values.begin(), middle, values.end());
  return *middle;
}

} // namespace ibim::internal
