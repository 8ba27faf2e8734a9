#pragma once

#include "base/grid_index.h"
#include "base/vec3.h"

#include <cstdint>
#include <limits>

#include <vector>

namespace ibim::internal {

/// A Cartesian grid without bounds, of which only the blocks that are visited take memory. Each
/// node holds one number, at first `none`.
class SparseGrid {
public:
  using Index = GridIndex;
  /// A node of a block that exists.
  using Cell = std::uint32_t;
  static constexpr std::uint32_t none = std::numeric_limits<std::uint32_t>::max();

  SparseGrid(unsigned int dim, const Vec3 &origin, double spacing);

  Index nearest(const Vec3 &point) const;

  /// The node at `index`, whose block is made if need be.
  Cell insert(const Index &index);

  /// The number at `index`. Makes no block.
  std::uint32_t look_up(const Index &index) const;

  /// The next node along `axis`, whose block is made if need be.
  Cell neighbor(const Cell cell, const unsigned int axis, const bool forward) {
    const unsigned int shift = side_bits * axis;
    if ((cell >> shift & last) != (forward ? last : 0))
      return forward ? cell + (1U << shift) : cell - (1U << shift);
    const Cell first = blocks[cell >> block_bits].neighbors[2 * axis + (forward ? 1 : 0)];
    const Cell local = (cell & ((1U << block_bits) - 1)) ^ (last << shift);
    return (first != none ? first : link(cell >> block_bits, axis, forward)) + local;
  }

  Vec3 position(const Cell cell) const { return position(blocks[cell >> block_bits].corner, cell); }

  /// The same to the last bit, with no block made.
  Vec3 position(const Index &index) const;

  std::uint32_t &operator[](const Cell cell) { return entries[cell]; }

private:
  static constexpr unsigned int side_bits = 3;
  static constexpr unsigned int last = (1U << side_bits) - 1;

  struct Block {
    Index index;
    Vec3 corner;
    std::array<Cell, 6> neighbors; ///< The first cell of each, once it has been asked for.
  };

  Vec3 position(const Vec3 &corner, const Cell cell) const {
    return {{corner[0] + spacing * (cell & last), corner[1] + spacing * (cell >> side_bits & last),
             dim == 3 ? corner[2] + spacing * (cell >> 2 * side_bits & last) : 0}};
  }

  static std::pair<Index, Cell> split(const Index &index);
  Vec3 corner_of(const Index &block_index) const;
  Cell first_cell(const Index &block_index);
  Cell link(std::size_t block, unsigned int axis, bool forward);

  unsigned int dim;
  unsigned int block_bits;
  Vec3 origin;
  double spacing;
  std::vector<Block> blocks;
  GridIndexMap<Cell> first_cells;
  std::vector<std::uint32_t> entries;
};

} // namespace ibim::internal
