#pragma once

#include "quadrature/levels/needs.h"
#include "quadrature/survey.h"

namespace ibim::internal {

/// A place that asks for a finer grid than the shape as a whole.
struct Spot {
  Vec3 point;

  /// The length on which something varies there, as a radius of curvature. Zero at a corner.
  double radius;

  /// An error on the scale r reaches the result as (r / distance)^order. With zero it does in full.
  double distance = 0;
  double order = 1;

  /// Whether the search ended here before it had resolved the feature.
  bool is_unfinished = false;
};

/// What the levels of a graded rule are made from. (doc/method_levels.md)
struct Features {
  /// Whether they are for a solve on a surface with edges.
  bool has_edges() const { return first_delta > 0; }

  /// Points all over the shape, a few cells of the finest level there apart.
  std::vector<Seed> samples;
  std::vector<Spot> spots;
  bool is_for_energy = false; ///< Whether only integrals of a solution are wanted.
  bool is_cut = false;        ///< Whether the tube is, by the domain or by a region.
  double measure = 0;
  double size = 0;                  ///< Of the largest component.
  double largest_radius = infinity; ///< As in the Needs.
  double first_delta = 0;           ///< As in a ComponentGroup: the largest.
  double least_radius = 0;          ///< Below this, rounding blurs the shape.
  double amplification = 1;         ///< Of the rule's error, beyond what is usual.
  double width_factor = 1; ///< On the tuned width of the steps between levels, for their fit.
};

/// What the grids so far have shown. It is the same on each rank.
struct Evidence {
  std::vector<Seed> suspects; ///< Nodes near which there may be a feature, with the spacing there.
  std::vector<Spot> spots;
};

/// A shape with its survey, and what is to be computed on it.
struct FeatureSearch {
  /**
   * Finds the sharp bends of the shape, its small cuts and the singularities of the data; for layer
   * potentials also narrow gaps, the corners of a curve, and the edges of a surface where targets
   * are near.
   *
   * @returns null if levels cannot serve, as on a surface with edges that has no panels.
   */
  std::shared_ptr<Features> run(const Evidence &evidence = {}) const;

  const Shape &shape;
  const Panels *panels; ///< Null if the rule is a tube.
  const std::vector<ComponentGroup> &groups;
  const Needs &needs;
  bool is_for_layers;
  double accuracy;
};

} // namespace ibim::internal
