#pragma once

#include "summation/box_tree.h"
#include "summation/dense.h"

namespace ibim::internal {

/**
 * Convolution between boxes that touch, by way of the real Fourier series of one Spectrum. All
 * boxes share one origin of phase, so the waves of neighbours simply add up. Only waves within the
 * bandwidth are kept, half of what an FFT would give, and a transform is three small products.
 */
template <typename Number>
class PlaneWaves {
public:
  PlaneWaves(const Splitting &splitting, const Spectrum &spectrum);

  /// The number of a box's waves.
  std::size_t size() const { return symbol.size(); }

  void from_sources(const LatticeBox &box, const Lattice<Number> &sources, Number *waves) const;

  /// Adds the potential of the sources whose waves are `neighbors`.
  void add_potential(const std::vector<const Number *> &neighbors, const LatticeBox &box,
                     const Lattice<Number> &potential) const;

private:
  /// Some rows of waves along x, which are cut off at the same length.
  struct Strip {
    std::size_t first_row;
    std::size_t n_rows;
    std::size_t length;
    std::size_t offset;
  };

  /// The waves 1, cos, sin, cos, ... along one axis at the lattice's points, over the window's
  /// transform. There is one for each place that a box can have in the period.
  struct Basis {
    std::vector<Number> by_wave;
    std::vector<Number> by_point;
  };

  void set_symbol(const Spectrum &spectrum, double period);
  Matrix<const Number> by_wave(const LatticeBox &box, unsigned int axis) const;
  Matrix<const Number> by_point(const LatticeBox &box, unsigned int axis) const;

  unsigned int dim;
  std::size_t n_waves; ///< Along an axis.
  std::size_t n_points;
  std::array<Basis, 3> bases;
  std::vector<std::vector<Strip>> planes;
  std::vector<Number> symbol;
};

} // namespace ibim::internal
