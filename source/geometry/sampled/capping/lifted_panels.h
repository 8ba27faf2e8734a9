#pragma once

#include "geometry/panels.h"
#include "geometry/sampled/capping/polyhedron.h"

namespace ibim::internal {

/**
 * The pieces of a polyhedron, lifted onto the level of a field and out to the edges of its caps.
 * Neighbours share their lines, so they still meet. Where the grid is too coarse for the level, a
 * line misses it or the pieces fold, and their measure there is the panels' uncertainty.
 */
class LiftedPanels : public Panels {
public:
  LiftedPanels(std::shared_ptr<const Field> field, const GridFrame &grid, Polyhedron polyhedron);

  std::size_t size() const override { return polyhedron.pieces.size(); }
  void for_each_panel(std::size_t item,
                      const std::function<void(const Panel &)> &visit) const override;

  double bytes() const;

  const std::shared_ptr<const Field> field;
  const Domain domain;
  const double spacing; ///< Of the grid.
  const Polyhedron polyhedron;

private:
  void measure_pieces();
  void find_corners();

  std::vector<unsigned int> labels; ///< The component of each vertex.
};

} // namespace ibim::internal
