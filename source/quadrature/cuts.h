#pragma once

#include "quadrature/tube.h"

namespace ibim::internal {

/**
 * A step from 1 to 0, smooth on a grid, whose difference from the sharp one has many vanishing
 * moments. Times the weights of a shape that goes on past a cut, it gives the integral up to the
 * cut at an order that rises with the accuracy.
 */
class SmoothStep {
public:
  /// For an accuracy of about exp(-beta).
  SmoothStep(double spacing, double beta);

  /// At a signed distance along the shape from the cut.
  double operator()(double distance) const;

  /// The distance beyond which it is 0 or 1.
  double reach() const { return last * width; }

private:
  unsigned int n_terms;
  double width;
  double last;
};

/// How much of each node's weight is in the domain and in the shape's region.
struct CutOffWeights {
  static CutOffWeights whole() { return {{}, {}, false, {}, false}; }

  std::vector<double> smooth;
  std::vector<bool> sharp; ///< Whether the closest point itself is in.
  bool is_clipped = false; ///< Whether a wall of the domain cuts the shape.
  /// A place where a cut is too small for the grid, or has no slope.
  std::optional<Vec3> unresolved_spot;

  bool is_cut = true; ///< If not, all are whole, and the lists are empty.
};

/// @param keeps As in the tube's settings.
CutOffWeights cut_off_weights(const Shape &shape, const TubeNodes &nodes, std::size_t n_components,
                              double spacing, const SmoothStep &step, const Communicator &comm,
                              const std::function<bool(const Vec3 &)> &keeps = {});

/// Those of its region, and the walls of its domain.
std::vector<Cut> cuts_of(const Shape &shape);

} // namespace ibim::internal
