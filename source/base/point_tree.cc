#include "base/point_tree.h"

#include "base/interrupts.h"

#include <nanoflann.hpp>

namespace ibim::internal {

struct PointTree::Index {
  static constexpr std::size_t points_per_leaf = 16; // As many as a first search asks for.

  explicit Index(const std::vector<Vec3> &points)
      : points(points), tree(3, *this, {points_per_leaf}) {}

  std::size_t kdtree_get_point_count() const { return points.size(); }
  double kdtree_get_pt(const std::size_t i, const std::size_t axis) const {
    return points[i][axis];
  }
  template <typename Bounds>
  bool kdtree_get_bbox(Bounds & /*bounds*/) const {
    return false;
  }

  const std::vector<Vec3> &points;
  nanoflann::KDTreeSingleIndexAdaptor<nanoflann::L2_Simple_Adaptor<double, Index>, Index, 3> tree;
};

PointTree::PointTree(const std::vector<Vec3> &points)
    : points(points), index(std::make_shared<Index>(points)) {}

std::vector<PointTree::Neighbor> PointTree::nearest(const Vec3 &center, std::size_t n) const {
  // nanoflann's own search for n takes a time of n^2, so it only gives the first radius to try.
  constexpr std::size_t few = 16;
  n = std::min(n, points.size());
  std::array<std::uint32_t, few> numbers{};
  std::array<double, few> squares{};
  std::vector<Neighbor> found(
      index->tree.knnSearch(center.data(), std::min(n, few), numbers.data(), squares.data()));
  for (std::size_t k = 0; k < found.size(); ++k)
    found[k] = {numbers[k], squares[k]};
  // On a surface the count grows as the square of the radius. The margin mostly saves a search.
  constexpr double margin = 1.1;
  for (double radius = std::max(std::sqrt(found.back().distance_square), near_zero);
       found.size() < n;) {
    radius *= margin * std::sqrt(static_cast<double>(n) / found.size());
    found = within(center, radius);
  }
  std::sort(found.begin(), found.end(), [](const Neighbor &a, const Neighbor &b) {
    return a.distance_square < b.distance_square;
  });
  found.resize(n);
  return found;
}

std::vector<PointTree::Neighbor> PointTree::within(const Vec3 &center, const double radius) const {
  InterruptWatch::poll();
  /// As nanoflann wants a set of results.
  struct Collector {
    bool addPoint(const double square, const std::uint32_t number) {
      found.push_back({number, square});
      return true;
    }
    double worstDist() const { return radius_square; }
    static bool full() { return true; }

    double radius_square;
    std::vector<Neighbor> found;
  } collector{radius * radius, {}};
  index->tree.findNeighbors(collector, center.data(), {});
  return std::move(collector.found);
}

} // namespace ibim::internal
