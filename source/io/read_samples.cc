#include <ibim/io/read_samples.h>

#include "base/conversions.h"
#include "base/machine.h"
#include "base/text.h"
#include "io/files.h"
#include "io/raw_samples.h"

namespace ibim {
namespace internal {
namespace {

/// Puts a slice in the plane. One that is parallel to two axes keeps its coordinates along them;
/// a tilted one is measured from its first sample, with x along its first axis.
void flatten(Vec3 &origin, Vec3 &first, Vec3 &second) {
  const Vec3 normal = cross(first, second);
  Vec3 x = (1 / norm(first)) * first;
  Vec3 y = (1 / norm(normal)) * cross(normal, x);
  Vec3 corner{};
  for (unsigned int axis = 0; axis < 3; ++axis)
    if (std::abs(normal[axis]) > (1 - 1e-12) * norm(normal)) {
      x = y = {};
      x[axis == 0 ? 1 : 0] = y[axis == 2 ? 1 : 2] = 1;
      corner = origin;
    }
  origin = corner;
  for (Vec3 *vector : {&origin, &first, &second})
    *vector = {{dot(*vector, x), dot(*vector, y), 0}};
}

template <int dim>
Samples<dim> gather(RawGrid grid, const std::vector<unsigned int> &axes,
                    const std::function<double(std::size_t)> &value) {
  if (dim == 2)
    flatten(grid.origin, grid.steps[axes[0]], grid.steps[axes[1]]);
  Samples<dim> samples(dealii::Table<dim, double>{});
  dealii::TableIndices<dim> size;
  for (unsigned int axis = 0; axis < dim; ++axis) {
    size[axis] = grid.size[axes[axis]];
    samples.steps[axis] = to_point<dim>(grid.steps[axes[axis]]);
  }
  samples.origin = to_point<dim>(grid.origin);
  samples.values.reinit(size);
  double *next = &samples.values(dealii::TableIndices<dim>());
  for (std::size_t i = 0; i < grid.size[0]; ++i)
    for (std::size_t j = 0; j < grid.size[1]; ++j)
      for (std::size_t k = 0; k < grid.size[2]; ++k)
        *next++ = value(i * grid.strides[0] + j * grid.strides[1] + k * grid.strides[2]);
  return samples;
}

} // namespace

void require_sample_count(const std::filesystem::path &file, const double count) {
  constexpr double max_samples = 1U << 31;
  if (count > max_samples)
    refuse_file(file, concat("It declares ", count, " values, and the limit is ", max_samples,
                             ". Crop or coarsen it."));
  // The table, and a copy and the spline's coefficients when a shape is made of it.
  require_memory(concat("The file '", file.string(), "'"), 3 * sizeof(double) * count,
                 default_memory_limit());
}

SampleFile to_samples(const std::filesystem::path &file, const RawGrid &grid,
                      const std::function<double(std::size_t)> &value) {
  std::vector<unsigned int> axes;
  for (unsigned int axis = 0; axis < 3; ++axis)
    if (grid.size[axis] > 1)
      axes.push_back(axis);
  if (axes.size() < 2 || grid.size[0] * grid.size[1] * grid.size[2] == 0)
    refuse_file(file, concat("Its size is ", grid.size[0], " x ", grid.size[1], " x ", grid.size[2],
                             ". Give samples in two or three dimensions."));
  if (axes.size() == 2)
    return {gather<2>(grid, axes, value), grid.has_coordinates};
  return {gather<3>(grid, axes, value), grid.has_coordinates};
}

} // namespace internal

SampleFile read_samples(const std::filesystem::path &file, const std::string &array) {
  using namespace internal;
  open_input(file);
  const std::string ending = ending_of(file);
  if (ending == ".vti")
    return read_vti(file, array);
  if (ending != ".npy")
    refuse_file(
        file,
        "Its name does not end in .vti or .npy. Save it as VTK image data or as a NumPy array.");
  if (!array.empty())
    refuse_file(file, "It holds one array, which has no name. Give none.");
  return read_npy(file);
}

} // namespace ibim
