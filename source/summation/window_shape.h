#pragma once

#include "base/kaiser_bessel.h"

#include <cmath>
#include <utility>
#include <vector>

namespace ibim::internal {

/**
 * The window that carries sources to a lattice and potentials back: a Kaiser-Bessel window `width`
 * points wide along each axis.
 */
class WindowShape {
public:
  static constexpr unsigned int max_width = 16;

  WindowShape(unsigned int width, double band);

  /// The Fourier transform along one axis, within the main lobe.
  double transform(const double k) const { return shape.transform(k * width / 2); }

  /**
   * The window of a lattice twice as coarse is a sum of these windows. Entry j of the result is the
   * coefficient of one that stands j half steps away; beyond the last they are negligible.
   */
  std::vector<double> two_scale_filter() const;

  /// The window at its `j`-th point, and the derivative by the source's position. As the source
  /// moves back by one step, `t` runs from -1 to 1.
  std::pair<double, double> piece(unsigned int j, double t) const;

  const unsigned int width;
  /// The highest frequency that it carries to its full accuracy, in radians per step.
  const double band;

private:
  KaiserBessel shape;
};

} // namespace ibim::internal
