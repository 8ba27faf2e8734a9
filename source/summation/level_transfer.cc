#include "summation/level_transfer.h"

#include "summation/work_space.h"

namespace ibim::internal {
namespace {

template <typename Number>
Matrix<const Number> transposed(const Matrix<const Number> &matrix) {
  return {matrix.entries, matrix.column_stride, matrix.row_stride};
}

} // namespace

template <typename Number>
LevelTransfer<Number>::LevelTransfer(const Splitting &splitting)
    : dim(splitting.kernel.dim), n_fine(splitting.box_steps + splitting.window.width),
      n_coarse(splitting.box_steps / 2 + splitting.window.width),
      by_fine(n_fine * padded<Number>(n_coarse)),
      by_coarse(n_coarse * n_fine + Lattice<Number>::overrun) {
  const std::vector<double> filter = splitting.window.two_scale_filter();
  // In 3D a level's unit of potential is one over its step.
  const double ratio = dim == 3 ? std::cbrt(0.5) : 1;
  for (std::size_t i = 0; i < n_fine; ++i) {
    std::vector<double> weights(n_coarse);
    double sum = 0;
    for (std::size_t j = 0; j < n_coarse; ++j) {
      const std::size_t fine = 2 * i + splitting.window.width;
      const std::size_t half_steps = std::max(4 * j, fine) - std::min(4 * j, fine);
      sum += weights[j] = half_steps < filter.size() ? filter[half_steps] : 0;
    }
    // Scaled to keep the total charge, and a constant potential, exactly.
    for (std::size_t j = 0; j < n_coarse; ++j) {
      by_fine[i * padded<Number>(n_coarse) + j] = weights[j] / sum;
      by_coarse[j * n_fine + i] = ratio * weights[j] / sum;
    }
  }
}

template <typename Number>
void LevelTransfer<Number>::add_to_parent(const LatticeBox &child, const Lattice<Number> &sources,
                                          const Lattice<Number> &parent) const {
  const Matrix<const Number> whole{by_fine.data(), padded<Number>(n_coarse)};
  add({whole.from(child.lower[0], 0), whole.from(child.lower[1], 0), whole.from(child.lower[2], 0)},
      sources, parent);
}

template <typename Number>
void LevelTransfer<Number>::add_to_child(const Lattice<Number> &parent, const LatticeBox &child,
                                         const Lattice<Number> &potential) const {
  const Matrix<const Number> whole{by_coarse.data(), n_fine};
  add({whole.from(0, child.lower[0]), whole.from(0, child.lower[1]), whole.from(0, child.lower[2])},
      parent, potential);
}

template <typename Number>
void LevelTransfer<Number>::add(const std::array<Matrix<const Number>, 3> &matrices,
                                const Lattice<Number> &from, const Lattice<Number> &to) const {
  const auto [nx, ny, nz] = to.size;
  const std::size_t row = padded<Number>(nx);
  Number *const by_x = work_space<Number>(0, (from.size[1] + from.size[2] * ny) * row);
  Number *const by_y = by_x + from.size[1] * row;
  for (std::size_t z = 0; z < from.size[2]; ++z) {
    compute(Product<Number>{from.size[1],
                            nx,
                            from.size[0],
                            {from.values + z * from.plane_stride, from.row_stride},
                            matrices[0],
                            {by_x, row}});
    const Matrix<Number> result = dim == 3 ? Matrix<Number>{by_y + z * ny * row, row}
                                           : Matrix<Number>{to.values, to.row_stride};
    compute(Product<Number>{
        ny, nx, from.size[1], transposed(matrices[1]), {by_x, row}, result, dim == 2});
  }
  for (std::size_t y = 0; y < ny && dim == 3; ++y)
    compute(Product<Number>{nz,
                            nx,
                            from.size[2],
                            transposed(matrices[2]),
                            {by_y + y * row, ny * row},
                            {to.values + y * to.row_stride, to.plane_stride},
                            true});
}

template class LevelTransfer<float>;
template class LevelTransfer<double>;

} // namespace ibim::internal
