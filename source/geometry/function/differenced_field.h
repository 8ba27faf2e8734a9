#pragma once

#include "geometry/field.h"
#include "geometry/function/function_shapes.h"

namespace ibim::internal {

/// A function that gives only values. Its derivatives are central differences of eighth order, and
/// it is called once for all the stencils of a batch.
class DifferencedField : public Field {
public:
  DifferencedField(const unsigned int dim, BatchFunction function)
      : Field(dim), function(std::move(function)) {}

  void evaluate(const Points &points, std::size_t n, double scale, Jets &jets) const override;

private:
  BatchFunction function;
};

} // namespace ibim::internal
