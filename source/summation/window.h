#pragma once

#include "base/kaiser_bessel.h"
#include "base/vec3.h"

#include <vector>

namespace ibim::internal {

/// Values on a lattice, with x running fastest.
struct LatticeView {
  unsigned int dim;
  double *values;
  std::size_t row_stride;
  std::size_t plane_stride;
};

/// A source in lattice units.
struct LatticeSource {
  Vec3 position;
  Vec3 dipole;
  double charge;
};

/**
 * The window that carries sources to a lattice and potentials back: a Kaiser-Bessel window `width`
 * points wide along each axis. A dipole is spread with the window's gradient, so charges and
 * dipoles share one lattice. A point must be `width / 2` from the lattice's ends, and rows need
 * `max_width` points to spare at their end, since vectors are written whole.
 */
class Window {
public:
  static constexpr unsigned int max_width = 16;
  /// The highest frequency that it carries well. A higher one allows a coarser lattice but needs a
  /// wider window; this was the best in a scan at each accuracy.
  static constexpr double band = 0.56 * M_PI;

  explicit Window(unsigned int width);

  /// The Fourier transform along one axis, at a frequency of at most pi.
  double transform(const double k) const { return shape.transform(k * width / 2); }

  void spread(const LatticeSource *sources, std::size_t n, const LatticeView &lattice) const;
  void interpolate(const LatticeView &lattice, const Vec3 *positions, std::size_t n,
                   double *values) const;

  /// One power's coefficient in the polynomial of each of the window's pieces.
  struct alignas(64) Coefficients {
    std::array<double, max_width> of_value;
    std::array<double, max_width> of_derivative; ///< By the point's position.
  };

  const unsigned int width;
  /// Highest power first. The variable runs from -1 to 1 as a point moves back by one step.
  std::vector<Coefficients> pieces;

private:
  KaiserBessel shape;
};

} // namespace ibim::internal
