#include "geometry/mesh/union/union_boundary.h"

#include <ibim/base/exceptions.h>

#include "base/disjoint_sets.h"
#include "base/machine.h"
#include "geometry/mesh/union/cutting.h"

#include <optional>

namespace ibim::internal {
namespace {

/// Pieces touch if they are within so many tolerances. Each may stop one short of a cut.
constexpr double touching_reach = 2;

/// A strip that is up to so many tolerances wide may be left over, or be missing, along a cut.
constexpr double stray_width = 4;

/// The triangles are cut into at most so many parts, and so many more for each. That takes about a
/// minute. A thousand cubes in a heap make a fifth of it.
constexpr std::size_t most_parts = 1'000'000;
constexpr std::size_t most_parts_per_triangle = 20;

void require_untangled(const bool holds) {
  if (!holds)
    throw ResourceLimit(
        "Too many triangles of the mesh crowd together or cross for the union of its "
        "parts to be found. Unite them in the program that made it, or save it with fewer "
        "triangles.");
}

/// Near its middle. The middle itself may well be on an edge of a triangle that lies on it.
Vec3 generic_point_in(const ConvexPolygon &piece) {
  Vec3 moment{};
  double sum = 0;
  for (std::size_t k = 0; k < piece.size(); ++k) {
    const double weight = std::log(piece.size() + k + M_PI);
    moment = moment + weight * (piece[k] - piece[0]);
    sum += weight;
  }
  return piece[0] + (1 / sum) * moment;
}

/// Cuts the triangles that are in a contact, and collects what is left of all.
class BoundaryPieces {
public:
  explicit BoundaryPieces(const Assembly &assembly)
      : assembly(assembly), whole(assembly.mesh()), in_contact(assembly.contacts.has_triangle) {
    kept.vertices = whole.vertices;
    kept.tolerance = whole.tolerance;
    add_uncut_regions();
    n_uncut = kept.size();
    add_cut_triangles();
  }

  Mesh kept;
  std::vector<bool> is_on_sheet; ///< By triangle.
  std::size_t n_uncut = 0;       ///< The first triangles, which were in no contact.

private:
  enum class Fate : std::uint8_t { dropped, kept, reversed };

  /// Of two coincident triangles, the one that stays.
  bool outranks(const std::uint32_t a, const std::uint32_t b) const {
    return std::pair(assembly.kind_of(a) == ShellKind::sheet, a) <
           std::pair(assembly.kind_of(b) == ShellKind::sheet, b);
  }

  Fate fate_at(const std::uint32_t triangle, const Vec3 &point) const {
    const auto [in_front, behind, coincident] = assembly.surroundings(triangle, point);
    const ShellKind kind = assembly.kind_of(triangle);
    // Here the two faces of a knife's edge are within the tolerance of each other.
    if (!in_front && !behind && kind != ShellKind::sheet)
      return kind == ShellKind::solid ? Fate::kept : Fate::dropped;
    if ((kind == ShellKind::sheet ? in_front || behind : in_front && behind) ||
        std::any_of(coincident.begin(), coincident.end(),
                    [&](const std::uint32_t other) { return outranks(other, triangle); }))
      return Fate::dropped;
    return in_front ? Fate::reversed : Fate::kept;
  }

  void add(const Triangle &triangle, const Fate fate, const std::uint32_t origin) {
    kept.triangles.push_back(fate == Fate::reversed ? reversed(triangle) : triangle);
    is_on_sheet.push_back(assembly.kind_of(origin) == ShellKind::sheet);
  }

  /// Connected triangles that are in no contact share the fate of the widest among them.
  void add_uncut_regions() {
    DisjointSets regions(whole.vertices.size());
    for (std::size_t i = 0; i < whole.size(); ++i)
      for (unsigned int k = 1; k < 3 && !in_contact[i]; ++k)
        regions.unite(whole.triangles[i][0], whole.triangles[i][k]);
    const auto region_of = [&](const std::size_t i) { return regions.root(whole.triangles[i][0]); };

    std::map<std::uint32_t, std::pair<double, std::uint32_t>> widest;
    for (std::uint32_t i = 0; i < whole.size(); ++i)
      if (const double width = whole.facet(i).width(); !in_contact[i] && width > 0) {
        std::pair<double, std::uint32_t> &best = widest[region_of(i)];
        best = std::max(best, {width, i});
      }
    std::vector<Fate> fates(regions.size(), Fate::dropped);
    for (const auto &[region, best] : widest)
      fates[region] = fate_at(best.second, whole.facet(best.second).centroid());
    for (std::uint32_t i = 0; i < whole.size(); ++i)
      if (!in_contact[i] && fates[region_of(i)] != Fate::dropped)
        add(whole.triangles[i], fates[region_of(i)], i);
  }

  /// Where a solid's face lies on another shell, the faces that rise from it outline it. So its own
  /// triangles, which may be a fan of thousands, need not cut.
  bool cuts(const std::uint32_t by, const std::uint32_t triangle, const Meeting meeting) const {
    if (meeting == Meeting::flush || meeting == Meeting::coincident)
      return whole.components[by] == whole.components[triangle] ||
             (assembly.kind_of(by) == ShellKind::sheet && outranks(by, triangle));
    return meeting != Meeting::apart;
  }

  /// Each triangle with each that cuts it, in rising order.
  std::vector<std::pair<std::uint32_t, std::uint32_t>> find_cutters() const {
    const std::size_t n_shells = whole.is_open.size();
    std::vector<std::uint64_t> labels(whole.size());
    for (std::size_t i = 0; i < whole.size(); ++i) {
      const unsigned int s = whole.components[i];
      labels[i] =
          in_contact[i] && assembly.contacts.between(s, s) != Meeting::apart ? n_shells + i : s;
    }
    std::vector<std::pair<std::uint32_t, std::uint32_t>> pairs;
    require_untangled(assembly.facets.for_each_close_pair(
        labels, whole.tolerance, [&](const std::uint32_t a, const std::uint32_t b) {
          if (!in_contact[a] && !in_contact[b])
            return;
          const Meeting meeting = meeting_of(whole.facet(a), whole.facet(b), whole.tolerance);
          // A triangle takes the memory of some forty pairs. This allows for the list's growth.
          constexpr std::size_t pairs_per_triangle = 10;
          if (pairs.size() + 2 > pairs.capacity())
            require_memory_for_mesh(whole.size() + pairs.size() / pairs_per_triangle);
          for (const auto &[triangle, by] : {std::pair(a, b), std::pair(b, a)})
            if (in_contact[triangle] && cuts(by, triangle, meeting))
              pairs.emplace_back(triangle, by);
        }));
    std::sort(pairs.begin(), pairs.end());
    return pairs;
  }

  void add_cut_triangles() {
    const std::vector<std::pair<std::uint32_t, std::uint32_t>> cutters = find_cutters();
    auto next = cutters.begin();
    for (std::uint32_t i = 0; i < whole.size(); ++i)
      if (in_contact[i]) {
        FacetCutter cutter(whole.facet(i), whole.tolerance);
        for (; next != cutters.end() && next->first == i; ++next)
          cutter.add_cuts_by(whole.facet(next->second), whole.components[next->second]);
        cutter.for_each_piece(
            [&](const ConvexPolygon &part, const std::vector<unsigned int> &shells) {
              return is_buried(part, i, shells);
            },
            [&](const ConvexPolygon &piece) { add_piece(piece, i); });
      }
  }

  void count_part() {
    require_untangled(++n_parts <= most_parts + most_parts_per_triangle * whole.size());
    constexpr std::size_t parts_per_check = 1000;
    if (n_parts % parts_per_check == 0)
      require_memory_for_mesh(std::max(whole.size(), kept.size()));
  }

  /// Whether a part is inside the solids that do not cut it. Those that do can only bury it deeper.
  bool is_buried(const ConvexPolygon &part, const std::uint32_t origin,
                 const std::vector<unsigned int> &cutting_shells) {
    count_part();
    if (std::any_of(cutting_shells.begin(), cutting_shells.end(),
                    [&](const unsigned int shell) { return assembly.is_cavity(shell); }))
      return false;
    const Assembly::Surroundings around =
        assembly.surroundings(origin, generic_point_in(part), cutting_shells);
    return around.is_inside_in_front && around.is_inside_behind;
  }

  void add_piece(const ConvexPolygon &piece, const std::uint32_t origin) {
    count_part();
    const Fate fate = fate_at(origin, generic_point_in(piece));
    if (fate == Fate::dropped)
      return;
    const std::uint32_t first = kept.vertices.size();
    kept.vertices.insert(kept.vertices.end(), piece.begin(), piece.end());
    for (std::uint32_t k = 2; k < piece.size(); ++k)
      add({first, first + k - 1, first + k}, fate, origin);
  }

  const Assembly &assembly;
  const Mesh &whole;
  const std::vector<bool> &in_contact;
  std::size_t n_parts = 0;
};

/// For each triangle the number of the set of those that touch it, directly or not.
std::vector<unsigned int> touching_sets(const FacetTree &facets) {
  const Mesh &mesh = facets.mesh;
  DisjointSets sets(mesh.vertices.size());
  for (const auto &[a, b, c] : mesh.triangles) {
    sets.unite(a, b);
    sets.unite(a, c);
  }
  const auto set_of = [&](const std::size_t i) { return sets.root(mesh.triangles[i][0]); };
  std::vector<std::uint64_t> labels(mesh.size());
  for (std::size_t i = 0; i < mesh.size(); ++i)
    labels[i] = set_of(i);
  const double reach = touching_reach * mesh.tolerance;
  require_untangled(
      facets.for_each_close_pair(labels, reach, [&](const std::uint32_t a, const std::uint32_t b) {
        if (set_of(a) != set_of(b) &&
            meeting_of(mesh.facet(a), mesh.facet(b), reach) != Meeting::apart)
          sets.unite(set_of(a), set_of(b));
      }));

  constexpr unsigned int unnumbered = -1;
  std::vector<unsigned int> numbers(sets.size(), unnumbered);
  std::vector<unsigned int> result(mesh.size());
  for (unsigned int i = 0, n_sets = 0; i < mesh.size(); ++i) {
    unsigned int &number = numbers[set_of(i)];
    result[i] = number = number == unnumbered ? n_sets++ : number;
  }
  return result;
}

/// The sums over the triangles that touch.
struct TouchingSet {
  /// The area of the strips that may be stray.
  double stray_area(const double tolerance) const {
    return stray_width * tolerance * norm(bounds.extent());
  }

  Box bounds;
  double area = 0;
  double sheet_area = 0;
  Vec3 opening{}; ///< The sum of the solids' normals times their areas.
  bool has_uncut_triangle = false;
};

} // namespace

UnionBoundary union_boundary(const Assembly &assembly, const std::size_t max_bytes) {
  require_untangled(assembly.contacts.is_complete);
  const DataLimit limit(max_bytes);
  BoundaryPieces pieces(assembly);
  auto facets = std::make_shared<FacetTree>(std::move(pieces.kept));
  Mesh &mesh = facets->mesh;
  const std::vector<unsigned int> labels = touching_sets(*facets);

  std::vector<TouchingSet> sets;
  for (std::size_t i = 0; i < mesh.size(); ++i) {
    TouchingSet &set = labels[i] < sets.size() ? sets[labels[i]] : sets.emplace_back();
    const Vec3 area = mesh.facet(i).area();
    set.bounds.include(mesh.facet(i).bounds());
    set.area += norm(area);
    set.sheet_area += pieces.is_on_sheet[i] ? norm(area) : 0;
    set.opening = set.opening + (pieces.is_on_sheet[i] ? Vec3{} : area);
    set.has_uncut_triangle = set.has_uncut_triangle || i < pieces.n_uncut;
  }

  UnionBoundary boundary;
  std::vector<std::optional<unsigned int>> components;
  for (const TouchingSet &set : sets) {
    const double stray_area = set.stray_area(mesh.tolerance);
    const bool is_stray = sets.size() > 1 && !set.has_uncut_triangle && set.area < stray_area;
    components.emplace_back();
    if (!is_stray)
      components.back() = mesh.is_open.size();
    if (!is_stray)
      mesh.is_open.push_back(set.sheet_area > std::min(stray_area, set.area / 2));
    boundary.uncertainty += std::max(norm(set.opening) - stray_area, 0.);
  }
  if (mesh.is_open.empty())
    throw InvalidInput("The parts of the mesh are too thin for the precision of its coordinates, "
                       "and their union is empty. Save it nearer the origin, or with more digits.");
  for (std::size_t i = 0; i < mesh.size(); ++i) {
    // A triangle with no area is as good as none, and the tree stays valid.
    if (!components[labels[i]])
      mesh.triangles[i].fill(mesh.triangles[i][0]);
    mesh.components.push_back(components[labels[i]].value_or(0));
  }
  boundary.facets = std::move(facets);
  return boundary;
}

} // namespace ibim::internal
