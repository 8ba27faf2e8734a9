#pragma once

#include <ibim/io/named_fields.h>
#include <ibim/quadrature/implicit_surface_quadrature.h>

#include <filesystem>

namespace ibim {

/**
 * Writes the nodes of `quadrature` for ParaView or VisIt, joined into a surface or a curve, with
 * the arrays `normal`, `weight`, `curvature`, `component` and `level`, and with `fields`. The level
 * is how often local refinement has halved a node's spacing; a field of that name takes its place.
 * All of its ranks call this, and get one file.
 *
 * On a shape with edges or cuts the cells reach those by further points, after the nodes. These
 * have a weight of zero, and values that are fitted to nodes of the same face.
 *
 * @throws InvalidInput if the file cannot be written. An older file of that name is then untouched.
 */
template <int dim, int spacedim>
void write_vtu(const std::filesystem::path &file,
               const ImplicitSurfaceQuadrature<dim, spacedim> &quadrature,
               const NamedFields &fields = {});

} // namespace ibim
