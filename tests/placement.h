#pragma once

#include "shapes.h"

#include <deal.II/physics/transformations.h>

#include <random>

namespace ibim::test {

/// A seeded rotation, scale and shift, and further random numbers from the same seed.
template <int dim>
class Placement {
public:
  explicit Placement(const unsigned int seed) : random(seed), scale(std::pow(10, uniform(-4, 4))) {
    for (unsigned int axis = 0; axis < dim; ++axis)
      center[axis] = scale * uniform(-3, 3);
    // Every fourth stays along the grid, where errors cancel least.
    const double angle = seed / 10 % 4 == 0 ? 0 : uniform(0, 2 * M_PI);
    using namespace dealii::Physics::Transformations;
    if constexpr (dim == 2)
      rotation = Rotations::rotation_matrix_2d(angle);
    else {
      const dealii::Tensor<1, 3> axis({uniform(-1, 1), uniform(-1, 1), uniform(-1, 1)});
      rotation = Rotations::rotation_matrix_3d(axis / axis.norm(), angle);
    }
  }

  /// From the generator's own bits, which are the same in every standard library.
  double uniform(const double low, const double high) {
    return low + (high - low) * std::ldexp(random(), -32);
  }

  /// A formula in the shape's own coordinates U, V and W, as one in x, y and z.
  std::string placed(const std::string &text) const {
    std::string result;
    for (const char c : text)
      if (c >= 'U' && c < 'U' + dim) {
        result += "(0";
        for (unsigned int axis = 0; axis < dim; ++axis)
          result += formula("+", rotation[axis][c - 'U'] / scale, "*(", "xyz"[axis], "-",
                            center[axis], ")");
        result += ")";
      } else
        result += c;
    return result;
  }

  LevelSet<dim> level_set(const std::string &text) {
    return {placed(text), cube<dim>(scale * uniform(2, 5), center)};
  }

private:
  std::mt19937 random;

public:
  const double scale;
  Point<dim> center;
  dealii::Tensor<2, dim> rotation;
};

} // namespace ibim::test
