#include "geometry/unstructured/outer_faces.h"

#include "base/bounds_tree.h"
#include "base/machine.h"
#include "base/text.h"

namespace ibim::internal {
namespace {

/// Over a face's size, the gap up to which another touches it: the rounding of six digits in a mesh
/// that is a few hundred cells wide.
constexpr double touching_gap = 1e-3;

/// The same for a finer face with which it shares a corner. On a curved mesh a hanging node is off
/// the coarser face by an eighth of the angle that this spans, or by a quarter in its middle.
constexpr double hanging_gap = 0.25;

/// A face is within the mesh if those that lie on it have between these shares of its area. They
/// have more if they bulge, and much more if one is a coarser face that only has its centre there.
constexpr double least_cover = 0.9;
constexpr double most_cover = 1.5;

/// The faces whose corners no other face has.
std::vector<CellFace> unmatched_faces(const CellMesh &mesh) {
  struct Key {
    std::array<std::uint32_t, 4> corners;
    std::uint32_t cell;
    unsigned int number;
  };
  std::size_t n_faces = 0;
  for (const CellKind kind : mesh.kinds)
    n_faces += reference_cell(kind).faces.size();
  std::vector<Key> keys;
  keys.reserve(n_faces);
  for (std::uint32_t cell = 0; cell < mesh.size(); ++cell) {
    const std::vector<std::vector<unsigned int>> &faces = reference_cell(mesh.kinds[cell]).faces;
    for (unsigned int number = 0; number < faces.size(); ++number) {
      // The distinct corners in rising order, since a cell may be collapsed.
      std::array<std::uint32_t, 4> corners{};
      for (std::size_t k = 0; k < corners.size(); ++k)
        corners[k] = mesh.nodes_of(cell)[faces[number][k % faces[number].size()]];
      std::sort(corners.begin(), corners.end());
      std::fill(std::unique(corners.begin(), corners.end()), corners.end(), -1);
      keys.push_back({corners, cell, number});
    }
  }
  std::sort(keys.begin(), keys.end(),
            [](const Key &a, const Key &b) { return a.corners < b.corners; });

  std::vector<const Key *> single;
  for (std::size_t i = 0; i < keys.size(); ++i)
    if ((i == 0 || keys[i].corners != keys[i - 1].corners) &&
        (i + 1 == keys.size() || keys[i].corners != keys[i + 1].corners))
      single.push_back(&keys[i]);
  constexpr double overhead = 2.5; // For each face's list of corners, and its place in a tree.
  require_memory_for_data(concat("A mesh with ", single.size(), " outer faces"),
                          overhead * sizeof(CellFace) * static_cast<double>(single.size()));
  std::vector<CellFace> faces;
  faces.reserve(single.size());
  for (const Key *key : single)
    if (CellFace face(mesh, key->cell, key->number); face.measure > 0)
      faces.push_back(std::move(face));
  return faces;
}

/// Whether `fine` faces `coarse` and lies on it.
bool lies_on(const CellMesh &mesh, const CellFace &fine, const CellFace &coarse) {
  // A face with a hanging node has at most about half the area. The two sides of a sharp notch
  // share corners too, but are of one size.
  constexpr double largest_area_ratio = 0.75;
  const bool may_hang =
      fine.measure < largest_area_ratio * coarse.measure &&
      std::find_first_of(fine.corners.begin(), fine.corners.end(), coarse.corners.begin(),
                         coarse.corners.end()) != fine.corners.end();
  const double height = coarse.height(fine.center);
  // One that is further behind than the cell's centre is the other side of a thin wall.
  return dot(fine.normal, coarse.normal) < -0.5 && height > -coarse.depth &&
         std::abs(height) < (may_hang ? hanging_gap : touching_gap) * coarse.size() &&
         coarse.beyond_edges(mesh.points, fine.center) < touching_gap * fine.size();
}

} // namespace

CellFace::CellFace(const CellMesh &mesh, const std::uint32_t cell, const unsigned int number)
    : cell(cell) {
  for (const unsigned int k : reference_cell(mesh.kinds[cell]).faces[number])
    if (const std::uint32_t node = mesh.nodes_of(cell)[k];
        std::find(corners.begin(), corners.end(), node) == corners.end())
      corners.push_back(node);
  if (corners.size() < mesh.dim())
    return;
  const auto corner = [&](const std::size_t k) { return mesh.points[corners[k % corners.size()]]; };
  for (std::size_t k = 0; k < corners.size(); ++k) {
    center = center + (1 / static_cast<double>(corners.size())) * corner(k);
    bounds.include(corner(k));
  }
  // Half the product of a quadrilateral's diagonals. That holds for a triangle too.
  const Vec3 area = corners.size() == 2 ? cross(corner(1) - corner(0), {{0, 0, 1}})
                                        : 0.5 * cross(corner(2) - corner(0), corner(3) - corner(1));
  measure = norm(area);
  normal = std::copysign(1 / measure, dot(area, center - mesh.center(cell))) * area;
  depth = -height(mesh.center(cell));
}

double CellFace::beyond_edges(const std::vector<Vec3> &points, const Vec3 &point) const {
  double furthest = -infinity;
  for (std::size_t k = 0; k < corners.size(); ++k) {
    const Vec3 &start = points[corners[k]];
    const Vec3 edge = points[corners[(k + 1) % corners.size()]] - start;
    const Vec3 across = corners.size() == 2 ? edge : cross(edge, normal);
    furthest = std::max(furthest, dot(point - start, across) *
                                      std::copysign(1 / norm(across), dot(start - center, across)));
  }
  return furthest;
}

std::vector<CellFace> outer_faces(const CellMesh &mesh, std::vector<std::string> &warnings) {
  std::vector<CellFace> faces = unmatched_faces(mesh);
  std::vector<Box> centers(faces.size());
  for (std::size_t i = 0; i < faces.size(); ++i)
    centers[i].include(faces[i].center);
  const BoundsTree tree(centers);

  std::vector<bool> is_inner(faces.size());
  std::vector<bool> is_touched(faces.size());
  std::vector<std::uint32_t> cover;
  for (std::size_t i = 0; i < faces.size(); ++i) {
    const CellFace &coarse = faces[i];
    double covered = 0;
    cover.clear();
    tree.for_each_overlap(coarse.bounds.widened(hanging_gap * coarse.size()), [&](const auto j) {
      if (faces[j].cell != coarse.cell && lies_on(mesh, faces[j], coarse)) {
        cover.push_back(j);
        covered += faces[j].measure;
        if (std::abs(coarse.height(faces[j].center)) < touching_gap * coarse.size())
          is_touched[i] = true;
      }
    });
    if (covered > least_cover * coarse.measure && covered < most_cover * coarse.measure) {
      is_inner[i] = true;
      for (const std::uint32_t j : cover)
        is_inner[j] = true;
    }
  }

  std::vector<CellFace> outer;
  std::optional<Vec3> mismatch;
  for (std::size_t i = 0; i < faces.size(); ++i)
    if (!is_inner[i]) {
      mismatch = is_touched[i] ? faces[i].center : mismatch;
      outer.push_back(std::move(faces[i]));
    }
  if (mismatch)
    warnings.push_back(concat("Cells touch with faces that do not match, as near ",
                              point_text(*mismatch, mesh.dim()),
                              ". Those faces count as the mesh's boundary."));
  return outer;
}

} // namespace ibim::internal
