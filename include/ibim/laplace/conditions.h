#pragma once

#include <ibim/base/for_string_view.h>
#include <ibim/geometry/surface_function.h>

#include <optional>
#include <string>
#include <vector>

namespace ibim {

/**
 * The condition a u + b du/dn = g on the boundary, where n points from inside to outside whichever
 * side is solved on. Derived classes add only constructors, so any may be copied into this one.
 */
template <int dim>
struct BoundaryCondition {
  SurfaceFunction<dim> a;
  SurfaceFunction<dim> b;
  SurfaceFunction<dim> g;

  /// The kappa of the equation Laplacian u = kappa^2 u. Outside, a screened solution tends to zero
  /// in 2D too, and inside a Neumann problem takes any net flux.
  double screening = 0;

  /// The same condition for the equation with this screening.
  BoundaryCondition screened(const double kappa) const { return {a, b, g, kappa}; }
};

/// u = `values`.
template <int dim>
struct Dirichlet : BoundaryCondition<dim> {
  explicit Dirichlet(const SurfaceFunction<dim> &values) : BoundaryCondition<dim>{1., 0., values} {}
};

/**
 * du/dn = `derivatives`. The net flux into each bounded region must vanish, and u has mean zero
 * over that region's boundary. Outside in 2D, a net flux Q gives u = Q log(r) / (2 pi) + o(1).
 */
template <int dim>
struct Neumann : BoundaryCondition<dim> {
  explicit Neumann(const SurfaceFunction<dim> &derivatives)
      : BoundaryCondition<dim>{0., 1., derivatives} {}
};

/**
 * a u + b du/dn = g. Either coefficient may vanish on whole components, which gives different ones
 * different conditions. There is one solution if a b >= 0 inside, or a b <= 0 outside. The other
 * sign is solved too, unless it makes the problem singular.
 */
template <int dim>
struct Robin : BoundaryCondition<dim> {
  Robin(const SurfaceFunction<dim> &a, const SurfaceFunction<dim> &b, const SurfaceFunction<dim> &g)
      : BoundaryCondition<dim>{a, b, g} {}
};

/// Its potential is `charge` / (permittivity r), or -`charge` log(r) / permittivity in 2D, with the
/// permittivity of the side that it is on.
template <int dim>
struct PointCharge {
  dealii::Point<dim> position;
  double charge;
};

/**
 * A body of one permittivity in a medium of another, with a given incident potential. Across the
 * boundary u and permittivity times du/dn are continuous. The induced potential, u minus the
 * incident one, is harmonic on both sides and decays; in 2D it is c log(r) + o(1).
 */
template <int dim>
struct Dielectric {
  using Charges = std::vector<PointCharge<dim>>;

  Dielectric(const double inside, const double outside, Charges charges)
      : inside(inside), outside(outside), charges(std::move(charges)) {}

  /// With a formula in `x y z`, to which the charges' potential is added.
  Dielectric(const double inside, const double outside, std::string incident, Charges charges = {})
      : inside(inside), outside(outside), formula(std::move(incident)),
        charges(std::move(charges)) {}
  template <typename = internal::ForStringView>
  Dielectric(const double inside, const double outside, const std::string_view incident,
             Charges charges = {})
      : Dielectric(inside, outside, std::string(incident), std::move(charges)) {}

  /// With a function that has a gradient(), and outlives all that is made from it. Each rank calls
  /// it on its own, whenever the solution is evaluated. A net flux into a body that is too small
  /// for the grid to tell from none is taken for none, so give weak sources in it as charges.
  Dielectric(const double inside, const double outside, const dealii::Function<dim> &incident,
             Charges charges = {})
      : inside(inside), outside(outside), function(&incident), charges(std::move(charges)) {}
  Dielectric(double, double, const dealii::Function<dim> &&, Charges = {}) = delete;

  /**
   * The same with the equation Laplacian u = kappa^2 u on each side. The potential of a charge is
   * then the screened one of its own side: exp(-kappa r) / r, or K_0(kappa r) in 2D. A formula or a
   * function must solve the outer equation, in the body too.
   */
  Dielectric screened(const double kappa_inside, const double kappa_outside) const {
    Dielectric result = *this;
    result.screening_inside = kappa_inside;
    result.screening_outside = kappa_outside;
    return result;
  }

  double inside;
  double outside;
  std::optional<std::string> formula;
  const dealii::Function<dim> *function = nullptr;
  Charges charges;
  double screening_inside = 0;
  double screening_outside = 0;
};

} // namespace ibim
