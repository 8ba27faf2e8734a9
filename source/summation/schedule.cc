#include "summation/schedule.h"

namespace ibim::internal {

Schedule::Schedule(const TreeLevel &level) : slots(level.sources.boxes.size(), -1) {
  const std::vector<LatticeBox> &targets = level.targets.boxes;
  std::vector<std::size_t> last_use(slots.size());
  for (std::size_t i = 0; i < targets.size(); ++i)
    for (const std::uint32_t source : targets[i].links)
      last_use[source] = i;
  std::vector<int> free;
  for (std::size_t first = 0; first < targets.size(); first += batch) {
    const std::size_t end = std::min(first + batch, targets.size());
    std::vector<std::uint32_t> &due = sources_by_batch.emplace_back();
    for (std::size_t i = first; i < end; ++i)
      for (const std::uint32_t source : targets[i].links)
        if (slots[source] < 0) {
          if (free.empty())
            free.push_back(static_cast<int>(n_slots++));
          slots[source] = free.back();
          free.pop_back();
          due.push_back(source);
        }
    for (std::size_t i = first; i < end; ++i)
      for (const std::uint32_t source : targets[i].links)
        if (last_use[source] == i)
          free.push_back(slots[source]);
  }
}

} // namespace ibim::internal
