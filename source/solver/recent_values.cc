#include "solver/recent_values.h"

namespace ibim::internal {

std::vector<double> RecentValues::operator()(const std::vector<Vec3> &points,
                                             const Function &function) {
  // Some megabytes, and several layers of cells of a large mesh.
  constexpr std::size_t most_values = 1 << 16;

  std::vector<double> values(points.size());
  std::vector<std::size_t> numbers;
  std::vector<Vec3> missing;
  std::unique_lock lock(mutex);
  for (std::size_t i = 0; i < points.size(); ++i)
    if (const auto found = known.find(points[i]); found != known.end())
      values[i] = found->second;
    else {
      numbers.push_back(i);
      missing.push_back(points[i]);
    }
  lock.unlock();

  const std::vector<double> fresh = function(missing);
  lock.lock();
  for (std::size_t k = 0; k < missing.size(); ++k) {
    if (known.size() == most_values)
      known.clear();
    known[missing[k]] = values[numbers[k]] = fresh[k];
  }
  return values;
}

} // namespace ibim::internal
