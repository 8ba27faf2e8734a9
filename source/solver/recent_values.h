#pragma once

#include "base/vec3.h"

#include <functional>
#include <map>
#include <mutex>
#include <vector>

namespace ibim::internal {

/// The values of a function at the last points that it was asked for. deal.II interpolates cell by
/// cell, and so asks for each vertex as often as it has cells. It is safe for several threads.
class RecentValues {
public:
  using Function = std::function<std::vector<double>(const std::vector<Vec3> &)>;

  RecentValues() = default;
  /// A copy is for another function, and knows no values.
  RecentValues(const RecentValues & /*other*/) {}
  RecentValues &operator=(const RecentValues &) = delete;
  ~RecentValues() = default;

  /// Calls `function` exactly once, on the points whose values are not known.
  std::vector<double> operator()(const std::vector<Vec3> &points, const Function &function);

private:
  std::mutex mutex;
  std::map<std::array<double, 3>, double> known;
};

} // namespace ibim::internal
