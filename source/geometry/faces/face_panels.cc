#include "geometry/faces/face_panels.h"

#include "base/machine.h"
#include "geometry/faces/face_cell.h"
#include "geometry/formula/interval_search.h"

namespace ibim::internal {
namespace {

/// The cells that one round may have, for each leaf and at the least. Along a kink their number
/// doubles with each round, and these take some tenths of a second.
constexpr std::size_t cells_per_leaf = 400;
constexpr std::size_t least_cell_budget = 12'000;

/// A cell with more cuts than this is halved, unless that has stopped helping. The work on it grows
/// with their square.
constexpr std::size_t usual_cuts = 16;
constexpr std::size_t more_cuts_per_round = 4;

/// Towards a tip, cells stop at this share of the domain, where their measure is lost in rounding,
/// or at this many roundings of a coordinate.
constexpr std::array<double, 2> least_cell_share{1e-13, 1e-8};
constexpr double least_cell_in_roundings = 1e5;

/// Larger than the domain by odd shares, so that no face lies in a wall between cells.
Box root_cell(const Domain &domain) {
  constexpr Vec3 below{{0.0137, 0.0219, 0.0173}};
  constexpr Vec3 above{{0.0311, 0.0101, 0.0267}};
  Box box = domain.bounds;
  for (unsigned int axis = 0; axis < domain.dim; ++axis) {
    box.lower[axis] -= below[axis] * domain.bounds.extent()[axis];
    box.upper[axis] += above[axis] * domain.bounds.extent()[axis];
  }
  return box;
}

std::vector<FaceCell> halved(const std::vector<FaceCell> &cells) {
  std::vector<FaceCell> result;
  for (const FaceCell &cell : cells) {
    std::vector<Box> boxes;
    split_cell(cell.box, cell.box.longest_side(), boxes);
    for (const Box &box : boxes)
      result.push_back({cell.leaf, box, cell.solid, cell.kept});
  }
  return result;
}

/// Calls `is_done(i)` on all cells, on several threads, and keeps those for which it is false.
template <typename Work>
void keep_open(std::vector<FaceCell> &cells, const Work &is_done) {
  std::vector<char> done(cells.size());
  parallel_for(cells.size(), 8, [&](const std::size_t begin, const std::size_t end) {
    for (std::size_t i = begin; i < end; ++i)
      done[i] = is_done(i);
  });
  std::vector<FaceCell> open;
  for (std::size_t i = 0; i < cells.size(); ++i)
    if (!done[i])
      open.push_back(std::move(cells[i]));
  cells = std::move(open);
}

std::vector<FaceCell> first_cells(const SplitFormula &solid, const Boolean &kept,
                                  const Domain &domain) {
  std::vector<FaceCell> cells;
  for (const unsigned int leaf : solid.set.variables())
    if (!solid.leaves[leaf].is_switch)
      cells.push_back({leaf, root_cell(domain), solid.set, kept});
  return cells;
}

std::size_t cell_budget(const SplitFormula &solid) {
  return least_cell_budget + cells_per_leaf * solid.leaves.size();
}

double least_cell(const Domain &domain, const Box &cell) {
  return std::max(least_cell_share[domain.dim - 2] * domain.bounds.longest_side(),
                  least_cell_in_roundings * epsilon * cell.magnitude());
}

} // namespace

bool may_have_edges(const SplitFormula &solid, const Domain &domain) {
  // Beyond this, the panels themselves are the quicker way to tell.
  const std::size_t budget = cell_budget(solid) / 8;
  std::vector<FaceCell> cells = first_cells(solid, {}, domain);
  while (!cells.empty() && cells.size() < budget &&
         cells[0].box.longest_side() > least_cell(domain, cells[0].box)) {
    keep_open(cells, [&](const std::size_t i) {
      return !narrow_down(solid.leaves, cells[i]) || cells[i].solid.variables().size() == 1;
    });
    cells = halved(cells);
  }
  return !cells.empty();
}

std::shared_ptr<const PanelList> face_panels(const SplitFormula &solid, const SplitFormula &kept,
                                             const Domain &domain) {
  SplitFormula all = solid;
  std::vector<FaceCell> cells = first_cells(solid, all.adopt(kept), domain);
  PanelList::Parts parts;
  for (std::size_t round = 0; !cells.empty(); ++round, cells = halved(cells)) {
    keep_open(cells, [&](const std::size_t i) {
      return domain.excess(cells[i].box.center()) > norm(cells[i].box.extent()) ||
             !narrow_down(all.leaves, cells[i]);
    });
    if (cells.size() > cell_budget(solid))
      return nullptr;

    std::vector<PanelList::Parts> findings(cells.size());
    keep_open(cells, [&](const std::size_t i) {
      const std::size_t n_cuts = (cells[i].solid & cells[i].kept).variables().size();
      return n_cuts <= usual_cuts + more_cuts_per_round * round &&
             cover(all.leaves, domain, cells[i], findings[i]);
    });
    for (PanelList::Parts &found : findings)
      parts.include(std::move(found));

    const auto tips = std::stable_partition(cells.begin(), cells.end(), [&](const FaceCell &cell) {
      return cell.box.longest_side() > least_cell(domain, cell.box);
    });
    std::for_each(tips, cells.end(),
                  [&](const FaceCell &cell) { parts.holes.push_back(cell.box); });
    cells.erase(tips, cells.end());
  }
  return std::make_shared<PanelList>(std::move(parts), domain);
}

} // namespace ibim::internal
