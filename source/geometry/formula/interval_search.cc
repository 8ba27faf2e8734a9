#include "geometry/formula/interval_search.h"

#include "base/batch.h"
#include "base/machine.h"
#include "base/text.h"

namespace ibim::internal {
namespace {

/// Along an edge the cells never become simple, and their number doubles with each level. This
/// many in one level take about 0.05 s.
constexpr std::size_t max_cells = 50'000;

/// Cells are halved down to so many roundings of their coordinates, or near the origin to this
/// share of the domain.
constexpr double least_search_cell_in_roundings = 1e3;
constexpr double least_search_cell_share = 1e-15;

/// An edge fills a level with cells long before they are this share of the domain. If they become
/// too many only then, they are around a point at which rounding blurs the formula.
constexpr double point_like_cell_share = 1e-6;

/// Enough to outweigh a task's overhead.
constexpr std::size_t search_cells_per_task = 512;

using Verdict = Searchable::Verdict;

class Search {
public:
  Search(const Searchable &shape, const Domain &domain) : shape(shape), domain(domain) {
    std::vector<Box> cells{domain.bounds};
    while (!cells.empty()) {
      const double size = cells[0].longest_side();
      cells = open_cells(cells, size);
      std::vector<Box> parts;
      for (const Box &cell : cells)
        split_cell(cell, size, parts);
      cells.swap(parts);
    }
  }

  std::vector<Seed> seeds;
  std::optional<Box> undecided;
  bool has_singular_points = false;

private:
  /// Takes the seeds of one level, and returns those of its cells that need a closer look.
  std::vector<Box> open_cells(const std::vector<Box> &cells, const double size) {
    std::vector<Verdict> verdicts(cells.size());
    parallel_for(cells.size(), search_cells_per_task,
                 [&](const std::size_t begin, const std::size_t end) {
                   for (std::size_t i = begin; i < end; ++i)
                     verdicts[i] = shape.examine(cells[i]);
                 });
    std::vector<Box> simple;
    std::vector<Box> open;
    for (std::size_t i = 0; i < cells.size(); ++i)
      if (verdicts[i] != Verdict::empty)
        (verdicts[i] == Verdict::simple ? simple : open).push_back(cells[i]);
    for (const Box &cell : cells_without_seed(simple, size))
      open.push_back(cell);

    const auto are_too_many = [&] { return open.size() << domain.dim > max_cells; };
    const auto must_stop = [&] {
      return are_too_many() ||
             (!open.empty() &&
              size < least_search_cell_in_roundings * epsilon * open[0].magnitude()) ||
             size < least_search_cell_share * domain.bounds.longest_side();
    };
    if (!must_stop())
      return open;
    // On a curve all singularities are points, though a cusp takes many cells.
    const bool are_at_points = domain.dim == 2 || !are_too_many() ||
                               size < point_like_cell_share * domain.bounds.longest_side();
    has_singular_points = has_singular_points || (!open.empty() && are_at_points);
    // Cells that the shape passes through, or next to, are left to the quadrature.
    open = cells_without_seed(open, size);
    if (!seeds.empty())
      open.erase(std::remove_if(open.begin(), open.end(),
                                [&](const Box &cell) { return shape.is_crossed(cell); }),
                 open.end());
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
    std::vector<ClosestPoint> projections(cells.size());
    parallel_for(cells.size(), batch_size, [&](const std::size_t begin, const std::size_t end) {
      shape.find_seeds(&centers[begin], &projections[begin], end - begin, size);
    });
    std::vector<Box> rest;
    for (std::size_t i = 0; i < cells.size(); ++i)
      if (projections[i].found() && max_norm(projections[i].point - centers[i]) < size &&
          domain.contains(projections[i].point))
        seeds.push_back({projections[i], size});
      else
        rest.push_back(cells[i]);
    return rest;
  }

  const Searchable &shape;
  const Domain &domain;
};

} // namespace

void split_cell(const Box &cell, const double size, std::vector<Box> &parts) {
  const std::size_t first = parts.size();
  parts.push_back(cell);
  for (unsigned int axis = 0; axis < 3; ++axis)
    if (cell.extent()[axis] > M_SQRT1_2 * size)
      for (std::size_t i = first, end = parts.size(); i < end; ++i) {
        parts.push_back(parts[i]);
        parts.back().lower[axis] = parts[i].upper[axis] = cell.center()[axis];
      }
}

bool keeps_direction(const std::array<Interval, 3> &bounds) {
  double least = 0;
  for (const Interval &entry : bounds) {
    const double middle = (entry.low + entry.high) / 2;
    least += std::min(middle * entry.low, middle * entry.high);
  }
  return least > 0 && least < infinity;
}

SearchResult search_intervals(const Searchable &shape, const Domain &domain) {
  Search search(shape, domain);
  Findings findings{std::move(search.seeds), {}};
  if (search.undecided)
    findings.warnings.push_back(
        concat("The level set may have zeros that are left out, such as in the cell of size ",
               rounded(search.undecided->longest_side()), " at ",
               point_text(search.undecided->center(), domain.dim),
               ": it could not be shown to keep one sign there, nor to change sign smoothly."));
  return {std::move(findings), search.undecided, search.has_singular_points};
}

} // namespace ibim::internal
