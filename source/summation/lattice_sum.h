#pragma once

#include "summation/convolution.h"
#include "summation/sum.h"

namespace ibim::internal {

/// The lattice and the window for a problem. Sizes are doubles, since they may be past all memory.
struct LatticeLayout {
  explicit LatticeLayout(const SumProblem &problem);

  double bytes() const;

  unsigned int window_width;
  double step;
  Vec3 origin;
  Vec3 size{{1, 1, 1}};
  Vec3 least_period{{1, 1, 1}};
  double taper_width; ///< In steps.
};

/**
 * The sum by way of a uniform lattice: spread the sources, convolve by FFT, interpolate back. The
 * kernel is smooth and so nearly band-limited, and no near field is left to correct. The cost
 * follows the number of points plus the volume of their bounding box.
 */
class LatticeSum : public Sum {
public:
  LatticeSum(const SumProblem &problem, const LatticeLayout &layout);

  /// For the set-up and so many applications, on one core.
  static double expected_seconds(const SumProblem &problem, const LatticeLayout &layout,
                                 unsigned int n_applications);

  void add_potentials(const double *charges, const double *dipoles, double *potentials) override;

private:
  /// Points in lattice units, sorted into bars along x whose sides are one window wide.
  struct Bars {
    Bars(const std::vector<Vec3> &points, const LatticeLayout &layout);

    std::vector<Vec3> positions;
    std::vector<std::size_t> order;
    /// The ranges of the bars that are not empty. Windows from bars of one colour never overlap.
    std::array<std::vector<std::pair<std::size_t, std::size_t>>, 4> by_color;
  };

  Window window;
  Bars sources;
  Bars targets;
  std::vector<Vec3> directions; ///< In the sources' order, over the lattice's step.
  std::vector<double> values;
  LatticeView lattice;
  Convolution convolution;
};

} // namespace ibim::internal
