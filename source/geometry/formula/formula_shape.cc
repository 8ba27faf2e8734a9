#include "geometry/formula/formula_shape.h"

#include <ibim/base/exceptions.h>

#include "base/text.h"
#include "geometry/formula/formula_field.h"
#include "geometry/formula/interval_search.h"
#include "geometry/zero_set.h"

namespace ibim::internal {
namespace {

class SearchableFormula : public Searchable {
public:
  explicit SearchableFormula(const FormulaField &field) : field(field) {}

  Verdict examine(const Box &cell) const override {
    std::array<Interval, 3> gradient;
    if (!field.may_vanish(cell, gradient))
      return Verdict::empty;
    return keeps_direction(gradient) ? Verdict::simple : Verdict::unclear;
  }

  void find_seeds(const Vec3 *starts, ClosestPoint *projections, const std::size_t n,
                  const double size) const override {
    for (std::size_t i = 0; i < n; ++i)
      projections[i] = {starts[i], {}, 0, {0}};
    closest_zeros(field, starts, projections, n, size, 1e-6);
    for (std::size_t i = 0; i < n; ++i) {
      const Vec3 step = (1e-3 * size) * projections[i].normal;
      if (projections[i].found() &&
          (sign_at(projections[i].point + step) <= 0 || sign_at(projections[i].point - step) >= 0))
        projections[i].curvature = not_a_number;
    }
  }

  /// At an edge or a tip no closest point is found, but both signs are near.
  bool is_crossed(const Box &cell) const override {
    bool negative = false;
    bool positive = false;
    for (unsigned int k = 0; k < (field.dim == 2 ? 25 : 125) && !(negative && positive); ++k) {
      Vec3 point = cell.center();
      for (unsigned int axis = 0, digits = k; axis < field.dim; ++axis, digits /= 5)
        point[axis] += (digits % 5 - 2.) * cell.extent()[axis];
      const int sign = sign_at(point);
      negative = negative || sign < 0;
      positive = positive || sign > 0;
    }
    return negative && positive && field.enclose_value(cell).magnitude() < infinity;
  }

private:
  /// Zero unless it is certain.
  int sign_at(const Vec3 &point) const {
    const Interval value = field.enclose_value({point, point});
    return value.empty() || value.contains(0) ? 0 : value.low > 0 ? 1 : -1;
  }

  const FormulaField &field;
};

[[noreturn]] void refuse(const FormulaField &field, const Domain &domain,
                         const std::optional<Box> &undecided) {
  if (undecided)
    throw InvalidInput(concat(
        "The level set does not pass through zero with a change of sign and a slope. Near ",
        point_text(undecided->center(), field.dim),
        " it may touch zero, jump across it, or be flat. Give a function that is negative inside, "
        "positive outside and smooth between, such as f instead of f^2, f^3 or abs(f)."));
  const Vec3 center = domain.bounds.center();
  const Interval value = field.enclose_value({center, center});
  throw InvalidInput(
      concat("The level set is nowhere zero in the box; at its centre it is ",
             value.empty() ? "not defined" : concat(value.low),
             ". Give a box that holds the shape, and a formula that changes sign on it."));
}

} // namespace

std::shared_ptr<const Shape> make_zero_set(const std::string &formula, const Domain &domain) {
  const auto field = std::make_shared<FormulaField>(domain.dim, formula);
  SearchResult result = search_intervals(SearchableFormula(*field), domain);
  if (result.findings.seeds.empty())
    refuse(*field, domain, result.undecided);
  return std::make_shared<ZeroSet>(field, domain, std::move(result.findings));
}

} // namespace ibim::internal
