#include <ibim/io/read_points.h>

#include <ibim/base/exceptions.h>

#include "base/conversions.h"
#include "io/files.h"
#include "io/point_table.h"

namespace ibim {
namespace {
using namespace internal;

template <int dim>
PointList to_list(const std::vector<Vec3> &points) {
  std::vector<dealii::Point<dim>> list(points.size());
  std::transform(points.begin(), points.end(), list.begin(), to_point<dim>);
  return list;
}

} // namespace

PointList read_points(const std::filesystem::path &file, const std::vector<std::string> &columns) {
  const std::string text = read_text(file);
  try {
    const PointTable table = parse_point_table(text, columns);
    return table.dim == 2 ? to_list<2>(table.points) : to_list<3>(table.points);
  } catch (const InvalidInput &error) {
    refuse_file(file, error.what());
  }
}

} // namespace ibim
