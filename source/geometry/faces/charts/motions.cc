#include "geometry/faces/charts/motions.h"

#include "geometry/jet.h"

#include <Eigen/Eigenvalues>

namespace ibim::internal {
namespace {

/// Eigenvalues that differ by less than this share of the largest do so by rounding.
constexpr double eigenvalue_rounding = 1e-13;

/// Two directions are taken to be parallel, or at right angles, within this angle. That only guides
/// a choice.
constexpr double alignment_angle = 1e-9;

/// So many of the longest edges each propose a motion.
constexpr std::size_t n_proposers = 6;

/// Sliding along one side of a rectangle suits the sides across it as well, which do not vote for
/// it.
constexpr double sliding_bonus = 2;

/// Angles are measured from an odd direction, so that no plane of symmetry is a side of a chart.
constexpr double odd_angle = 0.3717;

/// In a box's own units, from its centre. They are in no special place.
constexpr std::array<Vec3, 2> odd_offsets{{{{0.31, -0.17, 0.23}}, {{-0.13, 0.37, -0.29}}}};

Vec3 unit_vector(const Vec3 &vector) {
  return (1 / norm(vector)) * vector;
}

/// Turns about an axis, along circles.
Motion turning_motion(const Vec3 &origin, const Vec3 &axis) {
  const auto [s, t] = tangents_of(axis);
  const Vec3 first = std::cos(odd_angle) * s + std::sin(odd_angle) * t;
  return {true, origin, {first, cross(axis, first), axis}};
}

/// A polynomial of degree two, in the frame of its principal axes.
struct Quadric {
  Quadric(const FormulaField &field, const Vec3 &near) : center(near) {
    const std::array<Vec3, 3> hessian = Jet::of(field, near).hessian;
    const double scale =
        std::max({max_norm(hessian[0]), max_norm(hessian[1]), max_norm(hessian[2])});
    Eigen::Matrix3d matrix;
    for (const auto &[i, j] : Jets::pairs)
      matrix(i, j) = matrix(j, i) = scale > 0 && scale < infinity ? hessian[i][j] / scale : 0;
    // Clang cannot link deal.II's eigenvectors(), if GCC has built that.
    const Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> principal(matrix);
    for (unsigned int k = 0; k < 3; ++k) {
      const double value = principal.eigenvalues()[2 - k];
      values[k] = std::abs(value) > eigenvalue_rounding ? scale * value : 0;
      std::copy_n(principal.eigenvectors().col(2 - k).data(), 3, vectors[k].begin());
    }
    // The second step removes what the first has lost by starting far away.
    for (unsigned int step = 0; step < 2; ++step) {
      gradient = Jet::of(field, center).gradient;
      for (unsigned int k = 0; k < 3; ++k)
        if (values[k] != 0)
          center = center - (dot(gradient, vectors[k]) / values[k]) * vectors[k];
    }
  }

  unsigned int rank() const { return 3 - std::count(values.begin(), values.end(), 0); }
  bool is_sphere() const {
    return values[0] != 0 && values[0] - values[2] <= eigenvalue_rounding * std::abs(values[0]);
  }

  /// About the axis across which it is most nearly round, if its sections across any are ellipses.
  std::optional<Motion> turning() const {
    const auto roundness = [&](const unsigned int k) {
      return values[1] * values[k] > 0 ? std::min(values[1] / values[k], values[k] / values[1]) : 0;
    };
    const unsigned int k = roundness(0) > roundness(2) ? 0 : 2;
    if (roundness(k) == 0)
      return {};
    if (roundness(k) > 1 - eigenvalue_rounding)
      return turning_motion(center, vectors[2 - k]);
    const bool is_longer = std::abs(values[k]) < std::abs(values[1]);
    return Motion{true,
                  center,
                  {vectors[is_longer ? k : 1], std::sqrt(roundness(k)) * vectors[is_longer ? 1 : k],
                   vectors[2 - k]}};
  }

  Vec3 values; ///< Of the Hessian, from the greatest to the least.
  std::array<Vec3, 3> vectors;
  Vec3 center;   ///< Where the gradient vanishes along the vectors whose value does not.
  Vec3 gradient; ///< There.
};

/// The motions that the adjacent formulas propose for a plane or a sphere, and the vote among them.
class MotionChoice {
public:
  MotionChoice(const Box &bounds, std::vector<Adjacent> given)
      : bounds(bounds), adjacent(std::move(given)) {
    std::stable_sort(adjacent.begin(), adjacent.end(),
                     [](const Adjacent &a, const Adjacent &b) { return a.weight > b.weight; });
  }

  Motion for_plane(const Vec3 &normal) {
    best = sliding_motion(bounds.center(), tangents_of(normal)[0], normal);
    for (std::size_t k = 0; k < std::min(adjacent.size(), n_proposers); ++k) {
      const FormulaField &other = *adjacent[k].field;
      const Vec3 gradient = Jet::of(other, odd_point(0)).gradient;
      if (const Vec3 edge = cross(normal, gradient); norm(edge) > alignment_angle * norm(gradient))
        consider(sliding_motion(bounds.center(), unit_vector(cross(normal, cross(edge, normal))),
                                normal));
      if (const std::optional<Quadric> round = round_part(other))
        consider(turning_motion(round->center, normal));
    }
    return best;
  }

  Motion for_sphere(const Vec3 &center) {
    best = turning_motion(center, {{0, 0, 1}});
    for (std::size_t k = 0; k < std::min(adjacent.size(), n_proposers); ++k) {
      const FormulaField &other = *adjacent[k].field;
      if (const Vec3 gradient = Jet::of(other, center).gradient;
          norm(gradient) > 0 && is_finite(gradient))
        consider(turning_motion(center, unit_vector(gradient)));
      if (const std::optional<Quadric> round = round_part(other))
        consider(turning_motion(center, round->turning().value_or(best).axes[2]));
    }
    return best;
  }

private:
  Vec3 odd_point(const unsigned int k) const {
    return bounds.center() + bounds.longest_side() * odd_offsets[k];
  }

  std::optional<Quadric> round_part(const FormulaField &field) const {
    if (!field.is_quadratic)
      return {};
    const Quadric quadric(field.radicand ? *field.radicand : field, bounds.center());
    return quadric.turning() ? std::optional(quadric) : std::nullopt;
  }

  bool is_unchanged(const FormulaField &field, const Motion &motion) const {
    for (unsigned int k = 0; k < odd_offsets.size(); ++k) {
      const Vec3 gradient = Jet::of(field, odd_point(k)).gradient;
      const Vec3 velocity = motion.directions(motion.coordinates(odd_point(k)).second)[1];
      if (!(std::abs(dot(gradient, velocity)) <= alignment_angle * norm(gradient)))
        return false;
    }
    return true;
  }

  void consider(const Motion &motion) {
    double votes = 0;
    for (const Adjacent &other : adjacent)
      if (is_unchanged(*other.field, motion))
        votes += (motion.turns ? 1 : sliding_bonus) * other.weight;
    if (votes > best_votes)
      std::tie(best, best_votes) = std::pair(motion, votes);
  }

  Box bounds;
  std::vector<Adjacent> adjacent;
  Motion best;
  double best_votes = 0;
};

} // namespace

Motion sliding_motion(const Vec3 &origin, const Vec3 &direction, const Vec3 &normal) {
  return {false, origin, {cross(direction, normal), direction, normal}};
}

std::optional<Motion> motion_of(const FormulaField &field, const Box &bounds,
                                std::vector<Adjacent> adjacent) {
  if (!field.is_quadratic || field.dim != 3)
    return {};
  if (field.radicand) {
    // The root must be the distance from an axis.
    const Quadric radicand(*field.radicand, bounds.center());
    const double rounding =
        field.radicand->rounding_at(radicand.center) +
        radicand.values[0] *
            std::pow(eigenvalue_rounding * (bounds.magnitude() + bounds.longest_side()), 2);
    const bool is_distance =
        radicand.values[1] > 0 && radicand.values[2] == 0 &&
        std::abs(Jet::of(*field.radicand, radicand.center).value) <= rounding &&
        norm(radicand.gradient) <= std::sqrt(radicand.values[0] * rounding);
    return is_distance ? radicand.turning() : std::nullopt;
  }

  const Quadric quadric(field, bounds.center());
  if (quadric.rank() == 0) {
    // Parallel planes are unchanged by all that leaves this one so, and have no say.
    const Vec3 normal = unit_vector(quadric.gradient);
    const auto is_parallel = [&](const Adjacent &other) {
      const Vec3 gradient =
          Jet::of(*other.field, bounds.center() + bounds.longest_side() * odd_offsets[0]).gradient;
      return norm(cross(gradient, normal)) <= alignment_angle * norm(gradient);
    };
    adjacent.erase(std::remove_if(adjacent.begin(), adjacent.end(), is_parallel), adjacent.end());
    return is_finite(normal)
               ? std::optional(MotionChoice(bounds, std::move(adjacent)).for_plane(normal))
               : std::nullopt;
  }
  if (quadric.is_sphere())
    return MotionChoice(bounds, std::move(adjacent)).for_sphere(quadric.center);
  if (const std::optional<Motion> turning = quadric.turning())
    return turning;

  // A cylinder over a hyperbola or a parabola, or a pair of planes.
  const Vec3 &bent = quadric.vectors[quadric.values[0] != 0 ? 0 : 2];
  const Vec3 level = cross(bent, quadric.gradient);
  const bool is_parabolic =
      quadric.rank() == 1 &&
      norm(level) > eigenvalue_rounding * max_norm(quadric.values) * bounds.longest_side();
  return sliding_motion(quadric.center, is_parabolic ? unit_vector(level) : quadric.vectors[1],
                        bent);
}

} // namespace ibim::internal
