#pragma once

#include "base/formulas/interval.h"
#include "geometry/shape.h"

#include <optional>

namespace ibim::internal {

/// A shape that interval arithmetic can say something of. Safe to ask from several threads.
class Searchable {
public:
  enum class Verdict : char {
    empty,  ///< The shape is not in the cell.
    simple, ///< No closed piece of it can hide in the cell.
    unclear
  };

  Searchable() = default;
  Searchable(const Searchable &) = delete;
  Searchable &operator=(const Searchable &) = delete;
  virtual ~Searchable() = default;

  virtual Verdict examine(const Box &cell) const = 0;

  /// Looks for a point of the shape within about `size` of each of `n <= batch_size` starts.
  virtual void find_seeds(const Vec3 *starts, ClosestPoint *projections, std::size_t n,
                          double size) const = 0;

  /// Whether the shape is known to pass through the cell or next to it, though no seed was found.
  virtual bool is_crossed(const Box &cell) const = 0;
};

/// Halves `cell` along the axes on which it is about as long as `size`, and so keeps cells square.
void split_cell(const Box &cell, double size, std::vector<Box> &parts);

/// Whether all vectors within these bounds have a positive part along the middle one.
bool keeps_direction(const std::array<Interval, 3> &bounds);

struct SearchResult {
  Findings findings;
  std::optional<Box> undecided; ///< The findings have a warning that names it.
  bool has_singular_points;     ///< Whether a few cells never became simple, as at a tip.
};

/// Finds every component of a shape, however small. The domain is halved again and again, until
/// each cell is empty, or is simple and has a seed.
SearchResult search_intervals(const Searchable &shape, const Domain &domain);

} // namespace ibim::internal
