#include <ibim/io/write_vtu.h>

#include "io/files.h"
#include "io/node_fields.h"
#include "io/vtk_xml.h"
#include "quadrature/rule.h"

#include <numeric>

namespace ibim {
namespace {
using namespace internal;

std::vector<double> gather(const Rule &rule, Vec3 Foot::*vector) {
  std::vector<double> values;
  values.reserve(3 * rule.size());
  for (const Foot &foot : rule.feet) {
    const Vec3 entries = rule.shape->plain(foot).*vector;
    values.insert(values.end(), entries.begin(), entries.end());
  }
  return values;
}

/// Each node is a cell of its own, a vertex, since viewers draw only cells.
void write_nodes(std::ostream &stream, const Rule &rule, const NodeFields &fields) {
  const std::size_t n = rule.size();
  if (n == 0)
    return;
  stream << "<Piece NumberOfPoints=\"" << n << "\" NumberOfCells=\"" << n << "\">\n<Points>\n";
  write_vtk_array(stream, "point", gather(rule, &Foot::point), 3);

  stream << "</Points>\n<Cells>\n";
  std::vector<std::int64_t> numbers(n);
  std::iota(numbers.begin(), numbers.end(), 0);
  write_vtk_array(stream, "connectivity", numbers);
  std::iota(numbers.begin(), numbers.end(), 1);
  write_vtk_array(stream, "offsets", numbers);
  constexpr std::uint8_t vtk_vertex = 1;
  write_vtk_array(stream, "types", std::vector(n, vtk_vertex));

  stream << "</Cells>\n<PointData Normals=\"normal\">\n";
  write_vtk_array(stream, "normal", gather(rule, &Foot::normal), 3);
  write_vtk_array(stream, "weight", rule.weights);
  std::vector<double> curvatures(n);
  std::transform(rule.feet.begin(), rule.feet.end(), curvatures.begin(),
                 [](const Foot &foot) { return foot.curvature; });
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
               const NodeFields &fields) {
  const Rule &rule = *quadrature.internal_rule();
  std::ostringstream head;
  write_vtk_start(head, "UnstructuredGrid");
  rule.team().together([&] {
    require_fields(fields, quadrature.size(), {"normal", "weight", "curvature", "component"});
    write_parts(
        rule.team(), file, head.str() + "<UnstructuredGrid>\n",
        [&](std::ostream &stream) { write_nodes(stream, rule, fields); },
        "</UnstructuredGrid>\n</VTKFile>\n");
  });
}

template void write_vtu(const std::filesystem::path &, const ImplicitSurfaceQuadrature<1, 2> &,
                        const NodeFields &);
template void write_vtu(const std::filesystem::path &, const ImplicitSurfaceQuadrature<1, 3> &,
                        const NodeFields &);
template void write_vtu(const std::filesystem::path &, const ImplicitSurfaceQuadrature<2, 3> &,
                        const NodeFields &);

} // namespace ibim
