#pragma once

#include "base/bounds_tree.h"
#include "base/disjoint_sets.h"
#include "geometry/domain.h"
#include "geometry/panels.h"

namespace ibim::internal {

/// Panels that say nothing of their neighbours. Components, rims and edges are found from where
/// they meet.
class PanelList : public Panels {
public:
  struct Parts {
    void include(Parts other);

    std::vector<std::unique_ptr<ListedPanel>> panels;
    std::vector<Vec3> contacts; ///< More places at which panels may touch, besides their sides.
    std::vector<Box> holes;     ///< Tiny cells around tips, which no panel covers.
    double uncertainty = 0;
  };

  PanelList(Parts parts, const Domain &domain);

  std::size_t size() const override { return panels.size(); }
  void for_each_panel(const std::size_t item,
                      const std::function<void(const Panel &)> &visit) const override {
    visit(*panels[item]);
  }

  /// Whether `point` is on a panel whose normal there is `normal`.
  bool holds(const Vec3 &point, const Vec3 &normal) const;

  /// The middle of each panel.
  std::vector<Seed> seeds;

  /// Whether two leaves touch, if only along a seam where their faces meet smoothly.
  bool has_contacts = false;

private:
  struct Outline;
  struct Neighbor {
    std::uint32_t panel;
    Vec3 normal;
  };

  std::vector<Neighbor> panels_at(const Vec3 &point) const;

  /// Unites the components of those.
  std::vector<Neighbor> join_at(const Vec3 &point);

  void add_contact(const Vec3 &point, const std::vector<Neighbor> &found);
  void inspect_sides(std::uint32_t number, const Outline &outline, const Domain &domain,
                     std::vector<bool> &is_open);

  std::vector<std::unique_ptr<ListedPanel>> panels;
  BoundsTree tree;
  DisjointSets sets;    ///< Of panels.
  double tolerance = 0; ///< Within which two panels meet.
};

} // namespace ibim::internal
