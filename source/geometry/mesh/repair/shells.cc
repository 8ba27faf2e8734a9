#include "geometry/mesh/repair/shells.h"

#include "base/span.h"
#include "geometry/mesh/repair/duplicates.h"
#include "geometry/mesh/repair/enclosures.h"

#include <optional>
#include <unordered_map>

namespace ibim::internal {
namespace {

/// The patches, wound alike, if each of their junctions has just two of them.
std::optional<Enclosure> as_enclosure(const std::vector<Patch> &patches,
                                      const Span<std::uint32_t> &run) {
  std::vector<BorderEdge> border;
  for (std::uint32_t k = 0; k < run.size(); ++k)
    for (const BorderEdge &edge : patches[run[k]].border)
      border.emplace_back(edge).patch = k;
  std::sort(border.begin(), border.end(),
            [](const BorderEdge &a, const BorderEdge &b) { return a.junction < b.junction; });
  FacingSides sides(run.size());
  for (std::size_t k = 0; k < border.size(); k += 2) {
    if (k + 1 == border.size() || border[k].junction != border[k + 1].junction ||
        (k > 0 && border[k].junction == border[k - 1].junction))
      return {};
    sides.glue(border[k].patch, border[k + 1].patch, border[k].is_along == border[k + 1].is_along);
  }
  Enclosure enclosure;
  for (std::uint32_t k = 0; k < run.size(); ++k) {
    if (sides.first_of(k) != 0 || sides.is_one_sided(k))
      return {};
    enclosure.push_back({run[k], sides.is_reversed(k)});
  }
  return enclosure;
}

class ShellSorter {
public:
  explicit ShellSorter(Mesh &mesh)
      : mesh(mesh), patches(find_patches(mesh)), n_uses(patches.size()) {
    const std::size_t n_triangles = mesh.size();
    mesh.triangles.clear();
    mesh.components.reserve(n_triangles);
  }

  void sort() {
    std::vector<std::uint32_t> bordered;
    for (std::uint32_t number = 0; number < patches.size(); ++number)
      if (patches[number].is_sheet || patches[number].border.empty())
        add({{number, false}}, patches[number].is_sheet);
      else
        bordered.push_back(number);
    drop_common_copies(bordered);
    add_runs(without_inner_walls(bordered));
    add_cells(bordered);
    for (const std::uint32_t number : bordered)
      if (n_uses[number] == 0)
        add({{number, false}}, true);
  }

private:
  void add(const Enclosure &parts, const bool is_open) {
    std::ptrdiff_t agreement = 0;
    for (const auto &[patch, is_reversed] : parts)
      agreement += is_reversed ? -patches[patch].agreement : patches[patch].agreement;
    for (const auto &[patch, is_reversed] : parts) {
      for (const Triangle &triangle : patches[patch].triangles)
        mesh.triangles.push_back(is_reversed == (agreement < 0) ? triangle : reversed(triangle));
      ++n_uses[patch];
    }
    mesh.components.resize(mesh.size(), mesh.is_open.size());
    mesh.is_open.push_back(is_open);
  }

  /// Some programs write every triangle twice, once for each side.
  void drop_common_copies(const std::vector<std::uint32_t> &bordered) {
    std::size_t common = 0;
    for (const std::uint32_t number : bordered)
      common = std::gcd(common, patches[number].copies.size());
    for (const std::uint32_t number : bordered) {
      std::vector<std::uint32_t> &copies = patches[number].copies;
      for (std::size_t k = 0; k * common < copies.size(); ++k)
        copies[k] = copies[k * common];
      copies.resize(copies.size() / common);
    }
  }

  /// Those that are not connected to a junction of an odd number of patches. There a wall stands
  /// once for two solids, and a run would take it from the second.
  std::vector<std::uint32_t> without_inner_walls(const std::vector<std::uint32_t> &bordered) const {
    std::vector<std::size_t> counts;
    DisjointSets groups; // Of junctions.
    for (const std::uint32_t number : bordered)
      for (const BorderEdge &edge : patches[number].border) {
        while (groups.size() <= edge.junction)
          groups.add();
        counts.resize(groups.size());
        counts[edge.junction] += patches[number].copies.size();
        groups.unite(edge.junction, patches[number].border[0].junction);
      }
    std::vector<bool> has_wall(groups.size());
    for (std::uint32_t junction = 0; junction < groups.size(); ++junction)
      if (counts[junction] % 2 == 1)
        has_wall[groups.root(junction)] = true;
    std::vector<std::uint32_t> chosen;
    for (const std::uint32_t number : bordered)
      if (!has_wall[groups.root(patches[number].border[0].junction)])
        chosen.push_back(number);
    return chosen;
  }

  /// Goes through the patches in the file's order, with a hash of the junctions that an odd number
  /// of them have had. If that comes back to an earlier value, those in between are closed.
  void add_runs(const std::vector<std::uint32_t> &bordered) {
    std::vector<std::pair<std::uint32_t, std::uint32_t>> in_order;
    for (const std::uint32_t number : bordered)
      for (const std::uint32_t place : patches[number].copies)
        in_order.emplace_back(place, number);
    std::sort(in_order.begin(), in_order.end());

    std::vector<std::uint32_t> pending;
    std::unordered_map<std::uint64_t, std::size_t> starts; // Of the runs, by the hash before them.
    std::uint64_t hash = 0;
    for (const auto &[place, number] : in_order) {
      starts[hash] = pending.size();
      pending.push_back(number);
      for (const BorderEdge &edge : patches[number].border)
        hash ^= scrambled(edge.junction + std::uint64_t{1});
      if (const auto start = starts.find(hash); start != starts.end()) {
        if (const std::optional<Enclosure> enclosure =
                as_enclosure(patches, {&pending[start->second], pending.size() - start->second}))
          add(*enclosure, false);
        pending.clear();
        starts = decltype(starts)();
      }
    }
  }

  void add_cells(const std::vector<std::uint32_t> &bordered) {
    std::vector<std::uint32_t> single;
    for (const std::uint32_t number : bordered) {
      const std::size_t n_left = patches[number].copies.size() - n_uses[number];
      // Two copies are the face that two solids share. They enclose nothing between them.
      if (n_left >= 2)
        add({{number, false}, {number, true}}, false);
      if (n_left % 2 == 1)
        single.push_back(number);
    }
    for (const Enclosure &cell : solid_cells(mesh, patches, single))
      add(cell, false);
  }

  Mesh &mesh;
  std::vector<Patch> patches;
  std::vector<std::size_t> n_uses; ///< By patch.
};

} // namespace

void sort_into_shells(Mesh &mesh) {
  ShellSorter(mesh).sort();
}

} // namespace ibim::internal
