#pragma once

#include "geometry/sample_grid.h"
#include "io/number_array.h"
#include "io/reading.h"

namespace ibim::internal {

/// An axis of a file's samples that is not one of space.
struct Layers {
  std::size_t axis;
  const char *noun; ///< What they are, in the plural: layers, channels or times.
};

/// Samples as a file holds them. Some axes may have one sample.
class Volume {
public:
  Volume() { view.steps = {{{{1, 0, 0}}, {{0, 1, 0}}, {{0, 0, 1}}}}; }

  /// Sets the size, from the fastest axis on, and returns the number of values in all layers.
  /// @throws InvalidInput unless two or three axes of space have several, within the limit.
  std::size_t set_size(std::vector<double> lengths, const std::optional<Layers> &layers = {});

  /// @param bytes As many numbers as set_size() has said.
  void set_values(const NumberType &type, std::shared_ptr<const char> bytes);

  /// Keeps one layer. @throws InvalidInput if there is no such one, or several and no choice.
  void take_layer(std::optional<unsigned int> layer);

  /// Makes one value of those of each sample, which must be next to each other in the file.
  void merge_layers(const std::function<double(const double *)> &merge);

  /// Puts a single slice in the plane, as samples in 2D.
  void drop_single_axis(Warnings &warnings);

  SampleView view;
  bool has_coordinates = true;
  bool is_reversed = false; ///< Whether the format calls the slowest axis the first.
  bool is_picture = false;  ///< If so its rows run downwards, and a box may turn that round.

private:
  std::size_t n_layers = 1;
  std::size_t layer_stride = 1;
  const char *layer_noun = "layers";
};

/// Places samples that have no coordinates of their own, by those of the first and the last one.
void fit_to_box(Volume &volume, const std::vector<double> &box);

/// @throws InvalidInput or ResourceLimit if a file may not have this many values.
void require_sample_count(double count, std::size_t width);

} // namespace ibim::internal
