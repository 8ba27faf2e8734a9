#pragma once

#include <ibim/laplace/laplace_solution.h>

#include <deal.II/lac/full_matrix.h>

namespace ibim {
namespace internal {
struct Conductors;
}

/// A connected region inside a shape, or a screen: a connected piece of an open one.
template <int dim>
struct Body {
  dealii::Point<dim> centroid;
  double measure; ///< Of its boundary, the walls of its cavities included.
  double volume;  ///< NaN for a screen, whose centroid is that of its measure.
};

/// The capacitances of a shape's bodies, in units of 4 pi eps0 times length: a ball's is its
/// radius. In 2D they are per length, in units of 2 pi eps0, and the net charge is zero.
template <int dim>
class Capacitance : public Report {
public:
  /// By centroid x, y and z, then by volume. Coordinates within 1% of the smallest body's size tie.
  std::vector<Body<dim>> bodies;

  /// Maxwell's: entry (i, j) is the charge on body i when body j is at 1 and the others are at 0.
  dealii::FullMatrix<double> matrix;

  /// Of all bodies joined. There is none in 2D.
  std::optional<double> value;

  /// The farads, or in 2D the farads per metre, that one unit of `matrix` and `value` stands for in
  /// a vacuum.
  /// @param length_unit The shape's unit of length in metres. In 2D it has no effect.
  static double unit_in_farads(double length_unit);

  /// The potential outside, with the bodies at these. The estimate is for `matrix`, not for it.
  /// Each call is a solve of its own on the final rule, so keep the result, and check its report's
  /// `converged`. Collective on several ranks.
  /// @throws ResourceLimit if that solve does not fit the memory.
  LaplaceSolution<dim> potential(const std::vector<double> &body_potentials) const;

  /// For ibim's own use.
  explicit Capacitance(std::shared_ptr<const internal::Conductors> solved);

private:
  std::shared_ptr<const internal::Conductors> conductors;
};

/// An open shape is a screen of no thickness. The tolerance is relative to the matrix's largest
/// entry.
/// @throws InvalidInput if the shape leaves its box, its inside is unbounded, or in 2D it is one
/// body.
template <int dim>
Capacitance<dim> capacitance(const Geometry<dim - 1, dim> &geometry, const Options &options = {});

} // namespace ibim
