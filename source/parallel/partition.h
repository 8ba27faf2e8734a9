#pragma once

#include "parallel/team.h"

namespace ibim::internal {

/// A division of all space into one box for each rank of a team, by recursive bisection.
class Partition {
public:
  /// A place, and the work to be expected around it.
  struct Load {
    Vec3 point;
    double work;
  };

  /// For a team of one.
  Partition() = default;

  /// The loads are the same on each rank.
  Partition(const Team &team, std::vector<Load> loads);

  unsigned int owner(const Vec3 &point) const;

  bool owns(const Vec3 &point) const { return team.is_alone() || owner(point) == team.rank(); }

  Team team;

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
