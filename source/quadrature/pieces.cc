#include "quadrature/pieces.h"

#include <map>

namespace ibim::internal {

unsigned int number_pieces(TubeNodes &nodes, const std::vector<bool> &is_kept,
                           const unsigned int spacedim, const double spacing) {
  // Feet are never more than a cell or so apart, so the bins of this size that hold them touch.
  SparseGrid bins(spacedim, nodes.bounds.lower, 1.5 * spacing);
  constexpr std::uint32_t kept = SparseGrid::none - 1;
  constexpr std::uint32_t dropped = SparseGrid::none - 2;
  std::vector<SparseGrid::Cell> cells;
  for (std::size_t i = 0; i < nodes.feet.size(); ++i) {
    cells.push_back(bins.insert(bins.nearest(nodes.feet[i].point)));
    bins[cells[i]] = is_kept[i] || bins[cells[i]] == kept ? kept : dropped;
  }

  std::vector<SparseGrid::Cell> reached;
  const auto flood = [&](std::size_t next, const std::uint32_t into) {
    for (; next < reached.size(); ++next)
      for (unsigned int k = 0; k < (spacedim == 2 ? 9 : 27); ++k) {
        SparseGrid::Cell cell = reached[next];
        for (unsigned int axis = 0, digits = k; axis < spacedim; ++axis, digits /= 3)
          cell = digits % 3 == 0 ? cell : bins.neighbor(cell, axis, digits % 3 == 1);
        if (bins[cell] == into) {
          bins[cell] = bins[reached[next]];
          reached.push_back(cell);
        }
      }
  };
  std::uint32_t n_clusters = 0;
  for (const SparseGrid::Cell cell : cells)
    if (bins[cell] == kept) {
      bins[cell] = n_clusters++;
      reached.push_back(cell);
      flood(reached.size() - 1, kept);
    }
  flood(0, dropped);

  // Sheets that pass through one bin stay apart.
  std::map<std::pair<unsigned int, std::uint32_t>, unsigned int> numbers;
  for (std::size_t i = 0; i < cells.size(); ++i)
    if (is_kept[i])
      numbers.try_emplace({nodes.sheets[i], bins[cells[i]]}, numbers.size());
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const auto found = numbers.find({nodes.sheets[i], bins[cells[i]]});
    nodes.sheets[i] = found == numbers.end() ? 0 : found->second;
  }
  return numbers.size();
}

} // namespace ibim::internal
