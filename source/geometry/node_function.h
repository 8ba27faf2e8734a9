#pragma once

#include "base/formulas/program.h"
#include "geometry/shape.h"

#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace ibim::internal {

struct SteepPart;

/// A function on a shape, in the form that the numerics use: for batches of closest points.
class NodeFunction {
public:
  using Batch = std::function<void(const ClosestPoint *projections, std::size_t n, double *values)>;

  /// Unless `is_thread_safe`, `batch` is called once for all closest points, on the caller's
  /// thread.
  NodeFunction(unsigned int spacedim, Batch batch, bool is_thread_safe);

  NodeFunction(unsigned int spacedim, double constant);

  /// Values for the nodes of one rule, and for no other closest points.
  NodeFunction(unsigned int spacedim, std::vector<double> node_values);

  /// A formula in the coordinates, the normal and the curvatures.
  NodeFunction(unsigned int spacedim, const std::string &formula);

  /// @throws InvalidInput, which calls the function `name`, where a value is not finite.
  std::vector<double> operator()(const std::vector<ClosestPoint> &projections,
                                 const std::string &name) const;

  /// Without that check.
  std::vector<double> evaluate(const std::vector<ClosestPoint> &projections) const;

  /// The check for one value.
  void require_finite(double value, const ClosestPoint &projection, const std::string &name) const;

  /// Bounds on its values on any shape in `box`. Those of a caller's code are not known.
  Interval enclose(const Box &box) const;

  /// Whether it is certain to be zero there, or at all nodes if it has values only at those.
  bool vanishes_in(const Box &box) const { return !batch || enclose(box).magnitude() == 0; }

  /// Of a formula, the parts that can have a peak of any narrowness: exponentials, quotients and
  /// the like.
  std::vector<SteepPart> steep_parts() const;

  /// Of a formula, one for each comparison, min, max and abs.
  Seams seams() const;

  /// Whether it is a formula with these in it.
  bool uses_normal = false;
  bool uses_curvature = false;

private:
  using Expression = std::pair<ExpressionGraph, ExpressionGraph::Id>;

  NodeFunction(unsigned int spacedim, Expression given);

  unsigned int spacedim;
  Batch batch;
  bool is_thread_safe;
  std::vector<double> node_values; ///< If there is no `batch`.
  std::optional<Program> program;  ///< If it is a formula or a constant.
  Expression expression;           ///< If it is a formula.
};

struct SteepPart {
  NodeFunction value;
  NodeFunction
      guide; ///< Has an extremum at each peak, and leads there from afar: an exponent, say.
};

} // namespace ibim::internal
