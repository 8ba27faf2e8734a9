#include <ibim/io/write_vtu.h>

#include "io/files.h"
#include "io/results/node_fields.h"
#include "io/results/skin.h"
#include "io/results/vtk_xml.h"
#include "quadrature/rule.h"

#include <numeric>

namespace ibim {
namespace {
using namespace internal;

/// At the nodes, and then at the points that the skin adds.
std::vector<double> gather(const Rule &rule, const Skin &skin, Vec3 ClosestPoint::*vector) {
  const std::size_t n = rule.size() + skin.added_points.size();
  std::vector<double> values;
  values.reserve(3 * n);
  for (std::size_t i = 0; i < n; ++i) {
    const Vec3 entries = rule.shape->plain(skin.vertex(rule, i)).*vector;
    values.insert(values.end(), entries.begin(), entries.end());
  }
  return values;
}

/// Those of the skin. If there is none each node is a cell, since viewers draw only cells.
void write_cells(std::ostream &stream, const Rule &rule, const std::vector<Triangle> &skin) {
  const std::size_t n_corners = skin.empty() ? 1 : rule.shape->dim + 1;
  std::vector<std::int64_t> corners(skin.empty() ? rule.size() : 0);
  std::iota(corners.begin(), corners.end(), 0);
  for (const Triangle &cell : skin)
    corners.insert(corners.end(), cell.begin(), cell.begin() + n_corners);
  std::vector<std::int64_t> ends(corners.size() / n_corners, static_cast<std::int64_t>(n_corners));
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  constexpr std::array<std::uint8_t, 3> vertex_line_triangle{1, 3, 5};
  write_vtk_array(stream, "connectivity", corners);
  write_vtk_array(stream, "offsets", ends);
  write_vtk_array(stream, "types", std::vector(ends.size(), vertex_line_triangle[n_corners - 1]));
}

std::vector<double> levels_of(const Rule &rule) {
  std::vector<double> levels;
  for (const NodeGrid &grid : rule.grids)
    levels.resize(grid.end, grid.level - rule.grids[0].level);
  return levels;
}

/// The skin has the values of the fields, in their order, and then the levels.
void write_nodes(std::ostream &stream, const Rule &rule, const Skin &skin,
                 const NamedFields &fields) {
  const std::size_t n = rule.size() + skin.added_points.size();
  if (n == 0)
    return;
  stream << "<Piece NumberOfPoints=\"" << n << "\" NumberOfCells=\""
         << (skin.cells.empty() ? n : skin.cells.size()) << "\">\n<Points>\n";
  write_vtk_array(stream, "point", gather(rule, skin, &ClosestPoint::point), 3);
  stream << "</Points>\n<Cells>\n";
  write_cells(stream, rule, skin.cells);
  stream << "</Cells>\n<PointData Normals=\"normal\">\n";
  write_vtk_array(stream, "normal", gather(rule, skin, &ClosestPoint::normal), 3);
  // The added points weigh nothing, so a sum over all points is still the integral.
  std::vector<double> weights = rule.weights;
  weights.resize(n);
  write_vtk_array(stream, "weight", weights);
  std::vector<double> curvatures(n);
  for (std::size_t i = 0; i < n; ++i)
    curvatures[i] = skin.vertex(rule, i).curvature;
  write_vtk_array(stream, "curvature", curvatures);
  std::vector<std::int64_t> components(rule.components.begin(), rule.components.end());
  components.insert(components.end(), skin.added_components.begin(), skin.added_components.end());
  write_vtk_array(stream, "component", components);
  auto values = skin.fields.begin();
  for (const auto &field : fields)
    write_vtk_array(stream, field.first, *values++);
  std::vector<std::int64_t> levels(n);
  std::transform(values->begin(), values->end(), levels.begin(),
                 [](const double level) { return std::llround(level); });
  if (std::none_of(fields.begin(), fields.end(),
                   [](const auto &field) { return field.first == "level"; }))
    write_vtk_array(stream, "level", levels);
  stream << "</PointData>\n</Piece>\n";
}

} // namespace

template <int dim, int spacedim>
void write_vtu(const std::filesystem::path &file,
               const ImplicitSurfaceQuadrature<dim, spacedim> &quadrature,
               const NamedFields &fields) {
  const Rule &rule = *quadrature.internal_rule();
  std::ostringstream head;
  write_vtk_start(head, "UnstructuredGrid");
  rule.comm().together([&] {
    require_fields(fields, quadrature.size(), {"normal", "weight", "curvature", "component"});
    std::vector<std::vector<double>> values;
    for (const auto &field : fields)
      values.emplace_back(field.second.begin(), field.second.end());
    values.push_back(levels_of(rule));
    const Skin skin = skin_of(rule, std::move(values));
    write_parts(
        rule.comm(), file, head.str() + "<UnstructuredGrid>\n",
        [&](std::ostream &stream) { write_nodes(stream, rule, skin, fields); },
        "</UnstructuredGrid>\n</VTKFile>\n");
  });
}

template void write_vtu(const std::filesystem::path &, const ImplicitSurfaceQuadrature<1, 2> &,
                        const NamedFields &);
template void write_vtu(const std::filesystem::path &, const ImplicitSurfaceQuadrature<1, 3> &,
                        const NamedFields &);
template void write_vtu(const std::filesystem::path &, const ImplicitSurfaceQuadrature<2, 3> &,
                        const NamedFields &);

} // namespace ibim
