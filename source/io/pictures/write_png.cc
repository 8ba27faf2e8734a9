#include <ibim/io/write_png.h>

#include "base/conversions.h"
#include "io/pictures/panels.h"
#include "io/results/node_fields.h"
#include "io/results/skin.h"

namespace ibim {
namespace {
using namespace internal;

constexpr int canvas_height = panel_side + 2 * panel_margin;
constexpr int panel_width = panel_margin + panel_side + bar_width;

/// Those of all ranks.
std::vector<ShadedCell> cells_of(const Rule &rule, const dealii::Vector<double> &values) {
  std::vector<ShadedCell> cells;
  for (const Triangle &corners : skin_of(rule)) {
    ShadedCell &cell = cells.emplace_back();
    for (unsigned int k = 0; k < 3; ++k) {
      cell.points[k] = rule.nodes[corners[k]].point;
      cell.normals[k] = rule.nodes[corners[k]].normal;
      cell.values[k] = values[corners[k]];
    }
  }
  return rule.comm().gather<ShadedCell>(cells);
}

ColorScale scale_of(const std::vector<ShadedCell> &cells) {
  std::vector<double> values(cells.size());
  std::transform(cells.begin(), cells.end(), values.begin(),
                 [](const ShadedCell &cell) { return cell.values[0]; });
  return ColorScale(values);
}

/// Through the middle of the shape, across its thinnest way, and so many times as wide as it is.
Section section_of(const Rule &rule, const double width) {
  const Vec3 extent = rule.bounds.extent();
  const unsigned int across = extent[2] < 1.05 * std::min(extent[0], extent[1]) ? 2
                              : extent[1] < 1.05 * extent[0]                    ? 1
                                                                                : 0;
  return {rule.bounds.center(), width * rule.bounds.longest_side(),
          rule.spacedim() == 2 || across == 2 ? std::array{0U, 1U, 2U}
                                              : std::array{1 - across, 2U, across}};
}

bool is_constant_on_components(const Rule &rule, const dealii::Vector<double> &values) {
  std::vector<Box> ranges(rule.n_components());
  for (std::size_t i = 0; i < rule.size(); ++i)
    ranges[rule.components[i]].include(Vec3{{values[i], 0, 0}});
  rule.comm().merge_each(ranges.data(), ranges.size(), [](Box &a, const Box &b) { a.include(b); });
  return std::all_of(ranges.begin(), ranges.end(), [](const Box &range) {
    return range.longest_side() <= 1e-9 * range.magnitude();
  });
}

} // namespace

template <int dim>
void write_png(const std::filesystem::path &file, const LaplaceSolution<dim> &solution) {
  const Rule &rule = *solution.quadrature().internal_rule();
  const Communicator &comm = rule.comm();
  comm.together([&] {
    const Section section = section_of(rule, solution.side() == Side::inside ? 1.08 : 1.7);
    constexpr std::size_t n = panel_side / 2;
    std::vector<dealii::Point<dim>> points(comm.is_first() ? n * n : 0);
    for (std::size_t i = 0; i < points.size(); ++i)
      points[i] = to_point<dim>(section.sample(i, n));
    const std::vector<double> samples = solution.evaluate(points).values;
    const bool shows_flux = dim == 3 && is_constant_on_components(rule, solution.boundary_values());
    const std::vector<ShadedCell> cells =
        cells_of(rule, shows_flux ? solution.normal_derivatives() : solution.boundary_values());
    if (!comm.is_first())
      return;

    Canvas canvas((dim - 1) * panel_width, canvas_height);
    if (dim == 3) {
      draw_view(canvas, panel_margin, cells, scale_of(cells));
      scale_of(cells).draw_bar(canvas, panel_margin + panel_side, shows_flux ? "du/dn" : "u");
    }
    const int left = (dim - 2) * panel_width + panel_margin;
    const ColorScale scale(samples);
    draw_field(canvas, left, samples, n, scale);
    draw_outline(canvas, left, section, cells, dim, nullptr);
    scale.draw_bar(canvas, left + panel_side, "u");
    canvas.save_png(file);
  });
}

template <int dim, int spacedim>
void write_png(const std::filesystem::path &file,
               const ImplicitSurfaceQuadrature<dim, spacedim> &quadrature,
               const dealii::Vector<double> &values) {
  const Rule &rule = *quadrature.internal_rule();
  rule.comm().together([&] {
    require_fields({{"values", values}}, rule.size(), {});
    if (rule.shape->has_only_closest_points)
      throw InvalidInput(
          "A bare closest point map has no normals to draw it by. Write a .vtu file.");
    const std::vector<ShadedCell> cells = cells_of(rule, values);
    if (!rule.comm().is_first())
      return;
    Canvas canvas(panel_width, canvas_height);
    const ColorScale scale = scale_of(cells);
    if (spacedim == 3)
      draw_view(canvas, panel_margin, cells, scale);
    else
      draw_outline(canvas, panel_margin, section_of(rule, 1.08), cells, 2, &scale);
    scale.draw_bar(canvas, panel_margin + panel_side, "f");
    canvas.save_png(file);
  });
}

template void write_png(const std::filesystem::path &, const LaplaceSolution<2> &);
template void write_png(const std::filesystem::path &, const LaplaceSolution<3> &);
template void write_png(const std::filesystem::path &, const ImplicitSurfaceQuadrature<1, 2> &,
                        const dealii::Vector<double> &);
template void write_png(const std::filesystem::path &, const ImplicitSurfaceQuadrature<1, 3> &,
                        const dealii::Vector<double> &);
template void write_png(const std::filesystem::path &, const ImplicitSurfaceQuadrature<2, 3> &,
                        const dealii::Vector<double> &);

} // namespace ibim
