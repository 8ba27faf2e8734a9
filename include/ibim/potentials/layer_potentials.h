#pragma once

#include <ibim/geometry/side.h>
#include <ibim/potentials/point_values.h>
#include <ibim/quadrature/implicit_surface_quadrature.h>

#include <deal.II/lac/full_matrix.h>
#include <deal.II/lac/linear_operator.h>

namespace ibim {
namespace internal {
class SharedSums;
}

/**
 * The layer operators of the Laplace equation on a closed curve or surface, discretised by
 * Nystrom's method: they map a density at the nodes of a quadrature to a potential at those nodes.
 * With G = 1 / (4 pi r), or -log(r) / (2 pi) in 2D, and n pointing from inside to outside,
 *
 *     (S s)(x)  = int G(x - y) s(y) dy,
 *     (D m)(x)  = int dG/dn_y (x - y) m(y) dy,
 *     (D' s)(x) = int dG/dn_x (x - y) s(y) dy.
 *
 * D and D' are principal values, so D 1 = -1/2. The limits on the boundary are
 *
 *                                    from inside     from outside
 *     double layer                   D - 1/2         D + 1/2
 *     d/dn of the single layer       D' + 1/2        D' - 1/2
 *
 * The kernels are regularised, so the operators vanish on densities that oscillate as fast as the
 * grid: use them in equations of the second kind. They store no matrix, choose between a direct and
 * a fast sum by themselves, and stay valid after this object is gone.
 */
template <int dim>
class LayerPotentials {
public:
  using Operator = dealii::LinearOperator<dealii::Vector<double>>;

  /**
   * @param quadrature Made with Resolution::for_layer_potentials(), which sets the accuracy.
   * @throws InvalidInput if the shape is not closed.
   */
  explicit LayerPotentials(const ImplicitSurfaceQuadrature<dim - 1, dim> &quadrature,
                           std::optional<std::size_t> max_memory = {});

  Operator single_layer() const;
  Operator double_layer() const;
  Operator adjoint_double_layer() const;

  /// `single_layer` S + `double_layer` D, at the cost of one of them.
  Operator combination(double single_layer, double double_layer) const;

  /// The same as a matrix, for small problems. @throws ResourceLimit if it does not fit.
  dealii::FullMatrix<double> assemble(double single_layer, double double_layer) const;

  /**
   * The single layer potential of one density plus the double layer potential of the other, at
   * points that may be at any distance from the boundary. An empty density is zero.
   *
   * @param limit The side from which a point on the boundary is approached.
   */
  PointValues<dim> evaluate(const dealii::Vector<double> &single_layer_density,
                            const dealii::Vector<double> &double_layer_density,
                            const std::vector<dealii::Point<dim>> &points,
                            Wanted wanted = Wanted::values, Side limit = Side::outside) const;

private:
  std::shared_ptr<internal::SharedSums> sums;
};

} // namespace ibim
