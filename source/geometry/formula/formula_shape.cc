#include "geometry/formula/formula_shape.h"

#include <ibim/base/exceptions.h>

#include "base/text.h"
#include "geometry/faces/face_panels.h"
#include "geometry/faces/footprint.h"
#include "geometry/formula/interval_search.h"
#include "geometry/jet.h"
#include "geometry/zero_set.h"

#include <iomanip>

namespace ibim::internal {
namespace {

/// A seed is found to this share of its cell, and must have both signs this far to its sides.
constexpr double formula_seed_precision = 1e-6;
constexpr double sign_change_share = 1e-3;

/// Signs are looked for at so many points along each axis, a cell apart.
constexpr unsigned int n_sign_points = 5;

/// A point at which the formula is zero is moved by this share of the domain, in no special
/// direction, to see what is beside it.
constexpr Vec3 nudge_shares{{0.61e-10, 0.53e-10, 0.59e-10}};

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
    closest_zeros(field, starts, projections, n, size, formula_seed_precision);
    for (std::size_t i = 0; i < n; ++i) {
      const Vec3 step = (sign_change_share * size) * projections[i].normal;
      if (projections[i].found() &&
          (sign_at(projections[i].point + step) <= 0 || sign_at(projections[i].point - step) >= 0))
        projections[i].curvature = not_a_number;
    }
  }

  /// At an edge or a tip no closest point is found, but both signs are near.
  bool is_crossed(const Box &cell) const override {
    bool negative = false;
    bool positive = false;
    for (unsigned int k = 0; k < std::pow(n_sign_points, field.dim) && !(negative && positive);
         ++k) {
      Vec3 point = cell.center();
      for (unsigned int axis = 0, digits = k; axis < field.dim; ++axis, digits /= n_sign_points)
        point[axis] += (digits % n_sign_points - (n_sign_points - 1) / 2.) * cell.extent()[axis];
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

class FormulaShape : public ZeroSet {
public:
  /// @param faces Null if it is smooth, or they could not be made.
  FormulaShape(const std::shared_ptr<const FormulaField> &field, SplitFormula solid,
               const Domain &domain, Findings findings, std::shared_ptr<const PanelList> faces)
      : ZeroSet(field, domain, std::move(findings)), whole(field), solid(std::move(solid)),
        faces(std::move(faces)) {}

  void closest_points(const Vec3 *targets, ClosestPoint *points, const std::size_t n,
                      const double scale, const double precision) const override {
    std::array<ClosestPoint, batch_size> starts;
    std::copy_n(points, faces ? n : 0, starts.begin());
    ZeroSet::closest_points(targets, points, n, scale, precision);
    for (std::size_t i = 0; faces && i < n; ++i)
      if (!points[i].found() || dot(points[i].normal, starts[i].normal) < least_face_cosine)
        move_on_face(targets[i], starts[i], scale, precision, points[i]);
  }

  std::optional<bool> is_inside(const Vec3 &point) const override {
    if (!faces)
      return {};
    if (!domain.contains(point))
      return false;
    if (const Interval value = whole->enclose_value({point, point}); !value.contains(0))
      return value.high < 0;
    // The formula is also zero on a face that two parts share, and across the mouth of a flush
    // hole.
    const Vec3 beside = point + domain.bounds.longest_side() * nudge_shares;
    return known_in(solid, {beside, beside}).value().value_or(false);
  }

  std::shared_ptr<Shape> with_panels(const Seams &new_seams) const override {
    std::shared_ptr<const PanelList> cover = face_panels(solid, {}, domain, new_seams);
    if (!cover || cover->size() == 0)
      return nullptr;
    const auto result =
        std::make_shared<FormulaShape>(whole, solid, domain, findings, std::move(cover));
    result->seams = new_seams;
    return result;
  }

  std::shared_ptr<const Panels> make_panels(const Region &kept) const override {
    if (kept.is_everything())
      return faces;
    const std::optional<SplitFormula> conditions = kept.as_formulas();
    return conditions ? face_panels(solid, *conditions, domain, seams) : nullptr;
  }

private:
  /// A search that turns the normal by more than this has left its face.
  static constexpr double least_face_cosine = 0.5;

  /// The whole formula may have no gradient on a face, or lead to another. This takes the start's
  /// own leaf.
  void move_on_face(const Vec3 &target, const ClosestPoint &start, const double scale,
                    const double precision, ClosestPoint &result) const {
    for (const SplitFormula::Leaf &leaf : solid.leaves) {
      const Jet jet = Jet::of(*leaf.field, start.point);
      if (leaf.is_switch ||
          !(std::abs(jet.value) <= scale * norm(jet.gradient) &&
            dot(jet.gradient, start.normal) > least_face_cosine * norm(jet.gradient)))
        continue;
      ClosestPoint moved = start;
      closest_zeros(*leaf.field, &target, &moved, 1, scale, precision);
      if (moved.found() && faces->holds(moved.point, moved.normal)) {
        result = moved;
        return;
      }
    }
  }

  std::shared_ptr<const FormulaField> whole;
  SplitFormula solid;
  std::shared_ptr<const PanelList> faces;
};

/// The intersection of a formula's inside with a box.
std::string closed_by(const Box &box, const unsigned int dim, const std::string &formula) {
  std::string text = "max(" + formula;
  for (unsigned int axis = 0; axis < dim; ++axis)
    text += concat(std::setprecision(std::numeric_limits<double>::max_digits10), ",",
                   box.lower[axis], "-", "xyz"[axis], ",", "xyz"[axis], "-", box.upper[axis]);
  return text + ")";
}

/// Null if the formula has no edges, tips or seams.
std::shared_ptr<const PanelList> faces_of(const SplitFormula &solid, const Domain &domain) {
  const std::shared_ptr<const PanelList> faces = face_panels(solid, {}, domain);
  const bool has_switches = std::any_of(solid.leaves.begin(), solid.leaves.end(),
                                        std::mem_fn(&SplitFormula::Leaf::is_switch));
  return faces && faces->size() > 0 &&
                 (!faces->corners.empty() || faces->has_contacts || has_switches ||
                  solid.has_kinks())
             ? faces
             : nullptr;
}

} // namespace

std::shared_ptr<const Shape> make_zero_set(const std::string &formula, const Domain &domain,
                                           const Border border) {
  const auto field = std::make_shared<const FormulaField>(domain.dim, formula);
  if (border == Border::close)
    return make_zero_set(closed_by(domain.bounds, domain.dim, formula), domain, Border::open);
  SplitFormula solid = split_level_set(domain.dim, formula);
  const bool is_pieced =
      !solid.is_unsplit &&
      (solid.has_kinks() || (solid.leaves.size() > 1 && may_have_edges(solid, domain)));
  std::shared_ptr<const PanelList> faces = is_pieced ? faces_of(solid, domain) : nullptr;
  Findings findings;
  if (!faces) {
    SearchResult result = search_intervals(SearchableFormula(*field), domain);
    if (result.findings.seeds.empty())
      refuse(*field, domain, result.undecided);
    findings = std::move(result.findings);
    faces = result.has_singular_points && !is_pieced ? faces_of(solid, domain) : nullptr;
  }
  return std::make_shared<FormulaShape>(field, std::move(solid), domain,
                                        faces ? Findings{faces->seeds, {}} : std::move(findings),
                                        faces);
}

} // namespace ibim::internal
