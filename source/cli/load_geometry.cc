#include "cli/load_geometry.h"

#include <ibim/base/exceptions.h>
#include <ibim/geometry/level_set.h>
#include <ibim/geometry/level_set_intersection.h>
#include <ibim/geometry/parametric_curve.h>
#include <ibim/io/read_geometry.h>
#include <ibim/io/read_molecule.h>

#include "base/text.h"

namespace ibim::cli {
namespace {
using internal::concat;

template <int dim>
dealii::BoundingBox<dim> box_of(const Request &request) {
  if (request.box.size() != std::size_t{2} * dim)
    throw InvalidInput(concat("The shape is ", dim, "D, and --box has ", request.box.size(),
                              " numbers. Give ", 2 * dim, "."));
  // Set in place, since the constructor of a debug build would abort on a box that is inside out.
  dealii::BoundingBox<dim> box;
  for (std::size_t axis = 0; axis < dim; ++axis) {
    box.get_boundary_points().first[axis] = request.box[2 * axis];
    box.get_boundary_points().second[axis] = request.box[2 * axis + 1];
  }
  return box;
}

FileOptions file_options_of(const Request &request, const std::size_t max_memory) {
  FileOptions options{request.iso, {}, request.label, request.array, request.box, {}};
  options.mask_above = request.mask_above;
  options.border = request.border;
  options.layer = request.layer;
  options.max_memory = max_memory;
  if (request.inside_values)
    options.inside = *request.inside_values == "below" ? InsideValues::below : InsideValues::above;
  if (!request.points)
    options.columns = request.columns;
  options.surface = request.surface;
  options.probe = request.probe;
  return options;
}

AnyGeometry file_of(const Request &request, const std::size_t max_memory) {
  return std::visit(
      [](const auto &geometry) { return AnyGeometry(geometry); },
      read_any_geometry(request.input.value_or(""), file_options_of(request, max_memory)));
}

template <int spacedim>
AnyGeometry curve_of(const Request &request) {
  std::array<std::string, spacedim> coordinates;
  std::copy_n(request.curve.begin(), spacedim, coordinates.begin());
  return ParametricCurve<spacedim>(coordinates, request.range[0], request.range[1],
                                   request.box.empty() ? std::nullopt
                                                       : std::optional(box_of<spacedim>(request)));
}

AnyGeometry zero_set_of(const Request &request) {
  const std::vector<std::string> &formulas = request.level_sets;
  if (formulas.size() == 2 && request.box.size() == 6)
    return LevelSetIntersection(formulas[0], formulas[1], box_of<3>(request));
  if (formulas.size() > 1)
    throw InvalidInput(
        "These level sets would meet in points at most. Give one, or two with a 3D box.");
  const Border border = request.border.value_or(Border::open);
  if (request.box.size() == 4)
    return LevelSet<2>(formulas[0], box_of<2>(request), border);
  return LevelSet<3>(formulas[0], box_of<3>(request), border);
}

AnyGeometry whole_shape(const Request &request, const std::size_t max_memory) {
  if (request.border == Border::close && (request.level_sets.size() > 1 || !request.curve.empty()))
    throw InvalidInput("This curve has no inside for the box to close. Leave out --border close.");
  if (!request.level_sets.empty())
    return zero_set_of(request);
  if (!request.curve.empty())
    return request.curve.size() == 2 ? curve_of<2>(request) : curve_of<3>(request);
  return file_of(request, max_memory);
}

} // namespace

Molecule load_molecule(const Request &request, const std::size_t max_memory) {
  return read_molecule(request.input.value_or(""), file_options_of(request, max_memory));
}

AnyGeometry load_geometry(const Request &request, const std::size_t max_memory) {
  AnyGeometry geometry = whole_shape(request, max_memory);
  if (request.takes_union)
    std::visit([](auto &shape) { shape = shape.united(); }, geometry);
  for (const std::string &condition : request.conditions)
    std::visit([&](auto &shape) { shape = shape.where(condition); }, geometry);
  return geometry;
}

} // namespace ibim::cli
