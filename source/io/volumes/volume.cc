#include "io/volumes/volume.h"

#include "base/text.h"

#include <utility>

namespace ibim::internal {
namespace {

/// The sine of the tilt up to which a slice counts as parallel to two axes: 0.6 degrees, far above
/// the rounding of a header. Turning it back moves no coordinate by over 5e-5 of the slice's size.
constexpr double least_tilt = 0.01;

/// Puts a slice in the plane, and keeps its lengths. One that is parallel to two axes, or nearly,
/// keeps its coordinates along them.
void flatten(Vec3 &origin, Vec3 &first, Vec3 &second, Warnings &warnings) {
  const Vec3 normal = (1 / norm(cross(first, second))) * cross(first, second);
  const unsigned int across = steepest_axis(normal);
  const unsigned int x_axis = across == 0 ? 1 : 0;
  const unsigned int y_axis = across == 2 ? 1 : 2;
  Vec3 x = (1 / norm(first)) * first;
  Vec3 y = cross(normal, x);
  if (std::hypot(normal[x_axis], normal[y_axis]) <= least_tilt) {
    // Those two axes, under the least rotation that takes the third one to the normal.
    Vec3 half_way = normal;
    half_way[across] += std::copysign(1., normal[across]);
    x = (-normal[x_axis] / std::abs(half_way[across])) * half_way;
    y = (-normal[y_axis] / std::abs(half_way[across])) * half_way;
    x[x_axis] += 1;
    y[y_axis] += 1;
    origin = {{origin[x_axis], origin[y_axis], 0}};
  } else {
    warnings.push_back(concat("The slice is tilted, so x and y are not the file's. They are "
                              "measured from its first sample, at ",
                              point_text(origin, 3), ", with x along ", point_text(x, 3),
                              " and y along ", point_text(y, 3), "."));
    origin = {};
  }
  for (Vec3 *step : {&first, &second})
    *step = {{dot(*step, x), dot(*step, y), 0}};
}

} // namespace

void require_sample_count(const double count, const std::size_t width) {
  constexpr double max_samples = 1U << 31;
  if (!(count <= max_samples))
    throw InvalidInput(concat("It declares ", count, " values, and the limit is ", max_samples,
                              ". Crop or coarsen it."));
  require_memory_for_data("Its data", static_cast<double>(width) * count);
}

std::size_t Volume::set_size(std::vector<double> lengths, const std::optional<Layers> &layers) {
  double count = 1;
  std::string text;
  for (const double length : lengths) {
    count *= length == std::floor(length) ? std::max(length, 0.) : 0;
    text += concat(text.empty() ? "" : " x ", length);
  }
  const std::size_t n_axes = lengths.size();
  if (count > 0)
    require_sample_count(count, 1);
  if (count > 0 && layers && layers->axis < n_axes) {
    for (std::size_t axis = 0; axis < layers->axis; ++axis)
      layer_stride *= static_cast<std::size_t>(lengths[axis]);
    n_layers = static_cast<std::size_t>(lengths[layers->axis]);
    layer_noun = layers->noun;
    lengths.erase(lengths.begin() + layers->axis);
  }
  const auto n_long = [&](const std::size_t first) {
    return std::count_if(lengths.begin() + std::min(first, lengths.size()), lengths.end(),
                         [](const double length) { return length > 1; });
  };
  if (n_long(0) < 2 || n_long(3) > 0 || !(count > 0))
    throw InvalidInput(concat("Its size is ", text.empty() ? "1" : text, ", in ", n_axes,
                              " dimensions. Give samples in two or three dimensions of space."));
  std::copy_n(lengths.begin(), std::min<std::size_t>(lengths.size(), 3), view.size.begin());
  return view.count() * n_layers;
}

void Volume::set_values(const NumberType &type, std::shared_ptr<const char> bytes) {
  view.is_double = type.width > (type.kind == 'f' ? 4 : 2);
  view.read = [type, bytes = std::move(bytes)](const std::size_t first, const std::size_t n,
                                               double *values) {
    type.decode(bytes.get() + first * type.width, n, values);
  };
}

void Volume::take_layer(const std::optional<unsigned int> layer) {
  if (n_layers == 1 && layer.value_or(0) > 0)
    throw InvalidInput(concat("It has no layer ", layer.value_or(0),
                              ", as it has one value for each sample. Leave the layer out."));
  if (n_layers == 1)
    return;
  if (!layer || *layer >= n_layers)
    throw InvalidInput(concat("It has ", n_layers, " ", layer_noun,
                              " for each sample, which is one dimension too many. Choose one, "
                              "from 0 to ",
                              n_layers - 1, " (on the command line, with --layer)."));
  if (layer_stride == 1) {
    merge_layers([chosen = *layer](const double *values) { return values[chosen]; });
    return;
  }
  view.read = [read = view.read, run = layer_stride, count = std::exchange(n_layers, 1),
               chosen = *layer](const std::size_t first, const std::size_t n, double *values) {
    for (std::size_t i = first, length = 0; i < first + n; i += length) {
      length = std::min(run - i % run, first + n - i);
      read((i / run * count + chosen) * run + i % run, length, values + (i - first));
    }
  };
}

void Volume::merge_layers(const std::function<double(const double *)> &merge) {
  view.read = [read = view.read, count = std::exchange(n_layers, 1),
               merge](const std::size_t first, const std::size_t n, double *values) {
    std::vector<double> all(n * count);
    read(first * count, all.size(), all.data());
    for (std::size_t i = 0; i < n; ++i)
      values[i] = merge(&all[i * count]);
  };
}

void Volume::drop_single_axis(Warnings &warnings) {
  const auto single = std::find(view.size.begin(), view.size.end(), 1) - view.size.begin();
  if (single == 3)
    return;
  std::rotate(&view.size[single], &view.size[single] + 1, view.size.end());
  std::rotate(&view.steps[single], &view.steps[single] + 1, view.steps.end());
  view.dim = 2;
  view.steps[2] = {};
  flatten(view.origin, view.steps[0], view.steps[1], warnings);
}

void fit_to_box(Volume &volume, const std::vector<double> &box) {
  SampleView &view = volume.view;
  if (volume.has_coordinates)
    throw InvalidInput("It holds samples with their own origin and spacing, to which a box does "
                       "not apply. Leave that out.");
  if (box.size() != std::size_t{2} * view.dim)
    throw InvalidInput(concat("It is ", view.dim, "D, and the box has ", box.size(),
                              " numbers. Give ", 2 * view.dim, "."));
  Box ends{{}, {}};
  for (std::size_t axis = 0; axis < view.dim; ++axis) {
    ends.lower[axis] = box[2 * axis];
    ends.upper[axis] = box[2 * axis + 1];
  }
  Box bounds = ends;
  if (volume.is_picture && bounds.lower[1] > bounds.upper[1])
    std::swap(bounds.lower[1], bounds.upper[1]);
  const Domain checked(view.dim, bounds);
  view.origin = ends.lower;
  for (unsigned int k = 0; k < view.dim; ++k)
    view.steps[k] =
        (dot(view.steps[k], ends.extent()) / static_cast<double>(view.size[k] - 1)) * view.steps[k];
}

} // namespace ibim::internal
