#pragma once

#include "geometry/field.h"

#include <functional>
#include <utility>

namespace ibim::internal {

/// A function that gives only values. Its derivatives are central differences of eighth order.
class DifferencedField : public Field {
public:
  DifferencedField(const unsigned int dim, std::function<double(const Vec3 &)> function)
      : Field(dim), function(std::move(function)) {}

  void evaluate(const Points &points, std::size_t n, double scale, Jets &jets) const override;

private:
  std::function<double(const Vec3 &)> function;
};

} // namespace ibim::internal
