#pragma once

#include <ibim/quadrature/report.h>
#include <ibim/quadrature/resolution.h>

#include "geometry/node_function.h"
#include "parallel/partition.h"

#include <memory>
#include <optional>

namespace ibim::internal {

/// The nodes of a rule that come from one grid. On some ranks there may be none. A grid may hold
/// several components, and a component may lie on several grids.
struct NodeGrid {
  std::size_t begin = 0;
  std::size_t end = 0;
  double spacing = 0;
  /// How often the spacing has been halved from that of the coarsest grid on the same components.
  unsigned int level = 0;
  /// In a graded rule, the relative error that this level may have where it lies.
  double accuracy = 0;
};

/// How large a connected piece of the shape is, and how finely it is resolved.
struct ComponentScale {
  /// Its size to a factor of two, and the same on every rule for the shape.
  double length;
  double spacing; ///< On level zero.
  bool is_open = false;
};

/// The closest point quadrature on a shape: what stands behind an ImplicitSurfaceQuadrature. Its
/// nodes are those of this rank, and its other members are for the whole shape.
struct Rule {
  std::shared_ptr<const Shape> shape;
  Resolution resolution;
  Partition partition;
  const Panels *panels = nullptr; ///< The shape's, if the nodes are Gauss points on them.

  std::vector<ClosestPoint> nodes;
  std::vector<double> weights;
  /// If the shape is cut: the weights with no smoothing of the cut, and zero beyond it. They give
  /// first order only, but need no values from beyond.
  std::vector<double> sharp_weights;
  std::vector<unsigned int> components;
  std::vector<NodeGrid> grids;
  /// Whether the grids are Levels. If so, this has their mean spacing at each node.
  bool is_graded = false;
  std::vector<double> mean_spacings;
  std::size_t n_nodes = 0;            ///< On all ranks.
  std::size_t first_node = 0;         ///< The number on the ranks before this one.
  std::vector<ComponentScale> scales; ///< By component.

  Box bounds;
  double measure = 0;
  /// Of the closed components, by the divergence theorem; negative if it is the outside that is
  /// bounded.
  double signed_volume = 0;
  bool is_clipped = false;       ///< By the domain.
  bool has_boundary = false;     ///< For whatever reason.
  std::optional<Vec3> rim_point; ///< On that boundary, if one is known.
  bool is_algebraic =
      false; ///< Whether even on a smooth shape the error falls only as a low power.

  /// A place that the grid does not resolve: an edge, or a bend too sharp for the tube.
  std::optional<Vec3> unresolved_spot;
  /// An estimate of the measure lost at such places, which a finer grid need not reveal.
  double hidden_measure = 0;

  std::size_t size() const { return nodes.size(); }
  const Communicator &comm() const { return partition.comm; }
  unsigned int spacedim() const { return shape->spacedim(); }
  bool encloses() const { return shape->is_oriented && !has_boundary; }
  unsigned int n_components() const { return scales.size(); }
  bool is_on_screen(const std::size_t node) const { return scales[components[node]].is_open; }

  /// The spacing around a node.
  double spacing_at(const std::size_t node) const {
    return is_graded ? mean_spacings[node] : scales[components[node]].spacing;
  }

  /// That over the spacing of level zero.
  double grading_at(const std::size_t node) const {
    return spacing_at(node) / scales[components[node]].spacing;
  }

  /// The corner or the edge at which solutions are most singular, if the shape is known to have
  /// any.
  std::optional<Corner> sharpest_corner() const;

  /// Whether it is a surface with edges or rims.
  bool has_edges() const {
    return shape->dim == 2 && (has_boundary || shape->has_false_edges() ||
                               (panels != nullptr && !panels->corners.empty()));
  }

  double finest_spacing() const;
  double coarsest_spacing() const;

  /// The length of the largest component.
  double largest_length() const;

  struct Values {
    std::vector<double> values;
    /// Whether the function is finite at this rank's nodes beyond a cut too. Where it is not, it is
    /// set to zero.
    bool is_continued;
  };

  /// @throws InvalidInput, which calls the function `name`, if it is not defined on the shape.
  Values values(const NodeFunction &function, const std::string &name) const;

  /// Whether `function` is certain to be zero on the whole shape, between the nodes too.
  bool is_proved_zero(const NodeFunction &function) const;

  /// What a result on this rule says of the shape and the grid. There is no estimate in it.
  /// The closed components whose normals point into what they enclose. Collective.
  unsigned int n_cavities() const;

  Report report() const;
};

} // namespace ibim::internal
