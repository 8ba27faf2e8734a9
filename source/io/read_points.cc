#include <ibim/io/read_points.h>

#include "base/conversions.h"
#include "base/text.h"
#include "io/files.h"
#include "io/volumes/volume_formats.h"

namespace ibim {
namespace {
using namespace internal;

template <int dim>
PointList to_list(const std::vector<Vec3> &points) {
  std::vector<dealii::Point<dim>> list(points.size());
  std::transform(points.begin(), points.end(), list.begin(), to_point<dim>);
  return list;
}

/// A missing point is refused: to leave it out would shift the results of those after it.
PointTable read_finite_points(const Reading &reading) {
  const std::vector<std::string> &columns = reading.options.columns;
  if (ending_of(reading.file) != ".npy")
    return parse_point_table(read_text(reading.file), columns, MissingPoints::refuse,
                             reading.warnings);
  PointTable table = read_npy(reading.file).to_points(columns, reading.warnings);
  for (std::size_t i = 0; i < table.points.size(); ++i)
    if (!is_finite(table.points[i]))
      throw InvalidInput(concat("Point ", i, ", counted from 0, is not finite. Remove it."));
  return table;
}

} // namespace

PointList read_points(const std::filesystem::path &file, const FileOptions &options,
                      std::vector<std::string> &warnings) {
  const DataLimit limit(options.max_memory);
  const PointTable table = naming_the_file(file, [&] {
    return read_finite_points({file, options, warnings});
  });
  return table.dim == 2 ? to_list<2>(table.points) : to_list<3>(table.points);
}

PointList read_points(const std::filesystem::path &file, const std::vector<std::string> &columns) {
  FileOptions options;
  options.columns = columns;
  Warnings unheard;
  return read_points(file, options, unheard);
}

} // namespace ibim
