#pragma once

#include "base/vec3.h"
#include "io/reading.h"

#include <string>
#include <string_view>
#include <vector>

namespace ibim::internal {

struct PointTable {
  unsigned int dim;
  std::vector<Vec3> points;
};

/// What becomes of a row whose coordinates are NaN, infinite or marked as missing.
enum class MissingPoints { refuse, keep };

/// The points in a file's text. Those that are missing and are kept have a coordinate of NaN.
PointTable parse_point_table(std::string_view text, const std::vector<std::string> &columns,
                             MissingPoints missing, Warnings &warnings);

} // namespace ibim::internal
