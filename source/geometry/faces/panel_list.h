#pragma once

#include "base/bounds_tree.h"
#include "base/disjoint_sets.h"
#include "geometry/domain.h"
#include "geometry/faces/panel_outline.h"

namespace ibim::internal {

/// Panels that say nothing of their neighbours. Components, rims and edges are found from where
/// they meet.
class PanelList : public Panels {
public:
  struct Parts {
    void include(Parts other);

    std::vector<std::unique_ptr<ListedPanel>> panels;

    // Places that matter if they are on a panel.
    std::vector<Vec3> contacts; ///< Where two smooth surfaces touch.
    std::vector<Vec3> vertices; ///< Where edges meet, and so two bodies may.
    std::vector<Vec3> tips;

    std::vector<Box> holes; ///< Small cells that no panel covers, as around a tip.
    double uncertainty = 0;
    bool has_seams = false; ///< Whether two leaves have the same surface somewhere.
    bool has_kinks = false; ///< Whether a leaf is not smooth, as abs(x)^1.5 is not.
    bool is_trimmed = true; ///< Whether a condition may have left rims, besides the domain's walls.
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

  double measure = 0;
  Vec3 vector_area{}; ///< The integral of the normal.

  /// Whether two leaves touch, if only along a seam where their faces meet smoothly.
  bool has_contacts = false;

  /// Whether it ends somewhere other than at a wall of the domain.
  bool has_inner_rim = false;

private:
  struct Neighbor {
    std::uint32_t panel;
    Vec3 normal;
  };

  /// What is at a point.
  struct Place {
    std::vector<Neighbor> panels;
    std::optional<std::uint32_t> speck; ///< A hole or a tiny panel, by its number in `sets`.
  };

  Place look_at(const Vec3 &point) const;

  /// Unites the components of all that is there.
  Place join_at(const Vec3 &point);

  void add_holes(const std::vector<Box> &holes, unsigned int dim);
  void add_contact(const Vec3 &point);

  /// Finds the panel's neighbours and edges, and returns whether it has a rim.
  bool inspect_sides(std::uint32_t number, const std::vector<PanelOutline> &outlines,
                     const Domain &domain);

  /// Whether one of the panels at a side goes on from there, and is not just near.
  bool is_continued(std::uint32_t number, const PanelOutline::Side &side, const Place &place,
                    const std::vector<PanelOutline> &outlines, const Domain &domain) const;

  std::vector<std::unique_ptr<ListedPanel>> panels;
  BoundsTree tree;   ///< Of the panels, and then the holes.
  DisjointSets sets; ///< Of the same.
  std::vector<bool> is_speck;
  bool is_trimmed;
  double tolerance = 0; ///< Within which two panels meet.
};

} // namespace ibim::internal
