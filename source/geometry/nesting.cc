#include "geometry/nesting.h"

#include "base/bounds_tree.h"

namespace ibim::internal {

void Shell::include(const Vec3 &point, const Vec3 &area) {
  bounds.include(point);
  points.push_back(point);
  areas.push_back(area);
}

Nesting find_nesting(const std::vector<Shell> &shells,
                     const std::function<bool(std::size_t, const Vec3 &)> &encloses) {
  std::vector<Box> boxes(shells.size());
  std::transform(shells.begin(), shells.end(), boxes.begin(), std::mem_fn(&Shell::bounds));
  const BoundsTree tree(boxes);

  Nesting nesting;
  for (const Shell &shell : shells) {
    double flux = 0;
    for (std::size_t i = 0; i < shell.points.size(); ++i)
      flux += dot(shell.points[i] - shell.bounds.center(), shell.areas[i]);

    const std::size_t n_probes = std::min<std::size_t>(shell.points.size(), 15);
    std::array<std::size_t, 2> votes{};
    for (std::size_t k = 0; k < n_probes; ++k) {
      const Vec3 &point = shell.points[k * shell.points.size() / n_probes];
      std::size_t depth = 0;
      tree.for_each_near(point, 0, [&](const std::uint32_t other, double /*distance_square*/) {
        depth +=
            &shells[other] != &shell && shells[other].is_closed && encloses(other, point) ? 1 : 0;
      });
      if (++votes[depth % 2] == 1 && k > 0)
        nesting.crossing = point;
    }
    nesting.is_reversed.push_back((flux < 0) != (votes[1] > votes[0]));
  }
  return nesting;
}

} // namespace ibim::internal
