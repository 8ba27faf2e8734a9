#include "potentials/layer_matrix.h"

#include "base/machine.h"
#include "potentials/boundary_sums.h"

namespace ibim::internal {
namespace {

/// The entries of S and of D in one row, before the defect is subtracted.
struct Row {
  Row(const Boundary &boundary, const std::size_t node)
      : boundary(boundary), target(boundary.points[node]), single_layer(boundary.size()),
        double_layer(boundary.size()) {
    for (const Boundary::Grid &grid : boundary.grids) {
      const double range = grid.kernel.range(epsilon);
      for (std::size_t j = grid.begin; j < grid.end; ++j) {
        const double r_square = norm_square(target - boundary.points[j]);
        add(j, r_square < range * range ? grid.kernel(r_square)
                                        : laplace_kernel(boundary.dim(), r_square));
      }
    }
  }

  void add(const std::size_t j, const Radial &g, const double jump = 0) {
    single_layer[j] += boundary.rule->weights[j] * g.value;
    double_layer[j] += boundary.rule->weights[j] *
                       (g.slope * dot(target - boundary.points[j], boundary.normals[j]) + jump);
  }

  void add(TileSearch &search, const NearInteraction &interaction) {
    const NodeTiles &tiles = search.halo.tiles(interaction.grid);
    const Boundary::Grid &grid = boundary.grids[interaction.grid];
    const double delta = grid.kernel.delta;
    const NearCorrection correction =
        grid.kernel.correction(std::abs(interaction.distance) / delta)[0];
    const GaussianPolynomial slope = correction.kernel.slope();
    const double unit = boundary.dim() == 2 ? 1 : 1 / delta;
    for (const NodeTiles::Hit &hit : interaction.find_tiles(search, target, grid.reach))
      for (std::size_t k = 0; k < Tile::size; ++k)
        if (tiles.tiles[hit.tile].weights[k] != 0) {
          const std::uint32_t j = tiles.tiles[hit.tile].nodes[k];
          const double q = norm_square(target - boundary.points[j]) / (delta * delta);
          add(j, {unit * correction.kernel(q), unit * slope(q) / (delta * delta), 0},
              std::copysign(unit / delta, interaction.distance) * correction.jump(q));
        }
  }

  const Boundary &boundary;
  const Vec3 target;
  std::vector<double> single_layer;
  std::vector<double> double_layer;
};

} // namespace

dealii::FullMatrix<double> layer_matrix(const Boundary &boundary, const double single_layer,
                                        const double double_layer) {
  const std::size_t n = boundary.size();
  std::vector<std::vector<NearInteraction>> interactions(n);
  const Halo halo(boundary, boundary.points, 0);
  for (const std::vector<NearInteraction> &batch : interactions_between_sheets(halo))
    for (const NearInteraction &interaction : batch)
      interactions[interaction.target].push_back(interaction);
  dealii::FullMatrix<double> matrix(n, n);
  parallel_for(n, 16, [&](const std::size_t begin, const std::size_t end) {
    TileSearch search(halo);
    for (std::size_t i = begin; i < end; ++i) {
      Row row(boundary, i);
      for (const NearInteraction &interaction : interactions[i])
        row.add(search, interaction);
      double of_one = 0;
      for (std::size_t j = 0; j < n; ++j) {
        matrix(i, j) = single_layer * row.single_layer[j] + double_layer * row.double_layer[j];
        of_one += row.double_layer[j];
      }
      matrix(i, i) -= double_layer * gauss_residual(boundary, of_one);
    }
  });
  return matrix;
}

} // namespace ibim::internal
