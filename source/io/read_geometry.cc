#include <ibim/io/read_geometry.h>
#include <ibim/io/read_molecule.h>

#include "base/text.h"
#include "geometry/cloud/cloud_shape.h"
#include "geometry/mesh/mesh_shape.h"
#include "geometry/sampled/sampled_shape.h"
#include "geometry/unstructured/unstructured_shape.h"
#include "io/content.h"
#include "io/files.h"

namespace ibim {
namespace {
using namespace internal;
using ShapePointer = std::shared_ptr<const Shape>;

void refuse_option(const bool is_given, const char *option, const char *kind) {
  if (is_given)
    throw InvalidInput(
        concat("It holds ", kind, ", to which ", option, " does not apply. Leave that out."));
}

ShapePointer from_volume(Volume volume, const FileOptions &options) {
  refuse_option(!options.columns.empty(), "a choice of columns", "samples");
  if (options.label && (options.level || options.inside))
    throw InvalidInput("A label is given with a level or a side. Give one or the other.");
  if (options.mask_above && (options.label || options.level || options.inside))
    throw InvalidInput(
        "A threshold for a mask is given with a label, a level or a side. Give one or the other.");
  if (!options.box.empty())
    fit_to_box(volume, options.box);
  const Border mask_border = options.border.value_or(Border::close);
  if (options.mask_above)
    return samples_above(volume.view, *options.mask_above, mask_border);
  return options.label ? label_of(volume.view, *options.label, mask_border)
                       : level_of(volume.view, options.level, options.inside, options.border);
}

/// A scanner or a depth camera writes NaN where it saw nothing.
void drop_missing_points(std::vector<Vec3> &points, Warnings &warnings) {
  const auto end = std::remove_if(points.begin(), points.end(),
                                  [](const Vec3 &point) { return !is_finite(point); });
  if (end == points.begin())
    throw InvalidInput("It has no points with finite coordinates. Give a file that has some.");
  if (end != points.end())
    warnings.push_back(concat("Points whose coordinates are missing or not finite were left out: ",
                              points.end() - end, "."));
  points.erase(end, points.end());
}

ShapePointer from_points(PointTable table, Warnings &warnings) {
  drop_missing_points(table.points, warnings);
  // Viewers write a curve in the plane with one z throughout. A flat piece of surface has that too.
  const auto is_level = [z = table.points[0][2]](const Vec3 &point) { return point[2] == z; };
  if (table.dim == 3 && std::all_of(table.points.begin(), table.points.end(), is_level))
    try {
      std::vector<Vec3> flat = table.points;
      for (Vec3 &point : flat)
        point[2] = 0;
      return cloud_shape(std::move(flat), 2);
    } catch (const InvalidInput &) {
      // It is no curve, so it is tried as a surface.
    }
  return cloud_shape(std::move(table.points), table.dim);
}

ShapePointer from_mesh(RawMesh mesh, Warnings &warnings) {
  if (!mesh.has_faces())
    return from_points({3, std::move(mesh.vertices)}, warnings);
  mesh.triangulate();
  return mesh_shape(std::move(mesh.vertices), std::move(mesh.triangles));
}

ShapePointer from_content(Content content, const FileOptions &options, Warnings &warnings) {
  if (Volume *const volume = std::get_if<Volume>(&content))
    return from_volume(std::move(*volume), options);

  PointTable *const table = std::get_if<PointTable>(&content);
  CellMesh *const cells = std::get_if<CellMesh>(&content);
  const bool has_field = cells != nullptr && !cells->values.empty();
  const char *const kind = table != nullptr   ? "points"
                           : cells != nullptr ? "cells"
                                              : "a mesh or its points";
  refuse_option(!has_field && (options.level || options.inside), "a level", kind);
  refuse_option(options.label || options.mask_above, "a label or a mask", kind);
  refuse_option(options.layer.has_value(), "a layer", kind);
  refuse_option(options.border == Border::close, "closing at a border", kind);
  refuse_option(!options.box.empty(), "a box", kind);
  refuse_option(table == nullptr && !options.columns.empty(), "a choice of columns", kind);
  if (table != nullptr)
    return from_points(std::move(*table), warnings);
  if (has_field)
    return level_on_cells(std::move(*cells), options.level.value_or(0), options.inside, warnings);
  return cells != nullptr ? outer_surface(std::move(*cells), warnings)
                          : from_mesh(std::get<RawMesh>(std::move(content)), warnings);
}

ShapePointer read_shape(const std::filesystem::path &file, const FileOptions &options) {
  refuse_option(options.surface || options.probe, "a molecular surface or a probe", "no atoms");
  const DataLimit limit(options.max_memory);
  Warnings warnings;
  ShapePointer shape;
  try {
    shape = from_content(read_content({file, options, warnings}), options, warnings);
  } catch (const InvalidInput &error) {
    // How the file was read may be the cause.
    std::string message = error.what();
    for (const std::string &warning : warnings)
      message += " " + warning;
    throw InvalidInput(message);
  }
  // The shape is new, and is not shared yet.
  Warnings &own = std::const_pointer_cast<Shape>(shape)->findings.warnings;
  own.insert(own.begin(), warnings.begin(), warnings.end());
  return shape;
}

} // namespace

std::variant<Geometry<1, 2>, Geometry<2, 3>> read_any_geometry(const std::filesystem::path &file,
                                                               const FileOptions &options) {
  if (const std::string ending = ending_of(file);
      ending == ".pqr" || ending == ".pdb" || ending == ".cif")
    return Geometry<2, 3>(read_molecule(file, options).internal_shape());
  const ShapePointer shape = naming_the_file(file, [&] { return read_shape(file, options); });
  if (shape->spacedim() == 2)
    return Geometry<1, 2>(shape);
  return Geometry<2, 3>(shape);
}

template <int spacedim>
Geometry<spacedim - 1, spacedim> read_geometry(const std::filesystem::path &file,
                                               const FileOptions &options) {
  const auto any = read_any_geometry(file, options);
  if (any.index() != spacedim - 2)
    throw InvalidInput(
        concat("The shape in '", file.string(), "' is ", 5 - spacedim, "D. Read it as that."));
  return std::get<spacedim - 2>(any);
}

template Geometry<1, 2> read_geometry<2>(const std::filesystem::path &, const FileOptions &);
template Geometry<2, 3> read_geometry<3>(const std::filesystem::path &, const FileOptions &);

} // namespace ibim
