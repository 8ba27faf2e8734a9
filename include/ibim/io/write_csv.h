#pragma once

#include <ibim/io/named_fields.h>
#include <ibim/quadrature/implicit_surface_quadrature.h>

#include <filesystem>

namespace ibim {

/**
 * Writes a row for each point, with its coordinates and `fields`. NaN is an empty field.
 * @throws InvalidInput if the file cannot be written. An older file of that name is then untouched.
 */
template <int spacedim>
void write_csv(const std::filesystem::path &file,
               const std::vector<dealii::Point<spacedim>> &points, const NamedFields &fields);

/// The same for the nodes of `quadrature`, with their normals, weights, curvatures and components.
/// All of its ranks call this, and get one file.
template <int dim, int spacedim>
void write_csv(const std::filesystem::path &file,
               const ImplicitSurfaceQuadrature<dim, spacedim> &quadrature,
               const NamedFields &fields = {});

} // namespace ibim
