#include <ibim/io/read_points.h>

#include "base/conversions.h"
#include "io/files.h"
#include "io/tables/point_table.h"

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
  const PointTable table =
      naming_the_file(file, [&] { return parse_point_table(read_text(file), columns); });
  return table.dim == 2 ? to_list<2>(table.points) : to_list<3>(table.points);
}

} // namespace ibim
