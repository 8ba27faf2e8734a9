#pragma once

#include "geometry/shape.h"

namespace ibim::internal {

/// Some components of a shape, which share a grid.
struct ComponentGroup {
  std::vector<Seed> seeds;
  std::vector<unsigned int>
      components; ///< If they are on panels, their numbers there in place of seeds.

  /// If they are asked for: more seeds, spread evenly, by which ranks share the work out.
  std::vector<Seed> samples;

  double measure = 0; ///< To a few per cent.
  double size = 0;    ///< The longest side of a component's bounding box.
  /// Of smooth components, the least radius of curvature.
  double radius = infinity;
  /// How far a normal may run inwards and outwards before it meets a centre of curvature. Both are
  /// zero unless all components are smooth, closed and oriented.
  double room_inside = 0;
  double room_outside = 0;
  /// If some are under-resolved, and no affordable grid resolves them: the spacing to start from.
  double starting_spacing = 0;

  /// On panels with edges, for layer potentials: the width of the kernels to start from.
  double starting_delta = 0;

  bool is_cut = false; ///< By the domain or by a region.

  bool is_under_resolved() const { return starting_spacing > 0; }
};

struct SurveyOptions {
  double max_bytes = infinity;
  bool with_samples = false;
  bool is_for_layers = false;
  bool uses_panels = false;
};

/**
 * Measures the components of a shape on thin, coarse tubes, and groups those that need about the
 * same grid. Components that are under-resolved or leave the domain may join up on a finer grid, so
 * they are all in one group, which comes first.
 *
 * @throws ResourceLimit if even these tubes take more than `max_bytes`.
 */
std::vector<ComponentGroup> survey(const Shape &shape, const SurveyOptions &options);

/// A node of the grid with this spacing and number. No two numbers give grids that are aligned,
/// with each other or with the domain.
Vec3 shifted_origin(const Shape &shape, double spacing, unsigned int number);

} // namespace ibim::internal
