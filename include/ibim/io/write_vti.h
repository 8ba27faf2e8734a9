#pragma once

#include <ibim/laplace/laplace_solution.h>

#include <filesystem>

namespace ibim {

/**
 * Writes a solution on a uniform grid over `box`, for ParaView or VisIt, as the array `potential`
 * and perhaps `gradient`. They are NaN on the side that was not solved on. All of the solution's
 * ranks call this.
 *
 * @param n_samples Along the box's longest side.
 * @throws InvalidInput if the file cannot be written. An older file of that name is then untouched.
 */
template <int dim>
void write_vti(const std::filesystem::path &file, const LaplaceSolution<dim> &solution,
               const dealii::BoundingBox<dim> &box, unsigned int n_samples = 64,
               Wanted wanted = Wanted::values);

} // namespace ibim
