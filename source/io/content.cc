#include "io/content.h"

#include "base/text.h"
#include "io/files.h"
#include "io/images/raster.h"
#include "io/meshes/mesh_formats.h"
#include "io/volumes/volume_formats.h"
#include "io/vtk/vtk_content.h"

namespace ibim::internal {
namespace {

/// An array that is at most this wide, and ten times as long, may be points with normals or
/// colours.
constexpr double widest_point_row = 12;

Content read_samples_or_points(const Reading &reading) {
  const NpyArray array = read_npy(reading.file);
  const std::vector<double> &lengths = array.lengths;
  if (array.holds_points() || (lengths.size() == 2 && !reading.options.columns.empty()))
    return array.to_points(reading.options.columns, reading.warnings);
  if (lengths.size() == 2 && lengths[1] <= widest_point_row && lengths[0] >= 10 * lengths[1])
    reading.warnings.push_back(concat("The array of ", lengths[0], " x ", lengths[1],
                                      " is taken as an image. If its rows are points, name their "
                                      "columns (on the command line, with --columns)."));
  return array.to_volume();
}

Content read_stl(const Reading &reading) {
  std::error_code is_pipe;
  if (const std::size_t size = std::filesystem::file_size(reading.file, is_pipe); !is_pipe) {
    std::ifstream stream = open_input(reading.file);
    std::optional<RawMesh> mesh = read_binary_stl(stream, size, reading.warnings);
    return mesh ? std::move(*mesh) : parse_text_stl(read_text(reading.file));
  }
  std::string bytes = read_bytes(reading.file, 3);
  std::istringstream stream(bytes);
  std::optional<RawMesh> mesh = read_binary_stl(stream, bytes.size(), reading.warnings);
  return mesh ? std::move(*mesh) : parse_text_stl(as_text(std::move(bytes)));
}

Content read_table(const Reading &reading) {
  return parse_point_table(read_text(reading.file), reading.options.columns, MissingPoints::keep,
                           reading.warnings);
}

Content read_vtk(const Reading &reading) {
  return vtk_content(ending_of(reading.file) == ".vtk"
                         ? parse_legacy_vtk(std::make_shared<std::string>(read_text(reading.file)))
                         : read_vtk_xml(reading.file),
                     reading.options, reading.warnings);
}

struct Format {
  std::string_view endings;
  std::function<Content(const Reading &)> read;
  bool has_named_arrays = false;
};

const Format &format_of(const std::filesystem::path &file) {
  static const std::vector<Format> formats{
      {".vti .vtk .vtr .vts .vtp .vtu .pvtp .pvtu", read_vtk, true},
      {".mha .mhd", read_meta_image},
      {".nrrd .nhdr", read_nrrd},
      {".nii .nii.gz", read_nifti},
      {".npy", read_samples_or_points},
      {".tif .tiff", read_tiff},
      {".png", read_png},
      {".stl", read_stl},
      {".ply", [](const Reading &r) { return parse_ply(read_text(r.file), r.warnings); }},
      {".obj", [](const Reading &r) { return parse_obj(read_text(r.file)); }},
      {".off", [](const Reading &r) { return parse_off(read_text(r.file)); }},
      {".xyz .csv .txt .tsv .xy .pts .asc", read_table}};
  const std::string ending = ending_of(file);
  std::string all;
  for (const Format &format : formats) {
    if (concat(" ", format.endings, " ").find(" " + ending + " ") != std::string::npos)
      return format;
    all += concat(" ", format.endings);
  }
  throw InvalidInput("Its ending is not known. Save it as one of" + all + ".");
}

Content read_as(const Format &format, const Reading &reading) {
  if (!format.has_named_arrays && !reading.options.array.empty())
    throw InvalidInput("Only VTK's formats have arrays by name. Give no name.");
  Content content = format.read(reading);
  if (Volume *const volume = std::get_if<Volume>(&content)) {
    volume->take_layer(reading.options.layer);
    volume->drop_single_axis(reading.warnings);
  }
  return content;
}

} // namespace

Content read_content(const Reading &reading) {
  // A pipe can be opened only once.
  if (std::error_code error; !std::filesystem::is_fifo(reading.file, error))
    open_input(reading.file);
  return read_as(format_of(reading.file), reading);
}

Volume read_volume(const Reading &reading) {
  const Format npy_samples{".npy", [](const Reading &r) { return read_npy(r.file).to_volume(); }};
  Content content = ending_of(reading.file) == npy_samples.endings ? read_as(npy_samples, reading)
                                                                   : read_content(reading);
  if (!std::holds_alternative<Volume>(content))
    throw InvalidInput("It holds points or cells. Give a volume or an image.");
  return std::get<Volume>(std::move(content));
}

} // namespace ibim::internal
