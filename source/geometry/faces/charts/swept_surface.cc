#include "geometry/faces/charts/swept_surface.h"

#include "geometry/jet.h"

namespace ibim::internal {
namespace {

/// A term that is below this share of the largest, or within this many roundings of a coordinate,
/// is rounding's.
constexpr double negligible_term = 1e-13;
constexpr double term_roundings = 16;

/// A term of the profile is a polynomial of degree two in the angle's sine and cosine, or in the
/// shift. It is constant if it is the same at so many places.
constexpr unsigned int n_profiles = 5;

/// A hyperbola is a pair of lines if its waist is below this share of its size. The areas differ by
/// about the square of that.
constexpr double least_waist = 1e-8;

/// Points that are found from a centre so many sizes of the face away lose too many digits.
constexpr double farthest_center = 1e3;

/// The charts reach this much further than the face may.
constexpr double sweep_margin = 1.05;

/// Finds the conic that a formula is in the plane which a motion carries.
class ProfileFinder {
public:
  ProfileFinder(const FormulaField &field, const Motion &motion, const Box &bounds)
      : field(field), motion(motion), middle(motion.coordinates(bounds.center())),
        size(bounds.longest_side() + norm(bounds.center() - motion.origin)),
        share(negligible_term + term_roundings * epsilon * bounds.magnitude() / size) {}

  /// About its centre. None if the motion changes the formula.
  std::optional<Conic> conic() const {
    // Away from the axis, where a root has no derivatives.
    const ProfilePoint start{motion.turns ? size : middle.first.real(), middle.first.imag()};
    const Terms terms = terms_at(start, 0);
    const double negligible = share * max_norm(terms);
    for (unsigned int k = 1; k < n_profiles; ++k) {
      const Terms others = terms_at(start, k);
      for (std::size_t i = 0; i < terms.size(); ++i)
        if (!(std::abs(others[i] - terms[i]) <= negligible))
          return {};
    }
    if (std::abs(terms[mixed_term]) > negligible)
      return {};

    // Evaluated again at its centre, where a small radius is not lost beside the other terms.
    const Conic first = conic_of(start, terms, negligible);
    ProfilePoint center = first.center();
    if (std::abs(center - start) > farthest_center * size)
      return {};
    const bool is_even = motion.turns && !field.radicand;
    if (is_even)
      center.real(0);
    const bool has_derivatives = !field.radicand || center.real() > 0;
    Conic conic = has_derivatives ? conic_of(center, terms_at(center, 0), negligible) : first;
    conic.squares = first.squares;
    if (is_even)
      conic.slopes[0] = 0;
    conic = conic.about(conic.center());
    if (conic.squares[0] * conic.squares[1] < 0 &&
        std::abs(conic.value) <= field.rounding_at(motion.place(center, 0)) +
                                     std::pow(least_waist * size, 2) * std::abs(conic.squares[0]))
      conic.value = 0;
    return conic;
  }

private:
  /// The coefficients of 1, r, h, r^2, h^2 and r h, with lengths in units of the size.
  using Terms = std::array<double, 6>;
  static constexpr std::size_t mixed_term = 5;

  Terms terms_at(const ProfilePoint point, const unsigned int profile) const {
    const double v = motion.turns ? 2 * M_PI * profile / n_profiles
                                  : middle.second + size * profile / n_profiles;
    const Jet jet = Jet::of(field, motion.place(point, v));
    const Vec3 out = size * motion.directions(v)[0];
    const Vec3 up = size * motion.axes[2];
    return {jet.value,
            dot(jet.gradient, out),
            dot(jet.gradient, up),
            jet.second_derivative(out) / 2,
            jet.second_derivative(up) / 2,
            (jet.second_derivative(out + up) - jet.second_derivative(out - up)) / 4};
  }

  Conic conic_of(const ProfilePoint origin, const Terms &terms, const double negligible) const {
    const auto kept = [&](const double term) { return std::abs(term) > negligible ? term : 0; };
    Conic conic{origin, terms[0]};
    for (unsigned int k = 0; k < 2; ++k) {
      conic.squares[k] = kept(terms[3 + k]) / (size * size);
      conic.slopes[k] = (conic.squares[k] != 0 ? terms[1 + k] : kept(terms[1 + k])) / size;
    }
    return conic;
  }

  const FormulaField &field;
  const Motion &motion;
  std::pair<ProfilePoint, double> middle; ///< Of the face.
  double size;                            ///< The length over which the terms are compared.
  double share; ///< Of the largest term, below which others are rounding's.
};

} // namespace

std::optional<std::vector<SweptChart>> swept_charts(const FormulaField &field, const Box &bounds,
                                                    std::vector<Adjacent> adjacent) {
  const std::optional<Motion> motion = motion_of(field, bounds, std::move(adjacent));
  const std::optional<Conic> conic =
      motion ? ProfileFinder(field, *motion, bounds).conic() : std::nullopt;
  if (!conic)
    return {};

  // The ball around the bounds, in the motion's coordinates.
  const auto [center, middle_v] = motion->coordinates(bounds.center());
  const double radius = sweep_margin * norm(bounds.extent()) / 2 / norm(motion->axes[1]);
  const double first_v = motion->turns ? 0 : middle_v - radius;
  const double last_v = motion->turns ? 2 * M_PI : middle_v + radius;

  std::vector<SweptChart> charts;
  for (const ConicArc &whole : conic->arcs(center, radius))
    for (const ConicArc &arc : motion->turns ? with_positive_radius(whole) : std::vector{whole}) {
      const Vec3 middle =
          motion->place(arc.at((arc.first_u + arc.last_u) / 2)[0], (first_v + last_v) / 2);
      for (const SweptChart &part :
           SweptChart(*motion, arc, first_v, last_v, Jet::of(field, middle).gradient).first_parts())
        charts.push_back(part);
    }
  return charts;
}

} // namespace ibim::internal
