#pragma once

#include "summation/lattice.h"
#include "summation/window_shape.h"

#include <vector>

namespace ibim::internal {

/// In steps from where the window of a point on the block's first plane, row and column starts.
template <typename Number>
using Position = std::array<Number, 3>;

/// A source in lattice units.
template <typename Number>
struct LatticeSource {
  Position<Number> position;
  Position<Number> dipole;
  Number charge;
};

/// A potential and its gradient in lattice units.
template <typename Number>
using LatticeJet = std::array<Number, 4>;

/// A WindowShape at work. A dipole is spread with the window's gradient, so charges and dipoles
/// share one lattice. The weights sum to one exactly, so that a large potential puts no error into
/// a small gradient. In single precision the width is at most 8.
template <typename Number>
class Window {
public:
  Window(unsigned int dim, const WindowShape &shape);

  void spread(const LatticeSource<Number> *sources, std::size_t n, bool with_dipoles,
              const Lattice<Number> &lattice) const;
  void interpolate(const Lattice<Number> &lattice, const Position<Number> *positions, std::size_t n,
                   bool with_gradients, LatticeJet<Number> *jets) const;

  /// One power's coefficient in the polynomial of each of the window's pieces.
  struct alignas(64) Coefficients {
    std::array<Number, WindowShape::max_width> of_value;
    std::array<Number, WindowShape::max_width> of_derivative;
  };

  const unsigned int dim;
  const unsigned int width;
  std::vector<Coefficients> pieces; ///< Highest power first.
};

} // namespace ibim::internal
