#pragma once

#include <ibim/laplace/laplace_solution.h>

#include <filesystem>

namespace ibim {

/**
 * Writes a solution on a uniform grid over `box` in OpenDX, which PyMOL and VMD read. The format
 * has no missing values, so zero stands for them. All of the solution's ranks call this.
 *
 * @param n_samples Along the box's longest side.
 * @throws InvalidInput if the file cannot be written. An older file of that name is then untouched.
 */
void write_dx(const std::filesystem::path &file, const LaplaceSolution<3> &solution,
              const dealii::BoundingBox<3> &box, unsigned int n_samples = 64);

} // namespace ibim
