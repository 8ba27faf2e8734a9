#pragma once

#include "summation/fftw.h"
#include "summation/window.h"

namespace ibim::internal {

using Sizes = std::array<std::size_t, 3>;

/**
 * The periodic convolution of a lattice's values with a kernel that is even along each axis.
 *
 * The values fill about an eighth of the period. So they are transformed along x, and then plane
 * by plane in the cache: the padding is never stored, and rows of zeros are never transformed.
 */
class Convolution {
public:
  /// In 2D the last entries of `size` and `period` are 1.
  Convolution(const Sizes &size, const Sizes &period);

  /**
   * @param kernel Its value at an offset of up to half a period along each axis.
   * @param factor Multiplies its spectrum along each axis, at frequencies from 0 to pi.
   */
  void set_kernel(const std::function<double(const Sizes &)> &kernel,
                  const std::function<double(double)> &factor);

  void apply(const LatticeView &lattice);

private:
  void transform_rows(const LatticeView &lattice, bool forward);
  void convolve_plane(std::size_t frequency);

  /// Rows are transformed this many at a time, so that they go to the planes in whole cache lines.
  static constexpr std::size_t row_batch = 8;

  Sizes size;
  Sizes period;
  Sizes half;                  ///< The number of frequencies from 0 to pi.
  std::size_t plane_stride;    ///< Of a plane's rows in the work space.
  std::vector<double> symbol;  ///< By frequency along x, z and y.
  std::vector<Complex> planes; ///< By frequency along x, then z and y.
  std::array<Plan, 3> forward_plans;
  std::array<Plan, 3> backward_plans;
};

} // namespace ibim::internal
