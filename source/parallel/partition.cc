#include "parallel/partition.h"

namespace ibim::internal {

Partition::Partition(const Communicator &comm, std::vector<Load> loads)
    : comm(comm), planes(comm.size()) {
  divide(loads.data(), loads.data() + loads.size(), 0, comm.size());
}

void Partition::divide(Load *const begin, Load *const end, const unsigned int first_rank,
                       const unsigned int end_rank) {
  if (end_rank - first_rank < 2 || begin == end)
    return;
  Box bounds;
  double work = 0;
  std::for_each(begin, end, [&](const Load &load) {
    bounds.include(load.point);
    work += load.work;
  });
  const unsigned int axis = bounds.longest_axis();
  std::sort(begin, end,
            [&](const Load &a, const Load &b) { return a.point[axis] < b.point[axis]; });

  const unsigned int middle_rank = (first_rank + end_rank) / 2;
  double share = work * (middle_rank - first_rank) / (end_rank - first_rank);
  Load *middle = begin;
  while (middle + 1 != end && share > middle->work / 2)
    share -= middle++->work;
  const Load *const before = middle == begin ? middle : middle - 1;
  planes[middle_rank] = {axis, (before->point[axis] + middle->point[axis]) / 2};
  divide(begin, middle, first_rank, middle_rank);
  divide(middle, end, middle_rank, end_rank);
}

unsigned int Partition::owner(const Vec3 &point) const {
  unsigned int first_rank = 0;
  for (unsigned int end_rank = comm.size(); end_rank - first_rank > 1;) {
    const unsigned int middle_rank = (first_rank + end_rank) / 2;
    const Plane &plane = planes[middle_rank];
    (point[plane.axis] < plane.position ? end_rank : first_rank) = middle_rank;
  }
  return first_rank;
}

} // namespace ibim::internal
