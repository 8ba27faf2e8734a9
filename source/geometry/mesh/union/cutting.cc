#include "geometry/mesh/union/cutting.h"

namespace ibim::internal {
namespace {

/// A side of another facet lies on this one if it is within so many tolerances. That is over one,
/// so that it surely holds for a side which it shares with a coincident facet.
constexpr double lying_height = 1.5;

/// So many cuts are tried for the one that parts the others best.
constexpr std::size_t n_tried_cuts = 5;

/// Asking whether to skip a part costs as much as one piece, and with so many cuts may save
/// several.
constexpr std::size_t least_cuts_to_skip = 3;

} // namespace

FacetCutter::FacetCutter(const Facet &facet, const double tolerance)
    : facet(facet), prism(facet), tolerance(tolerance) {}

void FacetCutter::add_cuts_by(const Facet &other, const unsigned int shell) {
  const ConvexPolygon part = prism.part_of({other.data(), 3}, 2 * tolerance);
  ConvexPolygon crossings;
  bool lies_flat = true;
  for (std::size_t k = 0; k < part.size(); ++k) {
    const Vec3 &a = part[k];
    const Vec3 &b = part[(k + 1) % part.size()];
    const double before = prism.plane.excess(a);
    const double after = prism.plane.excess(b);
    if (std::max(std::abs(before), std::abs(after)) <= lying_height * tolerance)
      add_cut(a, b, shell);
    if ((before < 0) != (after < 0))
      crossings.push_back(a + (before / (before - after)) * (b - a));
    lies_flat = lies_flat && std::abs(before) <= tolerance / 2;
  }
  if (crossings.size() >= 2 && !lies_flat)
    add_cut(crossings[0], crossings[1], shell);
}

void FacetCutter::add_cut(const Vec3 &from, const Vec3 &to, const unsigned int shell) {
  const Vec3 across = cross(to - from, prism.plane.normal);
  if (!(norm(across) > tolerance / 4))
    return;
  // One that only reaches the facet's border need not go on across it.
  const double margin = std::min(tolerance, facet.width() / 8);
  Cut cut{prism.part_of(ConvexPolygon{from, to}, -margin), wall_through(from, across), shell};
  if (cut.ends.size() == 2 && divides(cut.wall, {facet.begin(), facet.end()}))
    cuts.push_back(std::move(cut));
}

bool FacetCutter::divides(const Wall &wall, const ConvexPolygon &piece) const {
  const auto [least, greatest] = excess_range(piece, wall);
  return least < -tolerance && greatest > tolerance;
}

/// The wall that leaves the fewest cuts on its fuller side. The cuts of a convex curve are all on
/// one side of each other, so walls through the median of their ends are tried too.
Wall FacetCutter::best_wall(const ConvexPolygon &piece, const std::vector<Cut> &within) const {
  std::vector<Wall> walls;
  for (std::size_t k = 0, n = std::min(n_tried_cuts, within.size()); k < n; ++k)
    walls.push_back(within[(2 * k + 1) * within.size() / (2 * n)].wall);
  if (within.size() > n_tried_cuts)
    for (const Vec3 &direction : tangents_of(prism.plane.normal)) {
      std::vector<double> offsets(within.size());
      for (std::size_t k = 0; k < within.size(); ++k)
        offsets[k] = dot(within[k].ends[0], direction);
      std::nth_element(offsets.begin(), offsets.begin() + offsets.size() / 2, offsets.end());
      if (const Wall wall{direction, offsets[offsets.size() / 2]}; divides(wall, piece))
        walls.push_back(wall);
    }

  std::vector<double> costs;
  for (const Wall &wall : walls) {
    std::size_t n_before = 0;
    std::size_t n_beyond = 0;
    for (const Cut &cut : within) {
      const auto [least, greatest] = excess_range(cut.ends, wall);
      n_before += least < -tolerance ? 1 : 0;
      n_beyond += greatest > tolerance ? 1 : 0;
    }
    // The sum counts twice the cuts that it divides. A cut's own wall always leaves fewer.
    const std::size_t most = std::max(n_before, n_beyond);
    costs.push_back(most < within.size() ? static_cast<double>(most + n_before + n_beyond)
                                         : infinity);
  }
  return walls[std::min_element(costs.begin(), costs.end()) - costs.begin()];
}

std::vector<FacetCutter::Cut> FacetCutter::cuts_before(const Wall &wall, const ConvexPolygon &piece,
                                                       const std::vector<Cut> &within) const {
  std::vector<Cut> before;
  for (const Cut &cut : within)
    if (excess_range(cut.ends, wall).first < -tolerance && divides(cut.wall, piece))
      before.push_back({clipped(cut.ends, wall), cut.wall, cut.shell});
  return before;
}

/// A corner that is within rounding of the wall counts as on it, so that no tiny side arises.
ConvexPolygon FacetCutter::part_before(const Wall &wall, const ConvexPolygon &piece) const {
  const auto excess = [&](const Vec3 &point) {
    return std::abs(wall.excess(point)) <= tolerance / 4 ? 0 : wall.excess(point);
  };
  ConvexPolygon part;
  for (std::size_t k = 0; k < piece.size(); ++k) {
    const Vec3 &a = piece[k];
    const Vec3 &b = piece[(k + 1) % piece.size()];
    if (excess(a) <= 0)
      part.push_back(a);
    if (excess(a) * excess(b) < 0)
      part.push_back(a + (excess(a) / (excess(a) - excess(b))) * (b - a));
  }
  return part;
}

std::vector<unsigned int> FacetCutter::shells_of(const std::vector<Cut> &within) {
  std::vector<unsigned int> shells(within.size());
  std::transform(within.begin(), within.end(), shells.begin(),
                 [](const Cut &cut) { return cut.shell; });
  std::sort(shells.begin(), shells.end());
  shells.erase(std::unique(shells.begin(), shells.end()), shells.end());
  return shells;
}

void FacetCutter::for_each_piece(const Filter &skips,
                                 const std::function<void(const ConvexPolygon &)> &visit) const {
  std::vector<std::pair<ConvexPolygon, std::vector<Cut>>> pending{
      {{facet.begin(), facet.end()}, cuts}};
  while (!pending.empty()) {
    auto [piece, within] = std::move(pending.back());
    pending.pop_back();
    if (within.empty()) {
      visit(piece);
      continue;
    }
    if (within.size() >= least_cuts_to_skip && skips(piece, shells_of(within)))
      continue;
    const Wall best = best_wall(piece, within);
    for (const Wall &wall : {best, Wall{-1 * best.normal, -best.offset}}) {
      ConvexPolygon part = part_before(wall, piece);
      std::vector<Cut> left = cuts_before(wall, part, within);
      pending.emplace_back(std::move(part), std::move(left));
    }
  }
}

} // namespace ibim::internal
