#include "near_field/loaded_tiles.h"

#include "near_field/tuning.h"

namespace ibim::internal {

LoadedTiles::LoadedTiles(const NodeTiles &nodes, const RegularizedKernel &kernel,
                         const Densities &densities, const double exact_reach)
    : tiles(nodes.tiles), delta(kernel.regularization.delta),
      weight_unit(std::pow(delta, kernel.kernel->dim - 1)), exact_reach(exact_reach) {
  const auto gather = [&](const std::vector<double> &values, const double factor) {
    std::vector<Tile::Numbers> result(values.empty() ? 0 : tiles.size());
    for (std::size_t tile = 0; tile < result.size(); ++tile)
      for (std::size_t k = 0; k < Tile::size; ++k) {
        result[tile][k] = factor * values[tiles[tile].nodes[k]];
        density_unit = std::max(density_unit, std::abs(result[tile][k]));
      }
    return result;
  };
  single_layer = gather(densities.single_layer, delta);
  double_layer = gather(densities.double_layer, 1);
  if (density_unit == 0)
    density_unit = 1;

  floats.resize(std::isinf(exact_reach) ? 0 : tiles.size());
  using tuning::tiles::converted_per_task;
  parallel_for(floats.size(), converted_per_task,
               [&](const std::size_t begin, const std::size_t end) {
                 const auto convert = [](const Tile::Numbers &from, const double origin,
                                         const double unit, FloatTile::Numbers &to) {
                   std::transform(from.begin(), from.end(), to.begin(),
                                  [origin, factor = 1 / unit](const double x) {
                                    return static_cast<float>((x - origin) * factor);
                                  });
                 };
                 for (std::size_t number = begin; number < end; ++number) {
                   const Tile &tile = tiles[number];
                   FloatTile &copy = floats[number];
                   copy.origin = nodes.summaries[number].bounds.center();
                   for (unsigned int axis = 0; axis < 3; ++axis) {
                     convert(tile.points[axis], copy.origin[axis], delta, copy.points[axis]);
                     convert(tile.normals[axis], 0, 1, copy.normals[axis]);
                   }
                   convert(tile.weights, 0, weight_unit, copy.weights);
                   if (!single_layer.empty())
                     convert(single_layer[number], 0, density_unit, copy.single_layer);
                   if (!double_layer.empty())
                     convert(double_layer[number], 0, density_unit, copy.double_layer);
                 }
               });
}

} // namespace ibim::internal
