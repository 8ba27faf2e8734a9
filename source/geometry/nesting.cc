#include "geometry/nesting.h"

#include "base/bounds_tree.h"

#include <numeric>

namespace ibim::internal {
namespace {

/// So many points of a shell vote on whether it is inside another. Some may lie on that.
constexpr std::size_t n_probes = 15;

} // namespace

Nesting::Nesting(const std::vector<Box> &bounds, const std::vector<double> &volumes,
                 const std::function<bool(unsigned int, unsigned int)> &encloses)
    : parents(bounds.size(), bounds.size()), is_cavity(bounds.size()),
      innermost_first(bounds.size()) {
  const auto is_smaller = [&](const unsigned int a, const unsigned int b) {
    return std::pair(std::abs(volumes[a]), a) < std::pair(std::abs(volumes[b]), b);
  };
  std::iota(innermost_first.begin(), innermost_first.end(), 0);
  std::sort(innermost_first.begin(), innermost_first.end(), is_smaller);

  const BoundsTree tree(bounds);
  for (auto inner = innermost_first.rbegin(); inner != innermost_first.rend(); ++inner) {
    std::vector<unsigned int> larger;
    tree.for_each_overlap(bounds[*inner], [&](const std::uint32_t other) {
      if (is_smaller(*inner, other))
        larger.push_back(other);
    });
    std::sort(larger.begin(), larger.end(), is_smaller);
    const auto parent = std::find_if(larger.begin(), larger.end(), [&](const unsigned int outer) {
      return encloses(outer, *inner);
    });
    if (parent != larger.end()) {
      parents[*inner] = *parent;
      is_cavity[*inner] = !is_cavity[*parent];
    }
  }
}

void Shell::include(const Vec3 &point, const Vec3 &area) {
  bounds.include(point);
  points.push_back(point);
  areas.push_back(area);
}

Orientation find_orientation(const std::vector<Shell> &shells,
                             const std::function<bool(std::size_t, const Vec3 &)> &encloses) {
  std::vector<Box> bounds;
  std::vector<double> fluxes; // Of the position, and so the volumes times the dimension.
  for (const Shell &shell : shells) {
    bounds.push_back(shell.bounds);
    double &flux = fluxes.emplace_back();
    for (std::size_t i = 0; i < shell.points.size(); ++i)
      flux += dot(shell.points[i] - shell.bounds.center(), shell.areas[i]);
  }

  Orientation orientation;
  const Nesting nesting(bounds, fluxes, [&](const unsigned int outer, const unsigned int inner) {
    const std::vector<Vec3> &points = shells[inner].points;
    const std::size_t n = shells[outer].is_closed ? std::min(points.size(), n_probes) : 0;
    std::array<std::size_t, 2> votes{};
    for (std::size_t k = 0; k < n; ++k) {
      const Vec3 &point = points[k * points.size() / n];
      const bool is_in =
          bounds[outer].distance_square({point, point}) == 0 && encloses(outer, point);
      if (++votes[is_in ? 1 : 0] == 1 && k > 0)
        orientation.crossing = point;
    }
    return votes[1] > votes[0];
  });
  for (std::size_t k = 0; k < shells.size(); ++k)
    orientation.is_reversed.push_back((fluxes[k] < 0) != nesting.is_cavity[k]);
  return orientation;
}

} // namespace ibim::internal
