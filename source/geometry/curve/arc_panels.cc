#include "geometry/curve/arc_panels.h"

#include "base/batch.h"
#include "geometry/faces/series.h"

namespace ibim::internal {
namespace {

/// The speed on a panel is fitted at so many points. The panel is halved unless two fewer terms
/// give it to this many digits, or to the rounding of the whole length.
constexpr std::size_t n_speed_points = 24;
constexpr double speed_digits = 14;
constexpr std::size_t max_arc_panels = 20'000;

class ArcPanel : public Panel {
public:
  ArcPanel(const ArcMap &arc, const double first, const double last)
      : arc(arc), first(first), last(last) {}

  void map(const PanelPoint *at, const std::size_t n, ClosestPoint *points,
           double *jacobians) const override {
    Column parameters{};
    for (std::size_t i = 0; i < n; ++i)
      parameters[i] = first + at[i].t * (last - first);
    arc(parameters.data(), n, points, jacobians);
    for (std::size_t i = 0; i < n; ++i)
      jacobians[i] *= last - first;
  }

private:
  const ArcMap &arc;
  double first;
  double last;
};

class ArcPanels : public Panels {
public:
  ArcPanels(ArcMap map, const double first, const double last)
      : arc(std::move(map)), range(last - first) {
    components.emplace_back().is_open = true;
    add(first, last);
    for (const double end : {first, last}) {
      ClosestPoint point;
      double speed = 0;
      arc(&end, 1, &point, &speed);
      corners.push_back({point.point, 0});
      components[0].bounds.include(point.point);
    }
  }

  std::size_t size() const override { return list.size(); }
  void for_each_panel(const std::size_t item,
                      const std::function<void(const Panel &)> &visit) const override {
    visit(list[item]);
  }

private:
  void add(const double first, const double last) {
    std::vector<PanelPoint> at;
    for (const double x : chebyshev_points(n_speed_points))
      at.push_back({0, (x + 1) / 2});
    ArcPanel panel(arc, first, last);
    std::vector<ClosestPoint> points(at.size());
    std::vector<double> speeds(at.size());
    panel.map(at.data(), at.size(), points.data(), speeds.data());

    // The speed along each axis, so that the direction counts too.
    const double noise =
        max_norm(speeds) * std::max(std::pow(10, -speed_digits), epsilon * range / (last - first));
    std::size_t n_terms = Series::through(speeds, noise).size();
    for (unsigned int axis = 0; axis < 2; ++axis) {
      std::vector<double> along(at.size());
      for (std::size_t i = 0; i < at.size(); ++i)
        along[i] = speeds[i] * points[i].normal[axis];
      n_terms = std::max(n_terms, Series::through(along, noise).size());
    }
    if (n_terms + 2 > n_speed_points && last - first > epsilon * range &&
        list.size() <= max_arc_panels) {
      add(first, (first + last) / 2);
      add((first + last) / 2, last);
      return;
    }
    panel.digits_per_degree[1] = speed_digits / static_cast<double>(n_terms);
    list.push_back(panel);
    for (std::size_t i = 0; i < at.size(); ++i) {
      components[0].bounds.include(points[i].point);
      components[0].measure +=
          speeds[i] * M_PI / n_speed_points * std::sqrt(at[i].t * (1 - at[i].t));
      least_radius = std::min(least_radius, 1 / std::abs(points[i].curvature));
    }
  }

  ArcMap arc;
  double range;
  std::vector<ArcPanel> list;
};

} // namespace

std::shared_ptr<const Panels> arc_panels(ArcMap map, const double first, const double last) {
  const auto panels = std::make_shared<ArcPanels>(std::move(map), first, last);
  return panels->size() <= max_arc_panels && std::isfinite(panels->components[0].measure) ? panels
                                                                                          : nullptr;
}

} // namespace ibim::internal
