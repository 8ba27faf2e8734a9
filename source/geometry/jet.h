#pragma once

#include "geometry/field.h"

namespace ibim::internal {

/// A function's value, gradient and Hessian at one point.
struct Jet {
  /// Puts it at place `i` of a batch.
  void store(Jets &jets, const std::size_t i) const {
    jets.value()[i] = value;
    for (unsigned int axis = 0; axis < 3; ++axis)
      jets.gradient(axis)[i] = gradient[axis];
    for (unsigned int pair = 0; pair < Jets::pairs.size(); ++pair)
      jets.hessian(pair)[i] = hessian[Jets::pairs[pair][0]][Jets::pairs[pair][1]];
  }

  static Jet load(Jets &jets, const std::size_t i) {
    Jet jet{jets.value()[i], {}, {}};
    for (unsigned int axis = 0; axis < 3; ++axis)
      jet.gradient[axis] = jets.gradient(axis)[i];
    for (unsigned int pair = 0; pair < Jets::pairs.size(); ++pair) {
      const auto [a, b] = Jets::pairs[pair];
      jet.hessian[a][b] = jet.hessian[b][a] = jets.hessian(pair)[i];
    }
    return jet;
  }

  /// Of a field at one point.
  static Jet of(const Field &field, const Vec3 &point, const double scale = 0) {
    Points points{};
    set_point(points, 0, point);
    Jets jets;
    field.evaluate(points, 1, scale, jets);
    return load(jets, 0);
  }

  double second_derivative(const Vec3 &along) const {
    return dot(along, along[0] * hessian[0] + along[1] * hessian[1] + along[2] * hessian[2]);
  }

  /// From derivatives by some affine coordinates, whose gradients are `rows`, to those in space.
  Jet in_space(const std::array<Vec3, 3> &rows) const {
    const auto mix = [&](const Vec3 &a) {
      return a[0] * rows[0] + a[1] * rows[1] + a[2] * rows[2];
    };
    const std::array<Vec3, 3> half{mix(hessian[0]), mix(hessian[1]), mix(hessian[2])};
    Jet result{value, mix(gradient), {}};
    for (unsigned int a = 0; a < 3; ++a)
      result.hessian[a] = rows[0][a] * half[0] + rows[1][a] * half[1] + rows[2][a] * half[2];
    return result;
  }

  /// The affine function that has this value and gradient, `offset` further on.
  Jet continued(const Vec3 &offset) const { return {value + dot(gradient, offset), gradient, {}}; }

  double value = 0;
  Vec3 gradient{};
  std::array<Vec3, 3> hessian{};
};

/// From a function that gives the derivative of any order along each of the three axes.
template <typename Derivative>
Jet jet_from(const Derivative &d) {
  const Vec3 mixed{{d(1, 1, 0), d(1, 0, 1), d(0, 1, 1)}};
  return {d(0, 0, 0),
          {{d(1, 0, 0), d(0, 1, 0), d(0, 0, 1)}},
          {Vec3{{d(2, 0, 0), mixed[0], mixed[1]}}, Vec3{{mixed[0], d(0, 2, 0), mixed[2]}},
           Vec3{{mixed[1], mixed[2], d(0, 0, 2)}}}};
}

/// The rows of the inverse of the matrix with the first `dim` of these columns.
inline std::array<Vec3, 3> inverse_rows(std::array<Vec3, 3> columns, const unsigned int dim) {
  if (dim == 2)
    columns[2] = {{0, 0, 1}};
  std::array<Vec3, 3> rows{};
  for (unsigned int axis = 0; axis < dim; ++axis) {
    const Vec3 normal = cross(columns[(axis + 1) % 3], columns[(axis + 2) % 3]);
    rows[axis] = (1 / dot(normal, columns[axis])) * normal;
  }
  return rows;
}

/// A partition of unity: the weighted mean of some functions, with weights that vary too.
class WeightedMean {
public:
  void add(const Jet &weight, const Jet &f) {
    total.value += weight.value;
    total.gradient = total.gradient + weight.gradient;
    sum.value += weight.value * f.value;
    sum.gradient = sum.gradient + weight.value * f.gradient + f.value * weight.gradient;
    for (unsigned int a = 0; a < 3; ++a) {
      total.hessian[a] = total.hessian[a] + weight.hessian[a];
      sum.hessian[a] = sum.hessian[a] + weight.value * f.hessian[a] + f.value * weight.hessian[a] +
                       weight.gradient[a] * f.gradient + f.gradient[a] * weight.gradient;
    }
  }

  bool is_empty() const { return !(total.value > 0); }

  Jet mean() const {
    Jet f{sum.value / total.value, {}, {}};
    f.gradient = (1 / total.value) * (sum.gradient - f.value * total.gradient);
    for (unsigned int a = 0; a < 3; ++a)
      f.hessian[a] =
          (1 / total.value) * (sum.hessian[a] - f.value * total.hessian[a] -
                               f.gradient[a] * total.gradient - total.gradient[a] * f.gradient);
    return f;
  }

private:
  Jet sum;
  Jet total;
};

} // namespace ibim::internal
