#pragma once

// The experiments of Kublik and Tsai, "Integration over curves and surfaces defined by the closest
// point mapping". The published errors are theirs. The boxes, the arcs' extents and the coil's
// turns are not in the paper, and are chosen here.

#include <ibim/ibim.h>

#include <cmath>

namespace paper {
using dealii::Point;
using ibim::Jacobian;

struct Errors {
  double paper_scheme;
  double default_scheme;
};

struct Experiment {
  std::string title;
  unsigned int first_n; ///< The cells along the box. Each further row has twice as many.
  std::vector<double> published;
  std::function<Errors(unsigned int n)> run;
};

constexpr double radius = 0.75;

template <int dim>
dealii::BoundingBox<dim> cube(const double low, const double high) {
  Point<dim> diagonal;
  for (unsigned int axis = 0; axis < dim; ++axis)
    diagonal[axis] = 1;
  return dealii::BoundingBox<dim>({low * diagonal, high * diagonal});
}

template <int dim, int spacedim>
double error(const ibim::Geometry<dim, spacedim> &shape, const ibim::Resolution &resolution,
             const double exact) {
  return std::abs(
      ibim::integrate(ibim::ImplicitSurfaceQuadrature<dim, spacedim>(shape, resolution), 1.).value /
          exact -
      1);
}

inline ibim::Resolution paper_scheme(const double h, const double eps, const Jacobian jacobian) {
  ibim::Resolution resolution;
  resolution.spacing = h;
  resolution.half_width = eps;
  resolution.kernel = ibim::AveragingKernel::cosine;
  resolution.jacobian = jacobian;
  return resolution;
}

/// With a tube no wider than `eps`, and than the 5.3 cells that give all digits.
inline ibim::Resolution default_scheme(const double h, const double eps) {
  ibim::Resolution resolution;
  resolution.spacing = h;
  resolution.half_width_in_cells = std::min(eps / h, 5.3);
  return resolution;
}

/// In [-1, 1]^2, between two angles.
inline Errors arc(const unsigned int n, const double from, const double to) {
  const ibim::ParametricCurve<2> curve({"0.75*cos(t)", "0.75*sin(t)"}, from, to, cube<2>(-1, 1));
  const double length = radius * (to - from);
  return {error(curve, paper_scheme(2. / n, 0.2, Jacobian::central), length),
          error(curve, default_scheme(2. / n, 0.2), length)};
}

constexpr double torus_area = 4 * M_PI * M_PI * radius * 0.25;

/// In [-1.25, 1.25]^3.
inline Errors exact_torus(const unsigned int n) {
  const auto closest_point = [](const Point<3> &p) {
    const Point<3> core = Point<3>(p[0], p[1], 0) * (radius / std::hypot(p[0], p[1]));
    return core + (p - core) * (0.25 / p.distance(core));
  };
  const auto box = cube<3>(-1.25, 1.25);
  return {error(ibim::ClosestPointMap<2>(closest_point, box),
                paper_scheme(2.5 / n, 0.2, Jacobian::third_order), torus_area),
          error(ibim::LevelSet<3>("(sqrt(x^2 + y^2) - 0.75)^2 + z^2 - 0.0625", box),
                default_scheme(2.5 / n, 0.2), torus_area)};
}

/// On the same grid, from a distance that is computed from samples of that level set.
inline Errors redistanced_torus(const unsigned int n, const ibim::DistanceOrder order) {
  const double h = 2.5 / n;
  const bool is_high = order == ibim::DistanceOrder::high;
  const double eps = is_high ? 0.2 : 0.03;
  const double band = eps + 12 * h;
  const auto across = static_cast<unsigned int>((1 + band) / h);
  const auto high = static_cast<unsigned int>((0.25 + band) / h);
  const Point<3> corner(across * h, across * h, high * h);
  ibim::Samples<3> samples(dealii::Table<3, double>(2 * across + 1, 2 * across + 1, 2 * high + 1),
                           dealii::BoundingBox<3>({-corner, corner}));
  for (unsigned int i = 0; i <= 2 * across; ++i)
    for (unsigned int j = 0; j <= 2 * across; ++j)
      for (unsigned int k = 0; k <= 2 * high; ++k)
        samples.values(i, j, k) =
            std::pow(std::hypot(i * h - corner[0], j * h - corner[1]) - radius, 2) +
            std::pow(k * h - corner[2], 2) - 0.0625;
  samples = ibim::redistance(std::move(samples), order, band);
  return {error(ibim::SampledDistance<3>(samples, order),
                paper_scheme(h, eps, is_high ? Jacobian::third_order : Jacobian::central),
                torus_area),
          error(ibim::SampledLevelSet<3>(samples), default_scheme(h, 0.2), torus_area)};
}

/// The part of the sphere between the longitudes -`half_angle` and `half_angle` from `middle`.
inline ibim::ClosestPointMap<2> lune(const double middle, const double half_angle,
                                     const dealii::BoundingBox<3> &box) {
  const auto closest_point = [=](const Point<3> &p) {
    const double longitude =
        middle + std::clamp(std::remainder(std::atan2(p[1], p[0]) - middle, 2 * M_PI), -half_angle,
                            half_angle);
    const Point<3> outward(std::cos(longitude), std::sin(longitude), 0);
    const Point<3> in_plane = std::max(p * outward, 0.) * outward + Point<3>(0, 0, p[2]);
    return in_plane * (radius / in_plane.norm());
  };
  return {closest_point, box};
}

/// One or three quarters of the sphere, on the centres of the cells of [-side / 2, side / 2]^3.
inline Errors quarters(const unsigned int n, const unsigned int count, const double side) {
  const double h = side / n;
  const auto box = cube<3>((h - side) / 2, side / 2);
  const double area = count * M_PI * radius * radius;
  const ibim::LevelSet<3> sphere("x^2 + y^2 + z^2 - 0.5625", box);
  return {
      error(lune(count == 1 ? M_PI / 4 : -3 * M_PI / 4, count * M_PI / 4, box),
            paper_scheme(h, 0.2, count == 1 ? Jacobian::central : Jacobian::one_sided), area),
      error(sphere.where(count == 1 ? "max(-x, -y)" : "min(x, y)"), default_scheme(h, 0.2), area)};
}

/// Ten turns around one turn of the helix, with a spacing of 2.4 / n.
inline Errors coil(const unsigned int n) {
  const std::string ring = "(0.75 - 0.2*cos(10*t))";
  const std::string lift = "0.2*sin(10*t)/sqrt(0.625)";
  const ibim::ParametricCurve<3> curve({ring + "*cos(t) + 0.25*sin(t)*" + lift,
                                        ring + "*sin(t) - 0.25*cos(t)*" + lift,
                                        "0.25*t + 0.75*" + lift},
                                       0, 2 * M_PI);
  // The speed is periodic, so the trapezoidal rule gives the length to rounding.
  const double c = std::sqrt(0.625);
  double length = 0;
  for (unsigned int i = 0; i < 64; ++i)
    length += std::hypot(c - 0.2 * radius / c * std::cos(M_PI * i / 32), 0.2 * (10 + 0.25 / c)) *
              M_PI / 32;
  return {error(curve, paper_scheme(2.4 / n, 0.1, Jacobian::central), length),
          error(curve, default_scheme(2.4 / n, 0.1), length)};
}

inline std::vector<Experiment> experiments() {
  using ibim::DistanceOrder;
  return {{"1. Half circle",
           64,
           {2.7994e-4, 7.0665e-5, 1.7187e-5, 4.2719e-6, 1.0636e-6, 2.6567e-7, 6.6045e-8, 1.6513e-8},
           [](const unsigned int n) { return arc(n, 0, M_PI); }},
          {"2. Tilted arc",
           64,
           {3.7159e-5, 2.5786e-7, 4.2361e-6, 3.2246e-6, 1.8876e-6, 1.0132e-7, 5.2372e-7, 2.6615e-7},
           [](const unsigned int n) { return arc(n, 0.3, 2.5); }},
          {"3a. Torus, exact distance",
           32,
           {6.2030e-3, 1.8073e-4, 6.6838e-6, 4.1530e-7, 5.0379e-8},
           exact_torus},
          {"3b. Torus, high-order distance",
           32,
           {1.1699e-2, 1.0169e-3, 1.3568e-5, 7.1567e-7, 6.1982e-8},
           [](const unsigned int n) { return redistanced_torus(n, DistanceOrder::high); }},
          {"3c. Torus, first-order distance",
           32,
           {5.8000e-2, 1.4456e-2, 3.9830e-3, 1.4391e-3, 5.1463e-4},
           [](const unsigned int n) { return redistanced_torus(n, DistanceOrder::low); }},
          {"4. Quarter sphere",
           32,
           {9.2825e-3, 1.8365e-3, 2.7726e-4, 7.1886e-5, 1.4811e-5},
           [](const unsigned int n) { return quarters(n, 1, 2); }},
          {"5. Three-quarter sphere",
           32,
           {1.1726e-2, 1.1733e-3, 9.1325e-4, 3.8238e-4, 7.8308e-5},
           [](const unsigned int n) { return quarters(n, 3, 2.5); }},
          {"6. Coil", 60, {5.5078e-3, 1.1476e-3, 2.3409e-4, 3.7166e-5}, coil}};
}

} // namespace paper
