#pragma once

#include <ibim/quadrature/report.h>
#include <ibim/quadrature/resolution.h>

#include "quadrature/survey.h"

#include <memory>
#include <optional>

namespace ibim::internal {

/// The nodes of a rule that come from one grid.
struct Patch {
  std::size_t begin;
  std::size_t end;
  double spacing;
  double size; ///< Of its largest component. The same on every grid for the shape.
};

/// The closest point quadrature on a shape: what stands behind an ImplicitSurfaceQuadrature.
struct Rule {
  std::shared_ptr<const Shape> shape;
  Resolution resolution;

  std::vector<Foot> feet;
  std::vector<double> weights;
  std::vector<unsigned int> components;
  std::vector<Patch> patches;
  unsigned int n_components = 0;

  Box bounds;
  double measure = 0;
  /// By the divergence theorem; negative if it is the outside that is bounded.
  double signed_volume = 0;
  bool is_clipped = false;

  /// A place that the grid does not resolve: an edge, or a bend too sharp for the tube.
  std::optional<Vec3> rough_spot;
  /// An estimate of the measure lost at such places, which a finer grid need not reveal.
  double hidden_measure = 0;

  std::size_t size() const { return feet.size(); }
  unsigned int spacedim() const { return shape->spacedim(); }
  double finest_spacing() const;
  const Patch &patch_of(std::size_t node) const;

  /// What a result on this rule says of the shape and the grid. There is no estimate in it.
  Report report() const;
};

/// One of a sequence of ever finer grids, for a shape that has been surveyed.
struct GridPlan {
  Resolution resolution;
  double refinement = 1;  ///< Divides the spacings that the resolution leaves open.
  unsigned int level = 0; ///< Picks the grid's shift.

  double spacing(const Part &part) const;
  double expected_nodes(const Shape &shape, const Part &part) const;
  double expected_nodes(const Shape &shape, const std::vector<Part> &parts) const;
};

/// @throws ResourceLimit if the rule would take more than `max_bytes`.
std::shared_ptr<const Rule> make_rule(const std::shared_ptr<const Shape> &shape,
                                      std::vector<Part> parts, const GridPlan &plan,
                                      double max_bytes);

} // namespace ibim::internal
