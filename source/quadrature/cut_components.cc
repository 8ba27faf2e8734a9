#include "quadrature/cut_components.h"

#include "parallel/route.h"
#include "quadrature/tuning.h"

#include <map>
#include <numeric>

namespace ibim::internal {
namespace {

/// Calls `visit` on a bin and on those that touch it.
template <typename Visitor>
void for_each_near(SparseGrid &bins, const SparseGrid::Cell center, const unsigned int spacedim,
                   const Visitor &visit) {
  for_each_touching(bins.nearest(bins.position(center)), spacedim,
                    [&](const GridIndex &index) { visit(bins.insert(index)); });
}

/// A node with `is_kept`, and the piece that its own rank has put it in.
struct Border {
  Vec3 point;
  unsigned int component;
  unsigned int rank;
  unsigned int own_component;
};

/// The nodes of other ranks that may be in bins next to this rank's.
std::vector<Border> borders_of_others(const Communicator &comm, const std::vector<Border> &own,
                                      const double reach) {
  Box bounds;
  for (const Border &node : own)
    bounds.include(node.point);
  std::vector<Box> boxes = comm.gather<Box>({&bounds, 1});
  boxes[comm.rank()] = Box();
  std::vector<Route::Parcel> parcels;
  add_parcels_near(
      boxes, reach, 0, own.size(), [&](const std::size_t i) { return own[i].point; }, parcels);
  return Route(comm, parcels).send(own);
}

} // namespace

unsigned int number_components(TubeNodes &nodes, const std::vector<bool> &is_kept,
                               const unsigned int spacedim, const double spacing,
                               const Communicator &comm) {
  SparseGrid bins(spacedim, nodes.bounds.lower, tuning::cuts::bin_size * spacing);
  constexpr std::uint32_t kept = SparseGrid::none - 1;
  constexpr std::uint32_t dropped = SparseGrid::none - 2;
  std::vector<SparseGrid::Cell> cells;
  for (std::size_t i = 0; i < nodes.projections.size(); ++i) {
    cells.push_back(bins.insert(bins.nearest(nodes.projections[i].point)));
    bins[cells[i]] = is_kept[i] || bins[cells[i]] == kept ? kept : dropped;
  }

  std::vector<SparseGrid::Cell> reached;
  const auto flood = [&](std::size_t next, const std::uint32_t into) {
    for (; next < reached.size(); ++next)
      for_each_near(bins, reached[next], spacedim, [&](const SparseGrid::Cell cell) {
        if (bins[cell] == into) {
          bins[cell] = bins[reached[next]];
          reached.push_back(cell);
        }
      });
  };
  std::uint32_t n_clusters = 0;
  for (const SparseGrid::Cell cell : cells)
    if (bins[cell] == kept) {
      bins[cell] = n_clusters++;
      reached.push_back(cell);
      flood(reached.size() - 1, kept);
    }

  // Components that pass through one bin stay apart.
  TubeComponents left;
  std::map<std::pair<unsigned int, std::uint32_t>, unsigned int> numbers;
  std::vector<Border> borders;
  for (std::size_t i = 0; i < cells.size(); ++i)
    if (is_kept[i]) {
      const auto [entry, is_new] = numbers.try_emplace({nodes.components[i], bins[cells[i]]});
      entry->second = is_new ? left.add() : entry->second;
      ++left[entry->second].n_nodes;
      if (!comm.is_alone())
        borders.push_back(
            {nodes.projections[i].point, nodes.components[i], comm.rank(), entry->second});
    }
  if (!comm.is_alone())
    for (const Border &other : borders_of_others(
             comm, borders, tuning::cuts::reach_in_bins * tuning::cuts::bin_size * spacing))
      for_each_near(bins, bins.insert(bins.nearest(other.point)), spacedim, [&](const auto cell) {
        if (const auto found = numbers.find({other.component, bins[cell]}); found != numbers.end())
          left.bridges.push_back({found->second, other.rank, other.own_component});
      });

  std::vector<unsigned int> places(numbers.size());
  std::iota(places.begin(), places.end(), 0);
  const std::size_t n_left = std::move(left).finish(comm, places).size();
  flood(0, dropped);
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const auto found = numbers.find({nodes.components[i], bins[cells[i]]});
    nodes.components[i] = found == numbers.end() ? 0 : places[found->second];
  }
  return n_left;
}

} // namespace ibim::internal
