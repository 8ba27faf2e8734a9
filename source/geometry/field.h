#pragma once

#include "base/batch.h"
#include "base/span.h"
#include "base/vec3.h"

namespace ibim::internal {

/// The coordinates of a batch of points.
using Points = std::array<Column, 3>;

/// A function's value, gradient and Hessian at a batch of points.
struct Jets {
  /// The pairs of axes, in the order in which second derivatives are stored.
  static constexpr std::array<std::array<unsigned int, 2>, 6> pairs{
      {{0, 0}, {1, 1}, {2, 2}, {0, 1}, {0, 2}, {1, 2}}};

  Column &value() { return columns[0]; }
  Column &gradient(const unsigned int axis) { return columns[1 + axis]; }
  Column &hessian(const unsigned int pair) { return columns[4 + pair]; }

  std::array<Column, 10> columns;
};

inline Vec3 point_at(const Points &points, const std::size_t i) {
  return {{points[0][i], points[1][i], points[2][i]}};
}

inline void set_point(Points &points, const std::size_t i, const Vec3 &point) {
  for (unsigned int axis = 0; axis < 3; ++axis)
    points[axis][i] = point[axis];
}

/// The first `n` of some points, and where their jets go.
struct JetRequest {
  const Points *points;
  std::size_t n;
  Jets *jets;
};

/// A level set function, negative inside. Its members are safe to call from several threads.
class Field {
public:
  explicit Field(const unsigned int dim) : dim(dim) {}
  Field(const Field &) = delete;
  Field &operator=(const Field &) = delete;
  virtual ~Field() = default;

  /// Evaluates at the first `n` points. The caller resolves nothing much smaller than `scale`.
  virtual void evaluate(const Points &points, std::size_t n, double scale, Jets &jets) const = 0;

  /// The same for several batches, of which closest points are wanted to `precision * scale`.
  virtual void evaluate_run(const Span<JetRequest> &batches, const double scale,
                            double /*precision*/) const {
    for (const JetRequest &batch : batches)
      evaluate(*batch.points, batch.n, scale, *batch.jets);
  }

  const unsigned int dim;
  std::size_t run_length = batch_size; ///< The points that it would like in one run.
};

} // namespace ibim::internal
