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

std::vector<double> gather(const Rule &rule, Vec3 ClosestPoint::*vector) {
  std::vector<double> values;
  values.reserve(3 * rule.size());
  for (const ClosestPoint &projection : rule.nodes) {
    const Vec3 entries = rule.shape->plain(projection).*vector;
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

void write_nodes(std::ostream &stream, const Rule &rule, const NamedFields &fields) {
  const std::size_t n = rule.size();
  if (n == 0)
    return;
  const std::vector<Triangle> skin = skin_of(rule);
  stream << "<Piece NumberOfPoints=\"" << n << "\" NumberOfCells=\""
         << (skin.empty() ? n : skin.size()) << "\">\n<Points>\n";
  write_vtk_array(stream, "point", gather(rule, &ClosestPoint::point), 3);

  stream << "</Points>\n<Cells>\n";
  write_cells(stream, rule, skin);
  stream << "</Cells>\n<PointData Normals=\"normal\">\n";
  write_vtk_array(stream, "normal", gather(rule, &ClosestPoint::normal), 3);
  write_vtk_array(stream, "weight", rule.weights);
  std::vector<double> curvatures(n);
  std::transform(rule.nodes.begin(), rule.nodes.end(), curvatures.begin(),
                 [](const ClosestPoint &projection) { return projection.curvature; });
  write_vtk_array(stream, "curvature", curvatures);
  write_vtk_array(stream, "component",
                  std::vector<std::int64_t>(rule.components.begin(), rule.components.end()));
  for (const auto &[name, values] : fields)
    write_vtk_array(stream, name, std::vector(values.begin(), values.end()));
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
    write_parts(
        rule.comm(), file, head.str() + "<UnstructuredGrid>\n",
        [&](std::ostream &stream) { write_nodes(stream, rule, fields); },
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
