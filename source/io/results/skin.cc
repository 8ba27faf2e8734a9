#include "io/results/skin.h"

#include "base/machine.h"
#include "io/results/face_interpolation.h"
#include "io/results/node_skin.h"
#include "io/results/tessellation.h"

namespace ibim::internal {
namespace {

/// Extends each field to the added points. A face's nodes may all be another rank's.
void carry_fields(const Rule &rule, const std::vector<double> &node_distances, Skin &skin) {
  const FaceInterpolation interpolation(rule);
  std::vector<std::vector<double>> on_all_ranks;
  for (std::vector<double> &field : skin.fields) {
    on_all_ranks.push_back(rule.comm().gather<double>(field));
    field.resize(rule.size() + skin.added_points.size());
  }
  constexpr std::size_t chunk = 256;
  parallel_for(
      skin.added_points.size(), chunk, [&](const std::size_t begin, const std::size_t end) {
        for (std::size_t i = begin; i < end; ++i) {
          const FaceInterpolation::Stencil stencil =
              interpolation.at(skin.added_points[i], skin.added_components[i], node_distances[i]);
          for (std::size_t f = 0; f < skin.fields.size(); ++f)
            skin.fields[f][rule.size() + i] = stencil.value(on_all_ranks[f]);
        }
      });
}

} // namespace

Skin skin_of(const Rule &rule, std::vector<std::vector<double>> fields) {
  Skin skin;
  skin.fields = std::move(fields);
  if (rule.panels == nullptr) {
    skin.cells = node_skin(rule);
    return skin;
  }
  Tessellation tessellation = tessellate(rule);
  skin.cells = std::move(tessellation.cells);
  for (Triangle &cell : skin.cells)
    for (std::uint32_t &vertex : cell)
      vertex += rule.size();
  skin.added_points = std::move(tessellation.points);
  skin.added_components = std::move(tessellation.components);
  if (!skin.fields.empty())
    carry_fields(rule, tessellation.node_distances, skin);
  return skin;
}

} // namespace ibim::internal
