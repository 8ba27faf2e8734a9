#pragma once

// Shapes with edges and rims whose capacitances are known, for the tests and the benchmarks.

#include "shapes.h"

namespace ibim::test {

/// For a side of one, from Helsing and Perfekt, Appl. Comput. Harmon. Anal. 34 (2013).
constexpr double cube_capacitance = 0.66067815;
constexpr double conducting_cube_polarizability = 3.644305190268;
constexpr double insulating_cube_polarizability = -1.638415712936517;

/// For a side of one, from Read, J. Comput. Phys. 133 (1997).
constexpr double square_plate_capacitance = 0.3667874;

/// In the coordinates of a Placement.
constexpr const char *cube_formula = "max(abs(U), abs(V), abs(W)) - 0.5";

/// The solid between two spherical caps on the unit circle. From a point of a cap, the ends of a
/// diameter are seen under its angle: a right one for a hemisphere, and pi for the flat disk.
struct Lens {
  /// In the coordinates of a Placement.
  std::string text() const {
    const auto ball = [](const double angle, const char *height) {
      return formula(std::sin(angle), "*(U^2 + V^2 + W^2 - 1) - ", 2 * std::cos(angle), height);
    };
    return formula(upper + lower < M_PI ? "min(" : "max(", ball(upper, "*W"), ", ",
                   ball(lower, "*(-W)"), ")");
  }

  /// By separation in toroidal coordinates (Szego, 1945), and the midpoint rule.
  double capacitance() const {
    constexpr double step = 0.01;
    double sum = 0;
    for (int i = 0; i < 4000; ++i) {
      const double s = (i + 0.5) * step;
      sum += (std::cosh(s * (M_PI - upper)) * std::sinh(s * lower) +
              std::cosh(s * (M_PI - lower)) * std::sinh(s * upper)) /
             (std::cosh(M_PI * s) * std::sinh(s * (upper + lower)));
    }
    return 2 * step * sum;
  }

  double upper;
  double lower;
};

/// Kelvin's, for the points of the unit sphere within `angle` of a pole.
inline double bowl_capacitance(const double angle) {
  return (angle + std::sin(angle)) / M_PI;
}

/// For semi-axes of one and `width`.
inline double elliptic_plate_capacitance(const double width) {
  return 1 / std::comp_ellint_1(std::sqrt(1 - width * width));
}

/// A regular polygon round the unit circle.
struct Polygon {
  /// In the coordinates of a Placement.
  std::string text() const {
    std::string sides;
    for (unsigned int k = 0; k < n_sides; ++k)
      sides += formula(k == 0 ? "" : ", ", std::cos(2 * M_PI * k / n_sides), "*U + ",
                       std::sin(2 * M_PI * k / n_sides), "*V");
    return "max(" + sides + ") - 1";
  }

  /// The radius of the circle with the same field far away, by Schwarz and Christoffel's map.
  double logarithmic_capacity() const {
    const double share = 1. / n_sides;
    return 2 * std::tan(M_PI * share) * std::tgamma(share) /
           (std::pow(2, 1 + 2 * share) * std::sqrt(M_PI) * std::tgamma(0.5 + share));
  }

  unsigned int n_sides;
};

} // namespace ibim::test
