#pragma once

#include "base/vec3.h"

#include <string>
#include <string_view>
#include <vector>

namespace ibim::internal {

struct PointTable {
  unsigned int dim;
  std::vector<Vec3> points;
};

/// What read_points() does with a file's text. @throws InvalidInput with a sentence or two.
PointTable parse_point_table(std::string_view text, const std::vector<std::string> &columns);

} // namespace ibim::internal
