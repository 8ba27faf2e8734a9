#include "geometry/interval_search.h"

#include <ibim/base/exceptions.h>

#include "base/machine.h"
#include "base/text.h"
#include "geometry/zero_set.h"

#include <optional>

namespace ibim::internal {
namespace {

/// Along an edge the cells never become simple, and their number doubles with each level. This
/// many in one level take about 0.05 s.
constexpr std::size_t max_cells = 50'000;

enum class Verdict : char { empty, simple, unclear };

Verdict examine(const FormulaField &field, const Box &cell) {
  const Interval value = field.enclose_value(cell);
  if (!value.contains(0))
    return Verdict::empty;

  const std::array<Interval, 3> gradient = field.enclose_gradient(cell);
  double largest_change = 0;
  double least_rise = 0; // Along the middle of the gradient's bounds.
  for (unsigned int axis = 0; axis < field.dim; ++axis) {
    const Interval &slope = gradient[axis];
    largest_change += slope.magnitude() * cell.extent()[axis] / 2;
    const double middle = (slope.low + slope.high) / 2;
    least_rise += std::min(middle * slope.low, middle * slope.high);
  }
  if (value.continuous) {
    // By the mean value theorem, which is the sharper bound on small cells.
    const Interval center = field.enclose_value({cell.center(), cell.center()});
    if (center.low > largest_change || center.high < -largest_change)
      return Verdict::empty;
  }
  return least_rise > 0 && least_rise < infinity ? Verdict::simple : Verdict::unclear;
}

bool changes_sign(const FormulaField &field, const Foot &foot, const double size) {
  const Vec3 step = (1e-3 * size) * foot.normal;
  const Vec3 ahead = foot.point + step;
  const Vec3 behind = foot.point - step;
  return field.enclose_value({ahead, ahead}).low > 0 &&
         field.enclose_value({behind, behind}).high < 0;
}

/// Halves `cell` along the axes on which it is about as long as `size`, and so keeps cells square.
void split(const Box &cell, const double size, std::vector<Box> &parts) {
  const std::size_t first = parts.size();
  parts.push_back(cell);
  for (unsigned int axis = 0; axis < 3; ++axis)
    if (cell.extent()[axis] > 0.7 * size)
      for (std::size_t i = first, end = parts.size(); i < end; ++i) {
        parts.push_back(parts[i]);
        parts.back().lower[axis] = parts[i].upper[axis] = cell.center()[axis];
      }
}

class Search {
public:
  Search(const FormulaField &field, const Domain &domain) : field(field), domain(domain) {
    std::vector<Box> cells{domain.bounds};
    while (!cells.empty()) {
      const double size = cells[0].longest_side();
      cells = open_cells(cells, size);
      std::vector<Box> parts;
      for (const Box &cell : cells)
        split(cell, size, parts);
      cells.swap(parts);
    }
  }

  std::vector<Seed> seeds;
  std::optional<Box> undecided;

private:
  /// Takes the seeds of one level, and returns those of its cells that need a closer look.
  std::vector<Box> open_cells(const std::vector<Box> &cells, const double size) {
    std::vector<Verdict> verdicts(cells.size());
    parallel_for(cells.size(), 512, [&](const std::size_t begin, const std::size_t end) {
      for (std::size_t i = begin; i < end; ++i)
        verdicts[i] = examine(field, cells[i]);
    });
    std::vector<Box> simple;
    std::vector<Box> open;
    for (std::size_t i = 0; i < cells.size(); ++i)
      if (verdicts[i] != Verdict::empty)
        (verdicts[i] == Verdict::simple ? simple : open).push_back(cells[i]);
    for (const Box &cell : cells_without_seed(simple, size))
      open.push_back(cell);

    const auto must_stop = [&] {
      return open.size() << field.dim > max_cells ||
             (!open.empty() && size < 1e3 * epsilon * open[0].magnitude()) ||
             size < 1e-15 * domain.bounds.longest_side();
    };
    if (!must_stop())
      return open;
    // Cells that the shape passes through, or next to, are left to the quadrature.
    open = cells_without_crossing(cells_without_seed(open, size));
    if (!must_stop())
      return open;
    if (!open.empty() && !undecided)
      undecided = open[0];
    return {};
  }

  std::vector<Box> cells_without_seed(const std::vector<Box> &cells, const double size) {
    std::vector<Vec3> centers(cells.size());
    std::transform(cells.begin(), cells.end(), centers.begin(),
                   [](const Box &cell) { return cell.center(); });
    const std::vector<Foot> feet = nearby_zeros(field, centers, size);
    std::vector<Box> rest;
    for (std::size_t i = 0; i < cells.size(); ++i)
      if (feet[i].found() && max_norm(feet[i].point - centers[i]) < size &&
          domain.contains(feet[i].point) && changes_sign(field, feet[i], size))
        seeds.push_back({feet[i], size});
      else
        rest.push_back(cells[i]);
    return rest;
  }

  /// At an edge or a tip no closest point is found, but both signs are near, and other seeds too.
  std::vector<Box> cells_without_crossing(std::vector<Box> cells) const {
    const auto is_crossed = [&](const Box &cell) {
      const Interval around = field.enclose_value(cell);
      bool negative = false;
      bool positive = false;
      for (unsigned int k = 0; k < (field.dim == 2 ? 25 : 125) && !(negative && positive); ++k) {
        Vec3 point = cell.center();
        for (unsigned int axis = 0, digits = k; axis < field.dim; ++axis, digits /= 5)
          point[axis] += (digits % 5 - 2.) * cell.extent()[axis];
        const Interval value = field.enclose_value({point, point});
        negative = negative || (!value.empty() && value.high < 0);
        positive = positive || (!value.empty() && value.low > 0);
      }
      return negative && positive && around.magnitude() < infinity;
    };
    if (!seeds.empty())
      cells.erase(std::remove_if(cells.begin(), cells.end(), is_crossed), cells.end());
    return cells;
  }

  const FormulaField &field;
  const Domain &domain;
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

Findings search_intervals(const FormulaField &field, const Domain &domain) {
  Search search(field, domain);
  if (search.seeds.empty())
    refuse(field, domain, search.undecided);
  Findings findings{std::move(search.seeds), {}};
  if (search.undecided)
    findings.warnings.push_back(
        concat("The level set may have zeros that are left out, such as in the cell of size ",
               rounded(search.undecided->longest_side()), " at ",
               point_text(search.undecided->center(), field.dim),
               ": it could not be shown to keep one sign there, nor to change sign smoothly."));
  return findings;
}

} // namespace ibim::internal
