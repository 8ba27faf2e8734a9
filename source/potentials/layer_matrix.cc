#include "potentials/layer_matrix.h"

#include "near_field/near_field.h"
#include "near_field/node_sheets.h"
#include "potentials/boundary_sums.h"

namespace ibim::internal {
namespace {

/// The entries that LayerSums apply.
MatrixRow regularized_row(const Boundary &boundary, const KernelPointer &kernel,
                          const Vec3 &target) {
  MatrixRow row{std::vector<double>(boundary.size()), std::vector<double>(boundary.size())};
  for (const Boundary::SourceGrid &grid : boundary.grids) {
    const RegularizedKernel regularized(kernel, grid.regularization);
    const double range = grid.regularization.range(epsilon);
    for (std::size_t j = grid.begin; j < grid.end; ++j) {
      const Vec3 offset = target - boundary.points[j];
      const double r_square = norm_square(offset);
      const Radial g = r_square < range * range ? regularized(r_square) : (*kernel)(r_square);
      row.single_layer[j] = boundary.rule->weights[j] * g.value;
      row.double_layer[j] = boundary.rule->weights[j] * g.slope * dot(offset, boundary.normals[j]);
    }
  }
  return row;
}

/// Calls `take(i, row)` on the parts of each row, before Gauss's residual is subtracted.
void for_each_part(const Boundary &boundary, const KernelPointer &kernel,
                   const std::function<void(std::size_t, const MatrixRow &)> &take) {
  parallel_for(boundary.size(), 1, [&](const std::size_t i, std::size_t /*end*/) {
    take(i, regularized_row(boundary, kernel, boundary.points[i]));
  });
  const Halo halo(boundary, boundary.points, 0);
  NearField{halo, interactions_between_sheets(halo), boundary.points}.for_each_row(kernel, take);
}

} // namespace

dealii::FullMatrix<double> layer_matrix(const Boundary &boundary, const KernelPointer &kernel,
                                        const double single_layer, const double double_layer) {
  const std::size_t n = boundary.size();
  dealii::FullMatrix<double> matrix(n, n);
  std::vector<double> of_one(n);
  const auto add_to_one = [&](const std::size_t i, const MatrixRow &row) {
    of_one[i] += std::accumulate(row.double_layer.begin(), row.double_layer.end(), 0.);
  };
  for_each_part(boundary, kernel, [&](const std::size_t i, const MatrixRow &row) {
    for (std::size_t j = 0; j < n; ++j)
      matrix(i, j) += single_layer * row.single_layer[j] + double_layer * row.double_layer[j];
    if (kernel == kernel->principal_part())
      add_to_one(i, row);
  });
  if (kernel != kernel->principal_part())
    for_each_part(boundary, kernel->principal_part(), add_to_one);
  for (std::size_t i = 0; i < n; ++i)
    matrix(i, i) -= double_layer * gauss_residual(boundary, of_one[i]);
  return matrix;
}

} // namespace ibim::internal
