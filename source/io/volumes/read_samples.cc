#include <ibim/io/read_samples.h>

#include "base/conversions.h"
#include "base/machine.h"
#include "base/text.h"
#include "io/files.h"
#include "io/volumes/read_volume.h"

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

SampleFile read_samples(const std::filesystem::path &file, const std::string &array) {
  return naming_the_file(file, [&]() -> SampleFile {
    const std::optional<Volume> volume = read_volume(file, array);
    if (!volume)
      throw InvalidInput(concat("Its ending is not that of a volume or an image. Save it as ",
                                volume_endings, "."));
    if (volume->view.dim == 2)
      return {to_samples<2>(*volume), volume->has_coordinates};
    return {to_samples<3>(*volume), volume->has_coordinates};
  });
}

} // namespace ibim
