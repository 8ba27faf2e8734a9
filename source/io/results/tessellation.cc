#include "io/results/tessellation.h"

#include "base/batch.h"
#include "base/grid_index.h"

namespace ibim::internal {
namespace {

/// A cell's side is half the rule's spacing, or a whole one if that is under the first share of its
/// component's size: three pixels. On a curve it is at most that share, and on a surface at most
/// the second share of the largest component.
constexpr double fine_side_share = 1. / 200;
constexpr double coarse_side_share = 1. / 20;

/// A chord strays from its panel by at most this share of the component's size. That is a sixth of
/// a pixel, so cracks between panels that are divided differently do not show.
constexpr double sagitta_share = 1. / 4000;

/// Points are one vertex if they are within this share of the size, and the cosine between their
/// normals is above this. Then a fine mesh has as many vertices as it came with.
constexpr double same_point_share = 1e-9;
constexpr double least_smooth_cosine = 0.995;

/// A line of a panel is measured at so many points.
constexpr std::size_t n_line_samples = 5;

class Tessellator {
public:
  explicit Tessellator(const Rule &rule)
      : rule(rule), is_curve(rule.shape->dim == 1),
        coarse_side(coarse_side_share * rule.largest_length()) {}

  /// In rows along t. Each has as many points as its own length needs.
  void add(const Panel &panel) {
    const ComponentScale &scale = rule.scales[panel.component];
    const double fine_side = fine_side_share * scale.length;
    longest_side = std::min(std::clamp(fine_side, scale.spacing / 2, scale.spacing),
                            is_curve ? fine_side : coarse_side);
    sagitta = sagitta_share * scale.length;
    if (is_curve) {
      node_distance = std::min(scale.spacing, measure(panel, {0, 0}, {0, 1}).length / 2);
      const std::vector<ClosestPoint> row = row_at(panel, 0);
      for (std::size_t k = 0; k + 1 < row.size(); ++k)
        add_cell({&row[k], &row[k + 1], &row[k + 1]}, panel.component);
      return;
    }

    std::size_t n_strips = 1;
    double length = measure(panel, {1, 0}, {1, 1}).length;
    for (const double t : {0., 0.5, 1.}) {
      const Line line = measure(panel, {0, t}, {1, t});
      n_strips = std::max(n_strips, line.n_parts);
      length = std::max(length, line.length);
    }
    node_distance = std::min(scale.spacing, length / 2);
    std::vector<ClosestPoint> row = row_at(panel, 0);
    for (std::size_t k = 1; k <= n_strips; ++k) {
      std::vector<ClosestPoint> next = row_at(panel, static_cast<double>(k) / n_strips);
      add_strip(row, next, panel.component);
      row = std::move(next);
    }
  }

  Tessellation result;

private:
  struct Line {
    double length;
    std::size_t n_parts; ///< That it needs, in equal steps of its parameter.
  };

  static std::vector<ClosestPoint> points_between(const Panel &panel, const PanelPoint &from,
                                                  const PanelPoint &to, const std::size_t n_parts) {
    std::vector<ClosestPoint> points(n_parts + 1);
    std::array<PanelPoint, batch_size> at;
    std::array<double, batch_size> jacobians;
    for (std::size_t first = 0; first < points.size(); first += batch_size) {
      const std::size_t n = std::min(batch_size, points.size() - first);
      for (std::size_t k = 0; k < n; ++k) {
        const double share = static_cast<double>(first + k) / n_parts;
        at[k] = {from.s + share * (to.s - from.s), from.t + share * (to.t - from.t)};
      }
      panel.map(at.data(), n, &points[first], jacobians.data());
    }
    return points;
  }

  Line measure(const Panel &panel, const PanelPoint &from, const PanelPoint &to) const {
    constexpr std::size_t n = n_line_samples - 1;
    const std::vector<ClosestPoint> points = points_between(panel, from, to, n);
    double step = 0;
    double bend = 0;
    for (std::size_t k = 0; k < n; ++k) {
      const Vec3 chord = points[k + 1].point - points[k].point;
      step = std::max(step, norm(chord));
      bend = k > 0 ? std::max(bend, norm(chord - (points[k].point - points[k - 1].point))) : 0;
    }
    // A parabola's sagitta is an eighth of its second difference.
    const double n_parts = n * std::max(step / longest_side, std::sqrt(bend / (8 * sagitta)));
    return {n * step, static_cast<std::size_t>(std::max(std::ceil(n_parts), 1.))};
  }

  std::vector<ClosestPoint> row_at(const Panel &panel, const double s) const {
    return points_between(panel, {s, 0}, {s, 1}, measure(panel, {s, 0}, {s, 1}).n_parts);
  }

  /// Goes along both rows, always on that which is behind.
  void add_strip(const std::vector<ClosestPoint> &a, const std::vector<ClosestPoint> &b,
                 const unsigned int component) {
    for (std::size_t i = 1, j = 1; i < a.size() || j < b.size();) {
      const bool takes_a = i < a.size() && i * (b.size() - 1) <= j * (a.size() - 1);
      std::array corners{&a[i - 1], &b[j - 1], takes_a ? &a[i] : &b[j]};
      ++(takes_a ? i : j);
      const Facet facet{{{corners[0]->point, corners[1]->point, corners[2]->point}}};
      if (dot(facet.area(), corners[0]->normal + corners[1]->normal + corners[2]->normal) < 0)
        std::swap(corners[1], corners[2]);

      add_cell(corners, component);
    }
  }

  void add_cell(const std::array<const ClosestPoint *, 3> &corners, const unsigned int component) {
    const Vec3 center = (1. / 3) * (corners[0]->point + corners[1]->point + corners[2]->point);
    if (!is_finite(center) || !rule.partition.owns(center))
      return;
    Triangle cell;
    for (unsigned int k = 0; k < 3; ++k)
      cell[k] = vertex_at(*corners[k], component);
    // A side of a panel may be a single point.
    if (cell[0] != cell[1] && (is_curve || (cell[1] != cell[2] && cell[2] != cell[0])))
      result.cells.push_back(cell);
  }

  std::uint32_t vertex_at(const ClosestPoint &point, const unsigned int component) {
    const Vec3 place =
        (1 / (same_point_share * rule.bounds.longest_side())) * (point.point - rule.bounds.lower);
    const auto [latest, is_new] = latest_vertices.try_emplace(
        {std::llround(place[0]), std::llround(place[1]), std::llround(place[2])}, 0);
    const std::uint32_t added = result.points.size();
    for (std::uint32_t k = latest->second; !is_new; k = earlier_vertices[k]) {
      if (result.components[k] == component &&
          dot(result.points[k].normal, point.normal) > least_smooth_cosine)
        return k;
      if (earlier_vertices[k] == k)
        break;
    }
    earlier_vertices.push_back(is_new ? added : latest->second);
    result.points.push_back(point);
    result.components.push_back(component);
    result.node_distances.push_back(node_distance);
    return latest->second = added;
  }

  const Rule &rule;
  bool is_curve;
  double coarse_side;

  // Of the present panel.
  double longest_side = 0;
  double sagitta = 0;
  double node_distance = 0;

  /// The vertices at each place, as a list that ends at one which leads to itself.
  GridIndexMap<std::uint32_t> latest_vertices;
  std::vector<std::uint32_t> earlier_vertices;
};

} // namespace

Tessellation tessellate(const Rule &rule) {
  Tessellator tessellator(rule);
  for (std::size_t item = 0; item < rule.panels->size(); ++item)
    rule.panels->for_each_panel(item, [&](const Panel &panel) { tessellator.add(panel); });
  return std::move(tessellator.result);
}

} // namespace ibim::internal
