#pragma once

#include <ibim/laplace/laplace_solution.h>

#include <filesystem>

namespace ibim {

/// How values become colours.
enum class Palette {
  sequential, ///< From dark to light.
  diverging   ///< Red below zero and blue above, as chemists draw potentials.
};

/**
 * Draws a solution, with no need of a display. In 2D that is the potential with its contours and
 * the boundary. In 3D it is the boundary, beside a slice through its middle; the boundary is
 * coloured by the potential, or by du/dn if that is constant on each component. All of its ranks
 * call this.
 *
 * @throws InvalidInput if the file cannot be written. An older file of that name is then untouched.
 */
template <int dim>
void write_png(const std::filesystem::path &file, const LaplaceSolution<dim> &solution,
               Palette palette = Palette::sequential);

/// The same for a shape alone, coloured by values at the nodes of a quadrature.
template <int dim, int spacedim>
void write_png(const std::filesystem::path &file,
               const ImplicitSurfaceQuadrature<dim, spacedim> &quadrature,
               const dealii::Vector<double> &values);

} // namespace ibim
