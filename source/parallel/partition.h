#pragma once

#include "parallel/communicator.h"

namespace ibim::internal {

/// A division of all space into one box for each rank of a communicator, by recursive bisection.
class Partition {
public:
  /// A place, and the work to be expected around it.
  struct Load {
    Vec3 point;
    double work;
  };

  /// For a single rank.
  Partition() = default;

  /// The loads are the same on each rank.
  Partition(const Communicator &comm, std::vector<Load> loads);

  unsigned int owner(const Vec3 &point) const;

  bool owns(const Vec3 &point) const { return comm.is_alone() || owner(point) == comm.rank(); }

  /// True if some point of `box` is this rank's, and seldom else. Lower corners have lower ranks.
  bool may_own_some_of(const Box &box) const {
    return comm.is_alone() || (owner(box.lower) <= comm.rank() && comm.rank() <= owner(box.upper));
  }

  Communicator comm;

private:
  /// The plane between the ranks before some rank and those from it on.
  struct Plane {
    unsigned int axis = 0;
    double position = 0;
  };

  void divide(Load *begin, Load *end, unsigned int first_rank, unsigned int end_rank);

  std::vector<Plane> planes;
};

} // namespace ibim::internal
