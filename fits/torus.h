#pragma once

#include "quadrature/make_rule.h"

namespace ibim::fits {

/// The shape that the fits are made on. It has curvatures of both signs, and a known area.
class Torus {
public:
  static constexpr double major_radius = 0.75;
  static constexpr double minor_radius = 0.25;

  Torus();

  /// @param shift Picks one of many positions of the grid.
  std::shared_ptr<const internal::Rule> rule(const Resolution &resolution,
                                             unsigned int shift = 0) const;

  /// The largest relative error of the area, over some positions of the grid.
  double area_error(const Resolution &resolution) const;

  /**
   * The largest error at the nodes of Green's identity S[du/dn] - D[u] = u / 2, over the largest
   * value of a harmonic u. The sums are a digit better than the design, so that they add little.
   */
  double green_error(const internal::LayerDesign &design,
                     double sharpness = internal::tuning::layers::sharpness) const;

private:
  std::shared_ptr<const internal::Shape> shape;
  std::vector<internal::ComponentGroup> groups;
};

} // namespace ibim::fits
