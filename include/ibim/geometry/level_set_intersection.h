#pragma once

#include <ibim/geometry/geometry.h>

#include <string>

namespace ibim {

/// The curve in 3D on which two formulas vanish. Their zero sets must cross at an angle.
class LevelSetIntersection : public Geometry<1, 3> {
public:
  LevelSetIntersection(const std::string &first, const std::string &second,
                       const dealii::BoundingBox<3> &box);
  template <typename = internal::ForStringView>
  LevelSetIntersection(const std::string_view first, const std::string_view second,
                       const dealii::BoundingBox<3> &box)
      : LevelSetIntersection(std::string(first), std::string(second), box) {}
};

} // namespace ibim
