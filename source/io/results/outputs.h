#pragma once

#include <ibim/io/named_fields.h>
#include <ibim/io/write_png.h>

// Which file a result becomes, by the ending of its name. All of a result's ranks call these. They
// throw InvalidInput for an ending that they do not know.

namespace ibim::internal {

/// How a solution is shown off the boundary.
template <int dim>
struct SolutionView {
  /// By default, that of the nodes with a wide margin.
  std::optional<dealii::BoundingBox<dim>> box;
  unsigned int n_samples;
  Wanted wanted;
  Palette palette;
};

template <int dim>
void write_solution(const std::filesystem::path &file, const LaplaceSolution<dim> &u,
                    const SolutionView<dim> &view);

/// A solution at its targets.
template <int dim>
struct TargetValues {
  /// Collective.
  TargetValues(const LaplaceSolution<dim> &u, std::vector<dealii::Point<dim>> points);

  void write_table(const std::filesystem::path &file) const;

  std::vector<dealii::Point<dim>> points;
  PointValues<dim> found;
  std::optional<std::vector<double>> induced; ///< Of a dielectric.
};

template <int dim, int spacedim>
void write_integrands(const std::filesystem::path &file,
                      const ImplicitSurfaceQuadrature<dim, spacedim> &quadrature,
                      const std::vector<SurfaceFunction<spacedim>> &integrands);

} // namespace ibim::internal
