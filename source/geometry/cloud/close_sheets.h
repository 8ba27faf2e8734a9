#pragma once

#include "base/point_tree.h"

#include <optional>
#include <string>

namespace ibim::internal {

/// A point around which a fit is too thick for one clean sheet.
struct ThickSpot {
  std::uint32_t point;
  // Of that fit.
  std::size_t n_fitted;
  double radius;
  double thickness;
};

/// A place where two sheets of a cloud are close, and the gap between them.
struct SheetGap {
  Vec3 place;
  double width;
};

/// A sentence on two sheets that could not be separated.
std::string text_of_merged(const SheetGap &gap, unsigned int dim);

/// Tells apart the points of two sheets that are so close that a fit's ball holds both.
class CloseSheets {
public:
  CloseSheets(const PointTree &tree, const unsigned int dim) : tree(tree), dim(dim) {}

  /// Looks for two sheets at the thickest of these spots, and follows them as far as they go.
  /// Returns whether any were separated.
  bool separate(std::vector<ThickSpot> spots);

  /// Whether a fit around one point must not take the other.
  bool are_apart(std::uint32_t center, std::uint32_t other) const;

  /// Whether a point is on a rim or between the sheets, where the gap is too narrow for any fit.
  bool is_left_out(const std::uint32_t point) const {
    return !states.empty() && states[point] == State::left_out;
  }

  /// Across the gap, from the other sheet to this point, if it is on one of two.
  std::optional<Vec3> offset(const std::uint32_t point) const {
    if (states.empty() || states[point] != State::on_sheet)
      return {};
    return offsets[point];
  }

  std::optional<SheetGap> separated;
  /// Where the gap is too narrow for the points' spacing or noise, so that the sheets count as one.
  std::optional<SheetGap> merged;

private:
  enum class State : std::uint8_t { unseen, seen, on_sheet, left_out };
  struct Zone;

  /// In balls of so many points, until the gap is so wide that the spot's fit keeps the sheets
  /// apart.
  Zone follow(const ThickSpot &spot, std::size_t n_points) const;
  /// From balls of the least size that shows two sheets clearly, or else at all.
  std::optional<Zone> zone_at(const ThickSpot &spot) const;
  void take(const Zone &zone);

  const PointTree &tree;
  unsigned int dim;
  std::vector<State> states; ///< Empty until two sheets are found, as are the offsets.
  std::vector<Vec3> offsets;
};

} // namespace ibim::internal
