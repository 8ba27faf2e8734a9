#pragma once

#include "base/vec3.h"

#include <cstdint>
#include <memory>
#include <vector>

namespace ibim::internal {

/// nanoflann's k-d tree over some points, which must outlive it.
class PointTree {
public:
  explicit PointTree(const std::vector<Vec3> &points);

  struct Neighbor {
    std::uint32_t number;
    double distance_square;
  };

  /// The `n` points nearest to `center`, or all if there are fewer, in order of their distance.
  std::vector<Neighbor> nearest(const Vec3 &center, std::size_t n) const;

  /// In no order.
  std::vector<Neighbor> within(const Vec3 &center, double radius) const;

  const std::vector<Vec3> &points;

private:
  struct Index;
  std::shared_ptr<const Index> index;
};

} // namespace ibim::internal
