#include "geometry/mesh/mesh.h"

#include <ibim/base/exceptions.h>

#include "base/machine.h"
#include "base/text.h"

namespace ibim::internal {

void require_memory_for_mesh(const std::size_t n_triangles) {
  // The sides of the triangles are numbered with 32 bits.
  if (n_triangles >> 30 != 0)
    throw ResourceLimit("There are more than 2^30 triangles. Give fewer.");
  // Measured on a mesh that is read with no shared vertices, and united.
  constexpr double bytes_per_triangle = 350;
  require_memory_for_data(concat("A mesh of ", n_triangles, " triangles"),
                          bytes_per_triangle * static_cast<double>(n_triangles));
}

} // namespace ibim::internal
