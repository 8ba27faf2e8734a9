#include <ibim/io/read_samples.h>

#include "base/conversions.h"
#include "io/content.h"
#include "io/files.h"

namespace ibim {
namespace {
using namespace internal;

template <int dim>
Samples<dim> to_samples(const Volume &volume) {
  const SampleView &view = volume.view;
  require_sample_count(static_cast<double>(view.count()), 2 * sizeof(double));
  const auto own = [&](const unsigned int axis) {
    return volume.is_reversed ? dim - 1 - axis : axis;
  };
  Samples<dim> samples(dealii::Table<dim, double>{});
  dealii::TableIndices<dim> size;
  for (unsigned int axis = 0; axis < dim; ++axis) {
    size[axis] = view.size[own(axis)];
    samples.steps[axis] = to_point<dim>(view.steps[own(axis)]);
  }
  samples.origin = to_point<dim>(view.origin);
  samples.values.reinit(size);

  std::vector<double> row(view.size[0]);
  for (std::size_t first = 0; first < view.count(); first += row.size()) {
    view.read(first, row.size(), row.data());
    dealii::TableIndices<dim> index;
    for (unsigned int axis = 0; axis < dim; ++axis)
      index[axis] = view.indices(first)[own(axis)];
    for (std::size_t &i = index[own(0)]; i < row.size(); ++i)
      samples.values(index) = row[i];
  }
  return samples;
}

} // namespace

SampleFile read_samples(const std::filesystem::path &file, const FileOptions &options,
                        std::vector<std::string> &warnings) {
  return naming_the_file(file, [&]() -> SampleFile {
    const DataLimit limit(options.max_memory);
    Volume volume = read_volume({file, options, warnings});
    if (!options.box.empty())
      fit_to_box(volume, options.box);
    const bool has_coordinates = volume.has_coordinates || !options.box.empty();
    if (volume.view.dim == 2)
      return {to_samples<2>(volume), has_coordinates};
    return {to_samples<3>(volume), has_coordinates};
  });
}

SampleFile read_samples(const std::filesystem::path &file, const std::string &array) {
  FileOptions options;
  options.array = array;
  Warnings unheard;
  return read_samples(file, options, unheard);
}

} // namespace ibim
