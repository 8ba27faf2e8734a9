#include <ibim/io/write_png.h>

#include "base/conversions.h"
#include "io/pictures/view.h"
#include "io/results/node_fields.h"
#include "io/results/skin.h"

namespace ibim {
namespace {
using namespace internal;

constexpr int canvas_height = panel_side + 2 * panel_margin;
constexpr int panel_width = panel_margin + panel_side + bar_width;

/// Those of all ranks, with values at the nodes for each side. The front is that of the normals.
std::vector<ShadedCell> cells_of(const Rule &rule, const dealii::Vector<double> &front,
                                 const dealii::Vector<double> &back) {
  const Skin skin = skin_of(
      rule, {std::vector(front.begin(), front.end()), std::vector(back.begin(), back.end())});
  std::vector<ShadedCell> cells(skin.cells.size());
  for (std::size_t i = 0; i < cells.size(); ++i)
    for (unsigned int k = 0; k < 3; ++k) {
      const std::uint32_t vertex = skin.cells[i][k];
      cells[i].points[k] = skin.vertex(rule, vertex).point;
      cells[i].normals[k] = skin.vertex(rule, vertex).normal;
      cells[i].values[k] = skin.fields[0][vertex];
      cells[i].back_values[k] = skin.fields[1][vertex];
    }
  if (!rule.comm().is_alone())
    cells = rule.comm().gather<ShadedCell>(cells);
  return cells;
}

ColorScale scale_of(const std::vector<ShadedCell> &cells,
                    const Palette palette = Palette::sequential) {
  std::vector<double> values;
  for (const ShadedCell &cell : cells)
    values.insert(values.end(), {cell.values[0], cell.back_values[1]});
  return ColorScale(values, palette == Palette::diverging);
}

/// An open surface is seen from both sides.
bool has_two_views(const Rule &rule) {
  return rule.shape->dim == 2 && rule.has_boundary;
}

/// That of the views of a shape in 3D, with their bar.
int views_width(const Rule &rule) {
  return panel_width + (has_two_views(rule) ? panel_side : 0);
}

void draw_views(Canvas &canvas, const Rule &rule, const std::vector<ShadedCell> &cells,
                const ColorScale &scale, const std::string &title) {
  draw_view(canvas, panel_margin, cells, scale, Viewpoint::above);
  if (has_two_views(rule))
    draw_view(canvas, panel_margin + panel_side, cells, scale, Viewpoint::below);
  scale.draw_bar(canvas, views_width(rule) - bar_width, title);
}

/// Through the middle of the shape, and so many times as wide as it is. It is across the shape's
/// thinnest way, unless that is open: the section would then lie along a flat screen.
Section section_of(const Rule &rule, const double width) {
  const Vec3 extent = rule.bounds.extent();
  const unsigned int thinnest = extent[2] < 1.05 * std::min(extent[0], extent[1]) ? 2
                                : extent[1] < 1.05 * extent[0]                    ? 1
                                                                                  : 0;
  const unsigned int across = !rule.has_boundary ? thinnest : thinnest == 1 ? 2 : 1;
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
void write_png(const std::filesystem::path &file, const LaplaceSolution<dim> &solution,
               const Palette palette) {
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
    const dealii::Vector<double> &values =
        shows_flux ? solution.normal_derivatives() : solution.boundary_values();
    const std::vector<ShadedCell> cells = cells_of(rule, values, values);
    if (!comm.is_first())
      return;

    const int before_section = dim == 3 ? views_width(rule) : 0;
    Canvas canvas(before_section + panel_width, canvas_height);
    if (dim == 3)
      draw_views(canvas, rule, cells, scale_of(cells, palette), shows_flux ? "du/dn" : "u");
    const int left = before_section + panel_margin;
    // Beside charges the potential has no bound, so a diverging scale is the boundary's.
    const ColorScale scale = palette == Palette::diverging && !shows_flux
                                 ? scale_of(cells, palette)
                                 : ColorScale(samples, palette == Palette::diverging);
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
    const std::vector<ShadedCell> cells = cells_of(rule, values, values);
    if (!rule.comm().is_first())
      return;
    Canvas canvas(views_width(rule), canvas_height);
    if (spacedim == 3)
      draw_views(canvas, rule, cells, scale_of(cells), "f");
    else {
      const ColorScale scale = scale_of(cells);
      draw_outline(canvas, panel_margin, section_of(rule, 1.08), cells, 2, &scale);
      scale.draw_bar(canvas, panel_margin + panel_side, "f");
    }
    canvas.save_png(file);
  });
}

template void write_png(const std::filesystem::path &, const LaplaceSolution<2> &, Palette);
template void write_png(const std::filesystem::path &, const LaplaceSolution<3> &, Palette);
template void write_png(const std::filesystem::path &, const ImplicitSurfaceQuadrature<1, 2> &,
                        const dealii::Vector<double> &);
template void write_png(const std::filesystem::path &, const ImplicitSurfaceQuadrature<1, 3> &,
                        const dealii::Vector<double> &);
template void write_png(const std::filesystem::path &, const ImplicitSurfaceQuadrature<2, 3> &,
                        const dealii::Vector<double> &);

} // namespace ibim
