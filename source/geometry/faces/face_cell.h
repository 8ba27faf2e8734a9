#pragma once

#include "geometry/faces/charts/swept_chart.h"
#include "geometry/faces/face_on_chart.h"

namespace ibim::internal {

/// A place in which a face is looked for: a box, or a chart on the leaf's zero set.
struct FaceCell {
  Face face; ///< Without the leaves that are known to keep their sign in the box.
  Box box;
  std::shared_ptr<const SweptChart> chart = nullptr; ///< If there is one, the box holds it.
  int skew = 0; ///< How much more often that has been halved along u than along v.
};

/// The set, with the signs of the leaves put in that interval arithmetic can tell in `box`.
Boolean known_in(const SplitFormula &formula, const Box &box);

/// The same for a face's two sets. Its own leaf stays in them.
Face narrowed_down(const std::vector<SplitFormula::Leaf> &leaves, const Face &face, const Box &box);

/// Does that to a cell's face, and returns whether it may be in the cell.
bool narrow_down(const std::vector<SplitFormula::Leaf> &leaves, FaceCell &cell);

/// Its parts, which are about half as long.
std::vector<FaceCell> halves_of(const FaceCell &cell);

/// Adds the panels of the face in the cell and in the domain, if one chart covers it there. Else it
/// returns the cell's parts, on which that is to be tried next.
std::vector<FaceCell> cover(const std::vector<SplitFormula::Leaf> &leaves, const Domain &domain,
                            const FaceCell &cell, const TrimmingLimits &limits,
                            PanelList::Parts &parts);

/// Adds the panels of the part of a flat triangle that is in `kept`. Returns whether it could.
bool cover_triangle(const std::vector<SplitFormula::Leaf> &leaves, const Boolean &kept,
                    const std::array<Vec3, 3> &corners, PanelList::Parts &parts);

} // namespace ibim::internal
