#pragma once

#include <ibim/geometry/side.h>
#include <ibim/potentials/point_values.h>
#include <ibim/quadrature/implicit_surface_quadrature.h>

#include <deal.II/lac/full_matrix.h>
#include <deal.II/lac/linear_operator.h>
#include <deal.II/lac/packaged_operation.h>
#include <ibim/base/exceptions.h>

namespace ibim {
namespace internal {
class SharedSums;
}

/**
 * The layer operators of the Laplace equation on a curve or a surface, discretised by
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
 * grid: use them in equations of the second kind, and single_layer_with_diagonal() in one of the
 * first. They store no matrix, choose between a direct and a fast sum by themselves, and stay valid
 * after this object is gone.
 *
 * They work on a `dealii::Vector<double>`, or on a distributed vector over the quadrature's
 * locally_owned_nodes(), such as `dealii::TrilinosWrappers::MPI::Vector`. On several ranks they
 * need the latter, and all members are collective.
 */
template <int dim>
class LayerPotentials {
public:
  /**
   * @param quadrature Made with Resolution::for_layer_potentials(), which sets the accuracy.
   * @throws InvalidInput if the shape leaves its box. An open one has no double layer, and using
   * that throws too.
   */
  explicit LayerPotentials(const ImplicitSurfaceQuadrature<dim - 1, dim> &quadrature,
                           std::optional<std::size_t> max_memory = {});

  template <typename VectorType = dealii::Vector<double>>
  dealii::LinearOperator<VectorType> single_layer() const {
    return combination<VectorType>(1, 0);
  }

  /// S, with a diagonal in place of a part of its kernel. On smooth densities it is S to the same
  /// order, but it does not vanish on any. With the weights as its inner product it is symmetric,
  /// and in 3D positive definite. So S s = g may be solved with it, which is the quickest way to
  /// Dirichlet's problem on edges and screens.
  template <typename VectorType = dealii::Vector<double>>
  dealii::LinearOperator<VectorType> single_layer_with_diagonal() const {
    return as_operator<VectorType>({1, 0, false, true});
  }

  template <typename VectorType = dealii::Vector<double>>
  dealii::LinearOperator<VectorType> double_layer() const {
    return combination<VectorType>(0, 1);
  }

  template <typename VectorType = dealii::Vector<double>>
  dealii::LinearOperator<VectorType> adjoint_double_layer() const {
    return as_operator<VectorType>({1, 0, true});
  }

  /// `single_layer` S + `double_layer` D, at the cost of one of them.
  template <typename VectorType = dealii::Vector<double>>
  dealii::LinearOperator<VectorType> combination(const double single_layer,
                                                 const double double_layer) const {
    return as_operator<VectorType>({single_layer, double_layer, false});
  }

  /// The same as a matrix, for small problems on one rank.
  /// @throws ResourceLimit if it does not fit.
  dealii::FullMatrix<double> assemble(double single_layer, double double_layer) const;

  /**
   * The single layer potential of one density plus the double layer potential of the other, at
   * points that may be at any distance from the boundary. The densities are at this rank's nodes;
   * an empty one is zero.
   *
   * @param limit The side from which a point on the boundary is approached.
   */
  PointValues<dim> evaluate(const dealii::Vector<double> &single_layer_density,
                            const dealii::Vector<double> &double_layer_density,
                            const std::vector<dealii::Point<dim>> &points,
                            Wanted wanted = Wanted::values, Side limit = Side::outside) const;

private:
  /// The potential of two layers with one density, or its normal derivative.
  struct Layers {
    double single_factor;
    double double_factor;
    bool is_flux;
    bool has_diagonal = false;
  };

  /// Adds to `image`.
  void apply(const Layers &layers, const dealii::ArrayView<const double> &density,
             const dealii::ArrayView<double> &image) const;

  template <typename VectorType>
  dealii::LinearOperator<VectorType> as_operator(const Layers &layers) const;

  ImplicitSurfaceQuadrature<dim - 1, dim> quadrature;
  std::shared_ptr<internal::SharedSums> sums;
};

template <int dim>
template <typename VectorType>
dealii::LinearOperator<VectorType> LayerPotentials<dim>::as_operator(const Layers &layers) const {
  constexpr bool is_serial = std::is_same_v<VectorType, dealii::Vector<double>>;
  const dealii::IndexSet nodes = quadrature.locally_owned_nodes();
  if (is_serial && dealii::Utilities::MPI::job_supports_mpi() &&
      dealii::Utilities::MPI::n_mpi_processes(quadrature.communicator()) > 1)
    throw InvalidInput(
        "The quadrature is shared between ranks. Name a distributed type of vector.");

  const auto reinit = [nodes, ranks = quadrature.communicator()](VectorType &vector, bool) {
    if constexpr (is_serial)
      vector.reinit(nodes.size());
    else
      vector.reinit(nodes, ranks);
  };
  const auto add = [self = *this, layers](VectorType &to, const VectorType &from) {
    self.apply(layers, {from.begin(), from.locally_owned_size()},
               {to.begin(), to.locally_owned_size()});
  };
  dealii::LinearOperator<VectorType> result;
  result.reinit_range_vector = result.reinit_domain_vector = reinit;
  result.vmult_add = add;
  result.vmult = [reinit, add](VectorType &to, const VectorType &from) {
    VectorType image;
    reinit(image, false);
    add(image, from);
    to = image;
  };
  result.Tvmult = result.Tvmult_add = [](VectorType &, const VectorType &) {
    throw InvalidInput("A layer operator has no transpose. Use its adjoint, or its matrix.");
  };
  return result;
}

} // namespace ibim
