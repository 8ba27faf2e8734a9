#include "geometry/faces/footprint.h"

#include "base/machine.h"
#include "geometry/formula/interval_search.h"

#include <map>

namespace ibim::internal {
namespace {

/// Cells are halved until those that may hold a face span more than so many of them. Their hull is
/// then not much too large.
constexpr double cells_across_footprint = 4.5;

/// Towards a tip, cells stop at this share of the face, on a curve and on a surface, or at this
/// many roundings of a coordinate.
constexpr std::array<double, 2> least_cell_share{1e-13, 1e-7};
constexpr double least_cell_in_roundings = 1e4;

/// With more cells than this in which leaves may meet, panels are the quicker way to tell whether
/// they do.
constexpr std::size_t most_cells_for_proof = 200;
constexpr std::size_t cells_for_proof_per_leaf = 10;

constexpr std::size_t solid_cells_per_task = 32;

/// A box that the solid's boundary may pass.
struct SolidCell {
  Box box;
  Face face;                        ///< Whose leaf is none.
  std::vector<unsigned int> active; ///< The leaves of the solid that may change sign in it.
};

/// Larger than the domain by odd shares, so that no face lies in a wall between cells.
SolidCell root_cell(const SplitFormula &solid, const Boolean &kept, const Domain &domain) {
  constexpr Vec3 below{{0.0137, 0.0219, 0.0173}};
  constexpr Vec3 above{{0.0311, 0.0101, 0.0267}};
  Box box = domain.bounds;
  for (unsigned int axis = 0; axis < domain.dim; ++axis) {
    box.lower[axis] -= below[axis] * domain.bounds.extent()[axis];
    box.upper[axis] += above[axis] * domain.bounds.extent()[axis];
  }
  return {box,
          {static_cast<unsigned int>(solid.leaves.size()), solid.set, kept},
          solid.set.variables()};
}

/// Those parts of the cells that the boundary may pass, in the domain and where it is kept.
std::vector<SolidCell> next_level(const std::vector<SolidCell> &cells, const SplitFormula &solid,
                                  const Domain &domain) {
  std::vector<SolidCell> parts;
  std::vector<const SolidCell *> parents;
  for (const SolidCell &cell : cells) {
    std::vector<Box> boxes;
    split_cell(cell.box, cell.box.longest_side(), boxes);
    for (const Box &box : boxes)
      if (box.distance_square(domain.bounds) == 0) {
        parts.push_back({box, {}, {}});
        parents.push_back(&cell);
      }
  }
  parallel_for(parts.size(), solid_cells_per_task,
               [&](const std::size_t begin, const std::size_t end) {
                 for (std::size_t i = begin; i < end; ++i)
                   if (parts[i].face = narrowed_down(solid.leaves, parents[i]->face, parts[i].box);
                       parts[i].face.kept.value() != false)
                     parts[i].active = parts[i].face.solid.variables();
               });
  parts.erase(std::remove_if(parts.begin(), parts.end(),
                             [](const SolidCell &cell) { return cell.active.empty(); }),
              parts.end());
  return parts;
}

bool is_tiny(const SolidCell &cell, const Domain &domain) {
  return cell.box.longest_side() <= least_cell(2, domain.bounds.longest_side(), cell.box);
}

/// The leaves that share cells with one, and in how many.
std::vector<Adjacent> adjacent_to(const unsigned int leaf, const SplitFormula &solid,
                                  const std::vector<const SolidCell *> &cells) {
  std::map<unsigned int, double> counts;
  for (const SolidCell *cell : cells)
    for (const std::vector<unsigned int> &others : {cell->active, cell->face.kept.variables()})
      for (const unsigned int k : others)
        ++counts[k];
  std::vector<Adjacent> adjacent;
  for (const auto &[k, count] : counts)
    if (k != leaf)
      adjacent.push_back({solid.leaves[k].field.get(), count});
  return adjacent;
}

} // namespace

double least_cell(const unsigned int spacedim, const double face_size, const Box &cell) {
  return std::max(least_cell_share[spacedim - 2] * face_size,
                  least_cell_in_roundings * epsilon * cell.magnitude());
}

std::vector<Footprint> find_footprints(const SplitFormula &solid, const Boolean &kept,
                                       const Domain &domain) {
  std::vector<bool> is_done;
  for (const SplitFormula::Leaf &leaf : solid.leaves)
    is_done.push_back(leaf.is_switch);
  std::vector<Footprint> footprints;
  for (std::vector<SolidCell> cells{root_cell(solid, kept, domain)}; !cells.empty();) {
    cells = next_level(cells, solid, domain);
    std::map<unsigned int, std::vector<const SolidCell *>> by_leaf;
    for (const SolidCell &cell : cells)
      for (const unsigned int k : cell.active)
        if (!is_done[k])
          by_leaf[k].push_back(&cell);
    for (const auto &[leaf, own] : by_leaf) {
      Box bounds;
      for (const SolidCell *cell : own)
        bounds.include(cell->box);
      is_done[leaf] = bounds.longest_side() > cells_across_footprint * own[0]->box.longest_side() ||
                      is_tiny(*own[0], domain);
      if (is_done[leaf])
        footprints.push_back({leaf, bounds, adjacent_to(leaf, solid, own)});
    }
    const auto is_settled = [&](const SolidCell &cell) {
      return std::all_of(cell.active.begin(), cell.active.end(),
                         [&](const unsigned int k) { return is_done[k]; });
    };
    cells.erase(std::remove_if(cells.begin(), cells.end(), is_settled), cells.end());
  }
  return footprints;
}

bool may_have_edges(const SplitFormula &solid, const Domain &domain) {
  const std::size_t budget = most_cells_for_proof + cells_for_proof_per_leaf * solid.leaves.size();
  std::vector<SolidCell> cells{root_cell(solid, {}, domain)};
  while (!cells.empty() && cells.size() < budget && !is_tiny(cells[0], domain)) {
    cells = next_level(cells, solid, domain);
    cells.erase(std::remove_if(cells.begin(), cells.end(),
                               [](const SolidCell &cell) { return cell.active.size() < 2; }),
                cells.end());
  }
  return !cells.empty();
}

} // namespace ibim::internal
