#pragma once

#include "geometry/sample_grid.h"

#include <set>

namespace ibim::internal {

/// The rows of samples that one task reads: enough to outweigh its overhead.
constexpr std::size_t rows_per_task = 256;

/// What one pass over some samples shows of their values.
struct Census {
  explicit Census(const SampleView &samples);

  /// The least and the greatest value, leaving out a fill such as -9999 that marks missing samples.
  std::pair<double, double> range_without_fill() const;

  /// More distinct values than this are not listed. The largest atlases have fewer labels.
  static constexpr std::size_t max_listed = 4096;

  /// Of the finite ones.
  double least = infinity;
  double greatest = -infinity;
  /// The distinct values next to those.
  double second_least = infinity;
  double second_greatest = -infinity;
  std::set<double> distinct;

  bool are_listed = true;
  bool are_integers = true;
  bool has_nan = false;
};

/// A block of a grid, which may reach beyond it, by its first and last indices.
using Block = Box;

/// Changes some values in place.
using Transform = std::function<void(double *values, std::size_t n)>;

/// How the samples lie to a level.
struct Sides {
  /// @param to_heights Turns values into numbers that are negative below the level.
  Sides(const SampleView &samples, const Transform &to_heights);

  /// The least block that holds the samples on each side.
  Block below;
  Block above;

  /// The numbers of samples on the grid's border that are below the level, not below it, and NaN.
  double n_below = 0;
  double n_above = 0;
  double n_unknown = 0;
};

} // namespace ibim::internal
