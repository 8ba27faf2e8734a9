#include "quadrature/sparse_grid.h"

#include <ibim/base/exceptions.h>

namespace ibim::internal {

SparseGrid::SparseGrid(const unsigned int dim, const Vec3 &origin, const double spacing)
    : dim(dim), block_bits(side_bits * dim), origin(origin), spacing(spacing) {}

SparseGrid::Index SparseGrid::nearest(const Vec3 &point) const {
  Index index{};
  for (unsigned int axis = 0; axis < dim; ++axis)
    index[axis] = std::llround((point[axis] - origin[axis]) / spacing);
  return index;
}

std::pair<SparseGrid::Index, SparseGrid::Cell> SparseGrid::split(const Index &index) {
  Index block_index{};
  Cell local = 0;
  for (unsigned int axis = 0; axis < 3; ++axis) {
    block_index[axis] = index[axis] >> side_bits;
    local |= static_cast<Cell>(index[axis] & last) << side_bits * axis;
  }
  return {block_index, local};
}

SparseGrid::Cell SparseGrid::insert(const Index &index) {
  const auto [block_index, local] = split(index);
  return first_cell(block_index) + local;
}

std::uint32_t SparseGrid::look_up(const Index &index) const {
  const auto [block_index, local] = split(index);
  const auto found = first_cells.find(block_index);
  return found == first_cells.end() ? none : entries[found->second + local];
}

Vec3 SparseGrid::corner_of(const Index &block_index) const {
  // Fused, so that a shape far from the grid's origin gets nodes to its own rounding.
  Vec3 corner{};
  for (unsigned int axis = 0; axis < dim; ++axis)
    corner[axis] =
        std::fma(static_cast<double>(block_index[axis] * (last + 1)), spacing, origin[axis]);
  return corner;
}

Vec3 SparseGrid::position(const Index &index) const {
  const auto [block_index, local] = split(index);
  return position(corner_of(block_index), local);
}

SparseGrid::Cell SparseGrid::first_cell(const Index &block_index) {
  const auto [entry, is_new] = first_cells.try_emplace(block_index, entries.size());
  if (is_new) {
    if (entries.size() >= none - (1U << block_bits))
      throw ResourceLimit("A grid has more than 4e9 nodes. Ask for a coarser result.");
    blocks.emplace_back(Block{block_index, corner_of(block_index), {}}).neighbors.fill(none);
    entries.resize(entries.size() + (1U << block_bits), none);
  }
  return entry->second;
}

SparseGrid::Cell SparseGrid::link(const std::size_t block, const unsigned int axis,
                                  const bool forward) {
  Index index = blocks[block].index;
  index[axis] += forward ? 1 : -1;
  const Cell first = first_cell(index);
  return blocks[block].neighbors[2 * axis + (forward ? 1 : 0)] = first;
}

} // namespace ibim::internal
