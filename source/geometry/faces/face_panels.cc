#include "geometry/faces/face_panels.h"

#include "base/machine.h"
#include "geometry/faces/charts/swept_surface.h"
#include "geometry/faces/flush_planes.h"
#include "geometry/faces/footprint.h"

#include <numeric>

namespace ibim::internal {
namespace {

/// The cells that are tried for full accuracy, for each face and at the least. They take a second
/// or two. As many more are tried for what can be had, as along a kink, where their number doubles
/// with each round.
constexpr std::size_t cells_per_face = 60;
constexpr std::size_t least_cell_budget = 12'000;

/// A chart with more cuts than this is halved, unless that has stopped helping. The work on it
/// grows with their square.
constexpr std::size_t usual_cuts = 16;
constexpr std::size_t more_cuts_per_round = 6;

/// A chart that is so many times larger than its face is halved, since rounding on it would be
/// large beside the face.
constexpr double most_chart_over_face = 8;

/// Panels that may be off by more than this share are no better than the tube.
constexpr double most_uncertainty = 1e-3;

/// The cells that `next(i)` returns for all i below n, which is called on several threads.
template <typename Next>
std::vector<FaceCell> gather_cells(const std::size_t n, const Next &next) {
  std::vector<std::vector<FaceCell>> lists(n);
  parallel_for(n, 1, [&](const std::size_t begin, const std::size_t end) {
    for (std::size_t i = begin; i < end; ++i)
      lists[i] = next(i);
  });
  std::vector<FaceCell> cells;
  for (std::vector<FaceCell> &list : lists)
    std::move(list.begin(), list.end(), std::back_inserter(cells));
  return cells;
}

/// Covers the faces of a solid with panels, in rounds that halve the cells which no chart covers
/// yet.
class FaceCoverer {
public:
  FaceCoverer(const std::vector<SplitFormula::Leaf> &leaves, const Domain &domain)
      : leaves(leaves), domain(domain), bounds(leaves.size()) {}

  PanelList::Parts run(const std::vector<Footprint> &footprints, const Boolean &solid,
                       const Boolean &kept) {
    std::vector<FaceCell> cells = gather_cells(footprints.size(), [&](const std::size_t i) {
      bounds[footprints[i].leaf] = footprints[i].bounds;
      return narrowed(first_cells(footprints[i], {footprints[i].leaf, solid, kept}));
    });
    const std::size_t budget = least_cell_budget + cells_per_face * footprints.size();
    PanelList::Parts parts;
    for (std::size_t n_tried = 0; !cells.empty() && (n_tried += cells.size()) < 2 * budget;
         max_cuts += more_cuts_per_round) {
      is_lenient = n_tried + cells.size() > budget;
      std::vector<PanelList::Parts> findings(cells.size());
      cells = gather_cells(cells.size(), [&](const std::size_t i) {
        return narrowed(visit(cells[i], findings[i]));
      });
      for (PanelList::Parts &found : findings)
        parts.include(std::move(found));
    }
    for (const FaceCell &cell : cells)
      parts.holes.push_back(cell.box);
    return parts;
  }

private:
  /// A leaf that is swept by a conic starts from its charts, and another from its bounds.
  std::vector<FaceCell> first_cells(const Footprint &footprint, const Face &face) const {
    const auto charts =
        swept_charts(*leaves[face.leaf].field, footprint.bounds, footprint.adjacent);
    if (!charts)
      return {{face, footprint.bounds}};
    std::vector<FaceCell> cells;
    for (const SweptChart &chart : *charts)
      cells.push_back({face, chart.bounds, std::make_shared<SweptChart>(chart)});
    return cells;
  }

  std::vector<FaceCell> narrowed(std::vector<FaceCell> cells) const {
    std::vector<FaceCell> left;
    for (FaceCell &cell : cells)
      if (cell.box.distance_square(bounds[cell.face.leaf]) == 0 &&
          cell.box.distance_square(domain.bounds) == 0 && narrow_down(leaves, cell))
        left.push_back(std::move(cell));
    return left;
  }

  std::vector<FaceCell> visit(const FaceCell &cell, PanelList::Parts &parts) const {
    const double face_size = bounds[cell.face.leaf].longest_side();
    if (cell.box.longest_side() > most_chart_over_face * face_size)
      return halves_of(cell);
    std::vector<FaceCell> next =
        cover(leaves, domain, cell, {face_size, max_cuts, is_lenient}, parts);
    if (next.empty() || cell.box.longest_side() > least_cell(domain.dim, face_size, cell.box))
      return next;
    parts.holes.push_back(cell.box);
    return {};
  }

  const std::vector<SplitFormula::Leaf> &leaves;
  const Domain &domain;
  std::vector<Box> bounds; ///< Of each leaf's face.
  std::size_t max_cuts = usual_cuts;
  bool is_lenient = false;
};

} // namespace

std::shared_ptr<const PanelList> face_panels(const SplitFormula &solid, const SplitFormula &kept,
                                             const Domain &domain, const Seams &seams) {
  SplitFormula divided = kept;
  std::vector<Boolean> pieces = divided.divide(seams);
  SplitFormula all = solid;
  std::vector<unsigned int> numbers(divided.leaves.size());
  std::iota(numbers.begin(), numbers.end(), all.leaves.size());
  const Boolean kept_set = all.adopt(divided);
  make_planes_flush(all.leaves, domain);
  PanelList::Parts parts;
  for (Boolean &piece : pieces) {
    piece = piece.renumbered(numbers);
    parts.include(
        FaceCoverer(all.leaves, domain).run(find_footprints(all, piece, domain), all.set, piece));
  }
  parts.has_kinks = solid.has_kinks();
  parts.is_trimmed = kept_set.value() != true;
  const auto panels = std::make_shared<PanelList>(std::move(parts), domain);

  // The boundary of a solid ends only at the domain's walls, and if it is closed its normals sum to
  // zero.
  if (panels->has_inner_rim && kept_set.value() == true)
    return nullptr;
  if (std::none_of(panels->components.begin(), panels->components.end(),
                   std::mem_fn(&Panels::Component::is_open)))
    panels->uncertainty = std::max(panels->uncertainty, norm(panels->vector_area));
  return panels->uncertainty <= most_uncertainty * panels->measure ? panels : nullptr;
}

} // namespace ibim::internal
