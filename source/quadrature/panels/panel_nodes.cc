#include "quadrature/panels/panel_nodes.h"

#include "base/append.h"
#include "base/batch.h"
#include "base/gauss.h"
#include "base/machine.h"
#include "base/text.h"
#include "quadrature/panels/merge_nodes.h"
#include "quadrature/tuning.h"

#include <atomic>

namespace ibim::internal {
namespace {

using tuning::panels::narrow_width_in_cells;

/// Nodes are made in rounds of so many tasks. Those of one round are held twice, while they are
/// joined to the others.
constexpr std::size_t n_rounds = 16;
constexpr std::size_t tasks_per_round = 128;

/// The factor allows for the nodes that are held twice, for values at the nodes, and for the grid
/// before this one.
constexpr double bytes_per_panel_node =
    1.6 * (sizeof(ClosestPoint) + sizeof(double) + sizeof(unsigned int));

/// The logarithm of Bessel's J_order(x), by Debye's formula without its algebraic factor. It bounds
/// the error of order / 2 Gauss points on a wave that turns by 2 x across them.
double log_bessel(const double order, const double x) {
  const double root = std::sqrt(std::max(order * order - x * x, 0.));
  return root == 0 ? 0
                   : root - order * std::log((order + root) / x) - std::log(2 * M_PI * order) / 2;
}

/// The Gauss points that a length needs.
class PointCounts {
public:
  explicit PointCounts(const PanelSettings &settings) : settings(settings) {
    for (unsigned int n = 1; n <= tuning::panels::most_points_per_side; ++n) {
      double cells = 0;
      for (double step = n; step > tuning::panels::length_precision * cells; step /= 2)
        cells += suffice(n, cells + step) ? step : 0;
      longest.push_back(cells * settings.spacing);
    }
  }

  double longest_part() const { return longest.back(); }

  /// @param digits_per_degree As in a Panel.
  unsigned int operator()(const double length, const double digits_per_degree) const {
    const double for_waves =
        std::lower_bound(longest.begin(), longest.end(), length) - longest.begin() + 1.;
    const double for_map = (settings.digits + 1) / (2 * digits_per_degree);
    const double both = for_map < 1 ? for_waves : std::hypot(for_waves, for_map);
    return std::min<unsigned int>(std::lround(both) + settings.extra_points, GaussRule::max_size);
  }

private:
  bool suffice(const unsigned int n, const double cells) const {
    const double log_accuracy = -M_LN10 * settings.digits;
    // A short part has that much less weight in any sum.
    const double log_weight = std::log(std::min(cells, 1.));
    for (const double share : tuning::panels::checked_shares)
      if (log_accuracy * (4 * share * share - 1) / 3 +
              log_bessel(2. * n, share * tuning::panels::bandwidth_in_cells * cells / 2) +
              log_weight >
          log_accuracy)
        return false;
    return true;
  }

  const PanelSettings &settings;
  std::vector<double> longest; ///< For each number of points from one.
};

/// A rectangle of a panel's square.
struct PanelPart {
  PanelPoint at(const double s, const double t) const {
    return {first.s + s * sides.s, first.t + t * sides.t};
  }

  std::array<PanelPart, 2> halves(const bool along_s) const {
    const PanelPoint half{along_s ? sides.s / 2 : sides.s, along_s ? sides.t : sides.t / 2};
    return {{{first, half}, {at(along_s ? 0.5 : 0, along_s ? 0 : 0.5), half}}};
  }

  PanelPoint first{0, 0};
  PanelPoint sides{1, 1};
};

/// The size of a part in space, from three rows of three points.
struct PartSize {
  PartSize(const Panel &panel, const PanelPart &part, const bool is_curve) {
    std::array<PanelPoint, 9> at;
    for (std::size_t k = 0; k < at.size(); ++k)
      at[k] = part.at(k < 3 ? 0 : k < 6 ? 0.5 : 1, 0.5 * static_cast<double>(k % 3));
    std::array<ClosestPoint, 9> points;
    std::array<double, 9> jacobians;
    const std::size_t n_rows = is_curve ? 1 : 3;
    panel.map(at.data(), 3 * n_rows, points.data(), jacobians.data());
    // If one half is the longer, the points are sparse there.
    const auto length = [&](const std::size_t first, const std::size_t stride) {
      const Vec3 &middle = points[first + stride].point;
      return 2 * std::sqrt(std::max(norm_square(points[first].point - middle),
                                    norm_square(points[first + 2 * stride].point - middle)));
    };
    for (std::size_t k = 0; k < 3; ++k) {
      along_s = is_curve ? 0 : std::max(along_s, length(k, 3));
      along_t[k] = length(is_curve ? 0 : 3 * k, 1);
    }
    for (std::size_t k = 0; k < 3 * n_rows; ++k)
      bounds.include(points[k].point);
    bounds = bounds.widened(tuning::panels::bulge_share * bounds.longest_side());
  }

  /// The length of the row at `s`, from a parabola through the three that were measured.
  double row(const double s) const {
    return (2 * s - 1) * (along_t[2] * s - along_t[0] * (1 - s)) + 4 * along_t[1] * s * (1 - s);
  }

  double longest_row() const { return max_norm(along_t); }

  double along_s = 0;
  std::array<double, 3> along_t{};
  Box bounds; ///< With room for it to bulge.
};

/// Collects the Gauss points of some panels, or only counts them.
class GaussPoints {
public:
  GaussPoints(const PanelSettings &settings, const PointCounts &counts, const Partition &partition,
              const bool only_counts)
      : settings(settings), counts(counts), partition(partition), only_counts(only_counts) {}

  void add(const Panel &panel, const PanelPart &part = {}) {
    const PartSize size(panel, part, settings.dim == 1);
    if (!partition.may_own_some_of(size.bounds) ||
        (settings.touches && !settings.touches(size.bounds)))
      return;
    if (std::max(size.along_s, size.longest_row()) > counts.longest_part()) {
      for (const PanelPart &half : part.halves(size.along_s > size.longest_row()))
        add(panel, half);
      return;
    }
    const double narrow_width = narrow_width_in_cells * settings.merged_cells * settings.spacing;
    const bool is_narrow =
        std::min(settings.dim == 1 ? infinity : size.along_s, size.longest_row()) < narrow_width;
    const auto count = [&](const double length, const double digits_per_degree,
                           const double share) {
      return length < narrow_width ? 1 : counts(length, digits_per_degree - std::log10(share));
    };
    const unsigned int n_rows =
        settings.dim == 1 ? 1 : count(size.along_s, panel.digits_per_degree[0], part.sides.s);
    const GaussRule &rows = gauss_rule(n_rows, panel.is_triangle && part.first.s == 0);
    for (unsigned int k = 0; k < n_rows; ++k) {
      const GaussRule &row =
          gauss_rule(count(size.row(rows.points[k]), panel.digits_per_degree[1], part.sides.t));
      n_points += row.points.size();
      if (!only_counts)
        add_row(panel, part, rows.points[k], rows.weights[k], row, is_narrow ? narrow : nodes);
    }
  }

  WeightedNodes nodes;
  WeightedNodes narrow;
  std::size_t n_points = 0; ///< With some that are other ranks'.

private:
  void add_row(const Panel &panel, const PanelPart &part, const double s, const double row_weight,
               const GaussRule &row, WeightedNodes &to) const {
    std::array<PanelPoint, GaussRule::max_size> at;
    std::array<ClosestPoint, GaussRule::max_size> points;
    std::array<double, GaussRule::max_size> jacobians;
    const std::size_t n = row.points.size();
    for (std::size_t i = 0; i < n; ++i)
      at[i] = part.at(s, row.points[i]);
    panel.map(at.data(), n, points.data(), jacobians.data());
    for (std::size_t i = 0; i < n; ++i)
      if (jacobians[i] > 0 && partition.owns(points[i].point))
        to.add(points[i], row_weight * row.weights[i] * part.sides.s * part.sides.t * jacobians[i],
               panel.component);
  }

  const PanelSettings &settings;
  const PointCounts &counts;
  const Partition &partition;
  bool only_counts;
};

void append_nodes(WeightedNodes &to, const WeightedNodes &from) {
  append(to.points, from.points);
  append(to.weights, from.weights);
  append(to.components, from.components);
}

} // namespace

WeightedNodes panel_nodes(const Panels &panels, const PanelSettings &settings,
                          const Partition &partition) {
  const PointCounts counts(settings);
  const auto points_of = [&](const std::size_t begin, const std::size_t end,
                             const bool only_counts) {
    GaussPoints found(settings, counts, partition, only_counts);
    for (std::size_t item = begin; item < end; ++item)
      panels.for_each_panel(item, [&](const Panel &panel) {
        if (settings.takes_component[panel.component])
          found.add(panel);
      });
    return found;
  };
  const std::size_t chunk = panels.size() / (n_rounds * tasks_per_round) + 1;
  std::atomic<std::size_t> n_nodes = 0;
  parallel_for(panels.size(), chunk, [&](const std::size_t begin, const std::size_t end) {
    n_nodes += points_of(begin, end, true).n_points;
  });
  require_memory(concat("A grid of ", rounded(n_nodes), " nodes"),
                 settings.used_bytes + bytes_per_panel_node * n_nodes, settings.max_bytes);

  WeightedNodes all;
  reserve_large(all.points, n_nodes);
  all.weights.reserve(n_nodes);
  all.components.reserve(n_nodes);
  std::vector<WeightedNodes> narrow(n_rounds * tasks_per_round);
  for (std::size_t first = 0; first < panels.size(); first += tasks_per_round * chunk) {
    std::vector<WeightedNodes> parts(tasks_per_round);
    parallel_for(std::min(tasks_per_round * chunk, panels.size() - first), chunk,
                 [&](const std::size_t begin, const std::size_t end) {
                   GaussPoints found = points_of(first + begin, first + end, false);
                   parts[begin / chunk] = std::move(found.nodes);
                   narrow[(first + begin) / chunk] = std::move(found.narrow);
                 });
    for (const WeightedNodes &part : parts)
      append_nodes(all, part);
  }
  append_nodes(all, merge_nodes(narrow, settings.merged_cells * settings.spacing));
  return all;
}

} // namespace ibim::internal
