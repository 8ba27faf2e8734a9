#pragma once

// Shapes and fields with known answers, for the tests and the benchmarks.

#include <ibim/geometry/level_set.h>
#include <ibim/geometry/level_set_intersection.h>

#include "base/max_norm.h"
#include "base/text.h"

#include <cmath>
#include <iomanip>

namespace ibim::test {
using dealii::Point;

// Errors are gathered with these. std::max() and deal.II's linfty_norm() would hide a NaN.
using internal::larger;
using internal::max_norm;

template <int dim>
dealii::BoundingBox<dim> cube(const double half_side, const Point<dim> &center = {}) {
  dealii::BoundingBox<dim> box({center, center});
  box.extend(half_side);
  return box;
}

/// A formula with numbers in it, to all their digits.
template <typename... Parts>
std::string formula(const Parts &...parts) {
  return internal::concat(std::setprecision(17), parts...);
}

inline LevelSet<2> circle() {
  return {"x^2 + y^2 - 1", cube<2>(1.5)};
}
inline LevelSet<3> sphere() {
  return {"x^2 + y^2 + z^2 - 1", cube<3>(1.5)};
}
inline LevelSet<2> star() {
  return {"sqrt(x^2 + y^2) - 1 - 0.25*cos(5*atan2(y, x))", cube<2>(1.5)};
}

constexpr const char *torus_formula = "(sqrt(x^2 + y^2) - 0.75)^2 + z^2 - 0.0625";
inline LevelSet<3> torus() {
  return {torus_formula, cube<3>(1.25)};
}
constexpr double torus_area = 0.75 * M_PI * M_PI;

constexpr const char *ellipsoid_formula = "x^2 + y^2/0.36 + z^2/0.16 - 1";
inline LevelSet<3> ellipsoid() {
  return {ellipsoid_formula, cube<3>(1.25)};
}

/// For semi-axes a > b >= c, by Legendre's formula.
inline double ellipsoid_area(const double a, const double b, const double c) {
  const double angle = std::acos(c / a);
  const double k = std::min(1., std::sqrt(a * a * (b * b - c * c) / (b * b * (a * a - c * c))));
  const double sine = std::sin(angle);
  return 2 * M_PI *
         (c * c + a * b / sine *
                      (std::ellint_2(k, angle) * sine * sine +
                       std::ellint_1(k, angle) * (1 - sine * sine)));
}

inline double ellipsoid_capacitance(const double a, const double b, const double c) {
  return std::sqrt(a * a - c * c) /
         std::ellint_1(std::sqrt((a * a - b * b) / (a * a - c * c)), std::acos(c / a));
}

inline double ellipse_length(const double a, const double b) {
  return 4 * a * std::comp_ellint_2(std::sqrt(1 - b * b / (a * a)));
}

/// The potential of a point charge: 1 / r, or -log(r) in 2D.
template <int dim>
struct Charge {
  double operator()(const Point<dim> &p) const {
    return dim == 3 ? 1 / p.distance(position) : -std::log(p.distance(position));
  }
  dealii::Tensor<1, dim> gradient(const Point<dim> &p) const {
    return (position - p) / std::pow(p.distance(position), dim);
  }

  Point<dim> position;
};

} // namespace ibim::test
