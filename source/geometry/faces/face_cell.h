#pragma once

#include "geometry/faces/sampled_chart.h"
#include "geometry/formula/split_formula.h"

namespace ibim::internal {

/// A box in which the face of one leaf of a formula is looked for.
struct FaceCell {
  unsigned int leaf;
  Box box;
  /// Without the leaves that are known to keep their sign in the box.
  Boolean solid;
  Boolean kept; ///< The part of the solid's boundary that counts.
};

/// The set, with the signs of the leaves put in that interval arithmetic can tell in `box`.
Boolean known_in(const SplitFormula &formula, const Box &box);

/// Puts in the signs of the leaves that interval arithmetic can tell. Returns whether the face may
/// be in the cell.
bool narrow_down(const std::vector<SplitFormula::Leaf> &leaves, FaceCell &cell);

/// Adds the panels of the face in the cell and in the domain, if one chart covers it there.
/// Returns whether one does.
bool cover(const std::vector<SplitFormula::Leaf> &leaves, const Domain &domain,
           const FaceCell &cell, PanelList::Parts &parts);

/// The same for the part of a flat triangle that is in `kept`.
bool cover_triangle(const std::vector<SplitFormula::Leaf> &leaves, const Boolean &kept,
                    const std::array<Vec3, 3> &corners, PanelList::Parts &parts);

} // namespace ibim::internal
