#pragma once

#include <ibim/geometry/geometry.h>
#include <ibim/geometry/surface_function.h>
#include <ibim/quadrature/resolution.h>

#include <deal.II/base/index_set.h>
#include <deal.II/lac/vector.h>
#include <deal.II/non_matching/immersed_surface_quadrature.h>

namespace ibim {
namespace internal {
struct Rule;
}

/**
 * The closest point quadrature of Kublik and Tsai. Each node x of a Cartesian grid of spacing h, at
 * a signed distance |d| < eps from the shape, gives its closest point P(x) with the weight
 *
 *     h^spacedim K(d) / prod_i (1 + d kappa_i),
 *
 * where the kappa_i are the principal curvatures at P(x), and K is a Kaiser-Bessel window of unit
 * mass on [-eps, eps]. This is the trapezoidal rule for a smooth function of compact support, so
 * on a smooth shape it converges faster than any power of h, down to the window's own error.
 *
 * Points may lie arbitrarily close to each other. On a closed shape the default weights are never
 * negative. A shape that is cut has nodes some cells beyond the cut too, with weights of both
 * signs. Copies are cheap: they share one unchanging rule.
 *
 * The rule of a result to a tolerance may be graded: grids of spacing h, h/2, h/4, ... overlap
 * around sharp features, and each weight includes its grid's share of a partition of unity.
 *
 * With a communicator each rank has some of the nodes, perhaps none. The members here are local,
 * and an index counts this rank's nodes.
 */
template <int dim, int spacedim = dim + 1>
class ImplicitSurfaceQuadrature {
public:
  /**
   * Builds one rule, with no local refinement and no estimate of its error: integrate() has both.
   * @throws ResourceLimit if it would take more memory than `resources` allow.
   */
  ImplicitSurfaceQuadrature(const Geometry<dim, spacedim> &geometry, const Resolution &resolution,
                            const Resources &resources = {});

  std::size_t size() const;

  /// This rank's range in a numbering of the nodes of all ranks, for a distributed vector.
  dealii::IndexSet locally_owned_nodes() const;
  MPI_Comm communicator() const;
  dealii::Point<spacedim> point(std::size_t i) const;
  double weight(std::size_t i) const;
  dealii::Tensor<1, spacedim> normal_vector(std::size_t i) const;

  /// The point with its normal and curvatures.
  SurfacePoint<spacedim> surface_point(std::size_t i) const;

  /// The connected piece of the shape on which node `i` lies, from 0 to n_components() - 1.
  unsigned int component(std::size_t i) const;
  unsigned int n_components() const;

  /// The values of `function` at the nodes. Beyond a cut, zero stands for one that is not finite.
  dealii::Vector<double> values(const SurfaceFunction<spacedim> &function) const;

  /// A copy of the points, weights and normals in deal.II's class, in real coordinates.
  dealii::NonMatching::ImmersedSurfaceQuadrature<spacedim> to_deal_ii() const;

  /// For ibim's own use.
  explicit ImplicitSurfaceQuadrature(std::shared_ptr<const internal::Rule> rule)
      : rule(std::move(rule)) {}
  const std::shared_ptr<const internal::Rule> &internal_rule() const { return rule; }

private:
  std::shared_ptr<const internal::Rule> rule;
};

} // namespace ibim
