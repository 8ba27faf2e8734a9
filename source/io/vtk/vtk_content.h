#pragma once

#include "io/content.h"
#include "io/vtk/vtk_data.h"

namespace ibim::internal {

/// What a data set is taken to mean: samples, points, a mesh, or cells with or without a field.
Content vtk_content(VtkData data, const FileOptions &options, Warnings &warnings);

/// The samples of an image. Values on cells stand at their centres, and those that VTK flags as
/// invalid or hidden are NaN.
Volume vtk_image(const VtkData &data, const std::string &array, Warnings &warnings);

/// The cells that are not hidden and have the most dimensions, with the values of `field` if one is
/// given. If no cell has two dimensions, just the points that are not hidden.
CellMesh vtk_cells(const VtkData &data, const std::optional<VtkArray> &field, Warnings &warnings);

} // namespace ibim::internal
