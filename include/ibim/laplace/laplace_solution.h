#pragma once

#include <ibim/potentials/point_values.h>
#include <ibim/quadrature/implicit_surface_quadrature.h>
#include <ibim/quadrature/report.h>

#include <deal.II/base/function.h>
#include <ibim/geometry/side.h>

#include <initializer_list>
#include <vector>

namespace ibim {
namespace internal {
struct Outcome;
}

/// Where a solution is wanted, and so what its tolerance and its estimate are for. Each rank may
/// give its own points.
template <int dim>
struct Targets {
  /// Values everywhere.
  Targets() = default;

  /// These points alone. That is cheaper, and often in reach on an under-resolved shape when all
  /// are not.
  Targets(std::vector<dealii::Point<dim>> points, const Wanted wanted = Wanted::values)
      : points(std::move(points)), wanted(wanted), is_everywhere(this->points.empty()) {}
  Targets(const std::initializer_list<dealii::Point<dim>> points) : Targets(std::vector(points)) {}

  static Targets everywhere(const Wanted wanted) {
    return Targets(std::vector<dealii::Point<dim>>(), wanted);
  }

  std::vector<dealii::Point<dim>> points;
  Wanted wanted = Wanted::values;
  /// Whether the tolerance is to hold at all other points too.
  bool is_everywhere = true;
};

/**
 * The solution of a Laplace problem, as accurate next to the boundary as it is far from it.
 *
 * A point on the side that was not solved on gets NaN, unless it is within the tolerance times the
 * shape's size: then it gets the boundary's value. A dielectric's gradient on the boundary is the
 * outer one.
 *
 * A call costs one pass over the nodes, and many points share a fast sum: pass them as one list.
 * Copies are cheap, and all members may be called from several threads.
 *
 * If it is shared between ranks, then normal_derivatives(), surface_charges() and all members that
 * take points are collective, and for one thread at a time. Each rank gives its own points,
 * anywhere, or none.
 */
template <int dim>
class LaplaceSolution : public dealii::Function<dim> {
public:
  PointValues<dim> evaluate(const std::vector<dealii::Point<dim>> &points,
                            Wanted wanted = Wanted::values) const;

  double value(const dealii::Point<dim> &point, unsigned int component = 0) const override;
  void value_list(const std::vector<dealii::Point<dim>> &points, std::vector<double> &values,
                  unsigned int component = 0) const override;
  dealii::Tensor<1, dim> gradient(const dealii::Point<dim> &point,
                                  unsigned int component = 0) const override;
  void gradient_list(const std::vector<dealii::Point<dim>> &points,
                     std::vector<dealii::Tensor<1, dim>> &gradients,
                     unsigned int component = 0) const override;

  void vector_value_list(const std::vector<dealii::Point<dim>> &points,
                         std::vector<dealii::Vector<double>> &values) const override;
  void
  vector_gradient_list(const std::vector<dealii::Point<dim>> &points,
                       std::vector<std::vector<dealii::Tensor<1, dim>>> &gradients) const override;

  const Report &report() const;

  /// The side that was solved on. A dielectric has none, being solved on both.
  std::optional<Side> side() const;

  /// At the points of the Targets that it was solved for.
  PointValues<dim> at_targets() const;

  /// A dielectric's solution without the incident potential, which is finite at point charges too.
  LaplaceSolution induced() const;

  /// The rule of the final grid.
  ImplicitSurfaceQuadrature<dim - 1, dim> quadrature() const;

  /// The solution at the nodes of that rule.
  dealii::Vector<double> boundary_values() const;

  /// du/dn there. Outside a conductor it is minus the surface charge over the permittivity. It is a
  /// gradient, so the tolerance is for it only if gradients were wanted everywhere.
  dealii::Vector<double> normal_derivatives() const;

  /// The charge over the permittivity at those nodes, on the side to which the normal points and on
  /// the other. A screen has some on both. On a solid, the first is minus normal_derivatives() and
  /// the second is zero.
  /// @throws InvalidInput unless it is a solution outside.
  std::array<dealii::Vector<double>, 2> surface_charges() const;

  /// For ibim's own use.
  explicit LaplaceSolution(std::shared_ptr<const internal::Outcome> outcome)
      : outcome(std::move(outcome)) {}

private:
  std::shared_ptr<const internal::Outcome> outcome;
};

} // namespace ibim
