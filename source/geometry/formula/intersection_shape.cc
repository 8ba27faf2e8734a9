#include "geometry/formula/intersection_shape.h"

#include <ibim/base/exceptions.h>

#include "base/text.h"
#include "geometry/formula/formula_field.h"
#include "geometry/formula/interval_search.h"
#include "geometry/jet.h"

namespace ibim::internal {
namespace {

/// Newton's method takes about five steps, and more where they are cut short on a sharp bend.
constexpr unsigned int max_curve_steps = 25;

/// Near the centre of curvature a step along the curve would have no bound. It is at most the
/// inverse of this times the target's offset.
constexpr double least_curve_stretch = 0.05;

/// A step of so many roundings of a coordinate is noise. That grows as the surfaces become
/// tangent, but beyond this factor they are taken to touch, and no point is found.
constexpr double curve_noise_in_roundings = 8;
constexpr double worst_conditioning = 1e4;

/// Of its cell. A seed's tangent needs this where the surfaces cross at a small angle.
constexpr double curve_seed_precision = 1e-9;

/// On a strand that the grid resolves, the closest points of neighbouring nodes have tangents
/// within 60 degrees, and these bounds in cells on their chord and on its part across the sum of
/// those.
constexpr double least_strand_cosine = 0.5;
constexpr double longest_strand_chord = 4;
constexpr double most_chord_across_strand = 0.2;

class Intersection : public Shape, private Searchable {
public:
  Intersection(const std::string &first, const std::string &second, const Domain &domain)
      : Shape({1, domain}), first(3, first), second(3, second) {
    const SearchResult result = search_intervals(*this, domain);
    if (result.findings.seeds.empty())
      throw InvalidInput(concat("The two level sets are nowhere zero together in the box",
                                result.undecided ? ", unless they touch or coincide near " +
                                                       point_text(result.undecided->center(), 3)
                                                 : "",
                                ". Give two surfaces that cross at an angle."));
    findings = result.findings;
  }

  void closest_points(const Vec3 *targets, ClosestPoint *projections, const std::size_t n,
                      const double scale, const double precision) const override {
    Points points{};
    for (std::size_t i = 0; i < n; ++i) {
      set_point(points, i, projections[i].point);
      projections[i].curvature = not_a_number;
    }
    const auto is_found = [](const ClosestPoint &projection) { return projection.found(); };
    for (unsigned int iteration = 0;
         iteration < max_curve_steps && !std::all_of(projections, projections + n, is_found);
         ++iteration) {
      Jets f;
      Jets g;
      first.evaluate(points, n, scale, f);
      second.evaluate(points, n, scale, g);
      for (std::size_t i = 0; i < n; ++i)
        if (!projections[i].found())
          set_point(points, i,
                    newton_step(Jet::load(f, i), Jet::load(g, i), point_at(points, i), targets[i],
                                scale, precision, projections[i]));
    }
  }

  bool are_neighbors(const ClosestPoint &a, const ClosestPoint &b, const double h) const override {
    // The chord of a smooth strand is along the mean of its ends' tangents.
    const Vec3 chord = a.point - b.point;
    return dot(a.normal, b.normal) > least_strand_cosine &&
           norm(chord) < longest_strand_chord * h &&
           norm(cross(chord, a.normal + b.normal)) < most_chord_across_strand * h;
  }

private:
  /// Returns the next iterate, and sets `projection` if that is the last.
  static Vec3 newton_step(const Jet &f, const Jet &g, const Vec3 &point, const Vec3 &target,
                          const double scale, const double precision, ClosestPoint &projection) {
    const Vec3 along = cross(f.gradient, g.gradient);
    const Vec3 tangent = (1 / norm(along)) * along;
    // The vector in the normal plane that lowers f by `df` and g by `dg`.
    const auto lowering = [&](const double df, const double dg) {
      return (-1 / norm(along)) *
             (df * cross(g.gradient, tangent) + dg * cross(tangent, f.gradient));
    };
    const Vec3 across = lowering(f.value, g.value);
    const Vec3 bend = lowering(f.second_derivative(tangent), g.second_derivative(tangent));
    const Vec3 offset = target - point - across;
    const Vec3 step = across + dot(offset, tangent) /
                                   std::max(1 - dot(offset, bend), least_curve_stretch) * tangent;
    // Where the surfaces cross at a small angle, rounding moves the curve further.
    const double conditioning = norm(f.gradient) * norm(g.gradient) / norm(along);
    if (norm(step) <= precision * scale + curve_noise_in_roundings * epsilon * max_norm(point) *
                                              std::min(conditioning, worst_conditioning))
      projection = {point + step, tangent, norm(bend), {0}};
    return point + std::min(1., std::min(scale, 1 / norm(bend)) / norm(step)) * step;
  }

  Verdict examine(const Box &cell) const override {
    std::array<Interval, 3> f;
    std::array<Interval, 3> g;
    if (!first.may_vanish(cell, f) || !second.may_vanish(cell, g))
      return Verdict::empty;
    // If the tangent keeps to one half of all directions, no closed loop fits in the cell.
    std::array<Interval, 3> tangent;
    for (unsigned int axis = 0; axis < 3; ++axis) {
      const unsigned int a = (axis + 1) % 3;
      const unsigned int b = (axis + 2) % 3;
      tangent[axis] = enclose(Op::subtract, enclose(Op::multiply, f[a], g[b], {}),
                              enclose(Op::multiply, f[b], g[a], {}), {});
    }
    return keeps_direction(tangent) ? Verdict::simple : Verdict::unclear;
  }

  void find_seeds(const Vec3 *starts, ClosestPoint *projections, const std::size_t n,
                  const double size) const override {
    for (std::size_t i = 0; i < n; ++i)
      projections[i].point = starts[i];
    closest_points(starts, projections, n, size, curve_seed_precision);
  }

  bool is_crossed(const Box & /*cell*/) const override { return false; }

  FormulaField first;
  FormulaField second;
};

} // namespace

std::shared_ptr<const Shape> make_intersection(const std::string &first, const std::string &second,
                                               const Domain &domain) {
  return std::make_shared<Intersection>(first, second, domain);
}

} // namespace ibim::internal
