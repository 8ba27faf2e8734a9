#include <ibim/io/read_geometry.h>

#include "base/text.h"
#include "geometry/cloud/cloud_shape.h"
#include "geometry/mesh/mesh_shape.h"
#include "geometry/sampled/sampled_shape.h"
#include "io/files.h"
#include "io/meshes/mesh_formats.h"
#include "io/tables/point_table.h"
#include "io/volumes/read_volume.h"

namespace ibim {
namespace {
using namespace internal;
using ShapePointer = std::shared_ptr<const Shape>;

void refuse_option(const bool is_given, const char *option, const char *kind) {
  if (is_given)
    throw InvalidInput(
        concat("It holds ", kind, ", to which ", option, " does not apply. Leave that out."));
}

void fit_to_box(Volume &volume, const std::vector<double> &box) {
  SampleView &view = volume.view;
  refuse_option(volume.has_coordinates, "a box", "samples with their own origin and spacing");
  if (box.size() != std::size_t{2} * view.dim)
    throw InvalidInput(concat("It is ", view.dim, "D, and the box has ", box.size(),
                              " numbers. Give ", 2 * view.dim, "."));
  Box bounds{{}, {}};
  for (std::size_t axis = 0; axis < view.dim; ++axis) {
    bounds.lower[axis] = box[2 * axis];
    bounds.upper[axis] = box[2 * axis + 1];
  }
  view.origin = Domain(view.dim, bounds).bounds.lower;
  for (unsigned int k = 0; k < view.dim; ++k)
    view.steps[k] = (dot(view.steps[k], bounds.extent()) / static_cast<double>(view.size[k] - 1)) *
                    view.steps[k];
}

ShapePointer from_volume(Volume volume, const FileOptions &options) {
  refuse_option(!options.columns.empty(), "a choice of columns", "samples");
  if (options.label && (options.level || options.inside))
    throw InvalidInput("A label is given with a level or a side. Give one or the other.");
  if (!options.box.empty())
    fit_to_box(volume, options.box);
  return options.label ? label_of(volume.view, *options.label)
                       : level_of(volume.view, options.level, options.inside);
}

ShapePointer from_points(PointTable table) {
  // Viewers write a curve in the plane with one z throughout. A flat piece of surface has that too.
  const auto is_level = [z = table.points.empty() ? 0 : table.points[0][2]](const Vec3 &point) {
    return point[2] == z;
  };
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

RawMesh read_mesh(const std::filesystem::path &file, const std::string &ending) {
  if (ending != ".stl")
    return ending == ".ply" ? parse_ply(read_text(file)) : parse_obj(read_text(file));
  std::string bytes = read_bytes(file);
  return is_binary_stl(bytes) ? parse_stl(bytes) : parse_stl(as_text(std::move(bytes)));
}

ShapePointer read_shape(const std::filesystem::path &file, const FileOptions &options) {
  if (std::optional<Volume> volume = read_volume(file, options.array))
    return from_volume(std::move(*volume), options);

  const std::string ending = ending_of(file);
  const bool is_mesh = ending == ".stl" || ending == ".ply" || ending == ".obj";
  const std::array<std::string_view, 7> tables{".xyz", ".csv", ".txt", ".tsv",
                                               ".xy",  ".pts", ".asc"};
  if (!is_mesh && std::count(tables.begin(), tables.end(), ending) == 0)
    throw InvalidInput(
        concat("Its ending is not known. Save samples as ", volume_endings,
               ", points as .xyz, .csv, .txt or .ply, or a mesh as .stl, .ply or .obj."));
  const char *const kind = is_mesh ? "a mesh or its points" : "points";
  refuse_option(options.level || options.inside || options.label, "a level or a label", kind);
  refuse_option(!options.box.empty(), "a box", kind);
  refuse_option(is_mesh && !options.columns.empty(), "a choice of columns", kind);
  if (!is_mesh) {
    // A statement of its own, so that the text is freed before the cloud is made.
    PointTable table = parse_point_table(read_text(file), options.columns);
    return from_points(std::move(table));
  }
  RawMesh mesh = read_mesh(file, ending);
  if (mesh.ends.empty())
    return from_points({3, std::move(mesh.vertices)});
  std::vector<Triangle> triangles = mesh.triangles();
  return mesh_shape(std::move(mesh.vertices), std::move(triangles));
}

} // namespace

std::variant<Geometry<1, 2>, Geometry<2, 3>> read_any_geometry(const std::filesystem::path &file,
                                                               const FileOptions &options) {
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
