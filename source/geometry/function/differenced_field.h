#pragma once

#include "geometry/field.h"
#include "geometry/function/function_shapes.h"

namespace ibim::internal {

/// A function that gives only values. Its derivatives are central differences, whose order and step
/// are chosen at each point from their own error. It is called on the stencils of a whole run.
class DifferencedField : public Field {
public:
  DifferencedField(const unsigned int dim, BatchFunction function)
      : Field(dim), function(std::move(function)) {
    run_length = longest_run;
  }

  void evaluate(const Points &points, std::size_t n, double scale, Jets &jets) const override;
  void evaluate_run(const Span<JetRequest> &batches, double scale, double precision) const override;

private:
  BatchFunction function;
};

} // namespace ibim::internal
