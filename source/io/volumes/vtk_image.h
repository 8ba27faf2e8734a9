#pragma once

// What the readers of VTK's two formats share.

#include "io/volumes/volume.h"

class vtkImageData;

namespace ibim::internal {

/// An array of a file.
struct Declared {
  std::string name;
  bool is_on_cells;
  bool is_active;
  int n_components;
};

/// The one that is named, or else the active one or the only one.
Declared choose(const std::vector<Declared> &arrays, const std::string &name);

/// With no copy. Values on cells stand at their centres.
Volume to_volume(vtkImageData &image, const Declared &array);

[[noreturn]] void refuse_damaged_image();

} // namespace ibim::internal
