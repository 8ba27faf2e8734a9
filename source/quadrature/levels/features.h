#pragma once

#include "geometry/node_function.h"
#include "quadrature/survey.h"

#include <functional>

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

/// What a computation needs to have resolved, beside the shape. It is the same on each rank.
struct Needs {
  using Data = std::function<std::vector<double>(const std::vector<ClosestPoint> &)>;

  std::vector<Data> data; ///< Integrands, or the data of a condition.

  /// How far a point is from the places where the result is wanted. By default it is an integral,
  /// and every point is as far as the shape is large.
  std::function<double(const Vec3 &)> distance = {};
};

/// Appends a function, unless it is a constant. It must outlive the list.
void add_data(const NodeFunction &function, std::vector<Needs::Data> &data);

/// What the levels of a graded rule are made from. (doc/method_levels.md)
struct Features {
  /// Points all over the shape, a few cells of the finest level there apart.
  std::vector<Seed> samples;
  std::vector<Spot> spots;
  bool is_for_energy = false; ///< Whether only integrals of a solution are wanted.
  double measure = 0;
  double size = 0;         ///< Of the largest component.
  double least_radius = 0; ///< Below this, rounding blurs the shape.
  double width_factor = 1; ///< On the tuned width of the steps between levels, for their fit.
};

/**
 * Finds the sharp bends of a shape and the singularities of the data; for layer potentials also
 * narrow gaps and the corners of a curve.
 *
 * @param panels Null if the rule is a tube.
 * @returns null if levels cannot serve, as on a surface with edges that has no panels.
 */
std::shared_ptr<Features> find_features(const Shape &shape, const Panels *panels,
                                        const std::vector<ComponentGroup> &groups,
                                        const Needs &needs, bool is_for_layers, double accuracy);

} // namespace ibim::internal
