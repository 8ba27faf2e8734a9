#pragma once

#include <ibim/laplace/laplace_solution.h>

#include <deal.II/base/tensor.h>

namespace ibim {
namespace internal {
struct Polarization;
}

/// How a shape's bodies, all together, answer a uniform field.
template <int dim>
class Polarizability : public Report {
public:
  /// In the field e, the induced potential far away is x . (matrix e) / (4 pi r^3), or over 2 pi
  /// r^2 in 2D. For a conducting ball it is 4 pi times the cube of the radius.
  dealii::Tensor<2, dim> matrix;

  /// With a permittivity of zero, which is a body in potential flow: the added mass in a fluid of
  /// unit density, for translation.
  std::optional<dealii::Tensor<2, dim>> added_mass;

  /// The whole potential in this field: -field . x, plus the induced one. The estimate is for
  /// `matrix`, not for it. Collective on several ranks.
  LaplaceSolution<dim> potential(const dealii::Tensor<1, dim> &field) const;

  /// For ibim's own use.
  explicit Polarizability(std::shared_ptr<const internal::Polarization> solved);

private:
  std::shared_ptr<const internal::Polarization> polarization;
};

/// Of conductors, each with no net charge. An open shape is a screen of no thickness. The tolerance
/// is relative to the matrix's largest entry.
template <int dim>
Polarizability<dim> polarizability(const Geometry<dim - 1, dim> &geometry,
                                   const Options &options = {});

/// Of dielectrics with this permittivity, relative to that outside.
/// @throws InvalidInput if it is negative, or the shape is open.
template <int dim>
Polarizability<dim> polarizability(const Geometry<dim - 1, dim> &geometry, double permittivity,
                                   const Options &options = {});

} // namespace ibim
