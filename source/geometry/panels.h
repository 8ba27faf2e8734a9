#pragma once

#include "geometry/closest_point.h"

#include <functional>
#include <memory>
#include <optional>
#include <vector>

namespace ibim::internal {

/// A point of the unit square. A curve's panels read only t.
struct PanelPoint {
  double s;
  double t;
};

/**
 * A smooth map from the unit square, or the unit interval, onto a piece of one face of a shape. Its
 * sides follow the face's edges, so Gauss points on it are a rule of high order up to those.
 * (doc/method.md, eq. 4)
 */
class Panel {
public:
  Panel() = default;
  Panel(const Panel &) = default;
  Panel &operator=(const Panel &) = delete;
  virtual ~Panel() = default;

  /// Maps `n <= batch_size` points, and gives the measure that a unit of the square has at each.
  virtual void map(const PanelPoint *at, std::size_t n, ClosestPoint *points,
                   double *jacobians) const = 0;

  /// Along s and along t: the digits that a polynomial fit of the map gains with each degree.
  std::array<double, 2> digits_per_degree{infinity, infinity};

  /// Whether the Jacobian is proportional to s, as on a triangle with a vertex at s = 0.
  bool is_triangle = false;

  unsigned int component = 0;
};

/// A panel that can tell which points are on it, as a PanelList needs.
class ListedPanel : public Panel {
public:
  /// The normal at `point`, if that is within about `tolerance` of the panel.
  virtual std::optional<Vec3> normal_at(const Vec3 &point, double tolerance) const = 0;
};

/// A place where a shape is not smooth: a corner of a curve, or a point on an edge of a surface.
struct Corner {
  Vec3 point;
  /// Between the two sides, measured inside. It is zero at the rim of an open shape, and at a tip.
  double angle;

  /// The angle on the side on which it is larger. The larger this is, the more singular are
  /// solutions.
  double wider_angle() const { return std::max(angle, 2 * M_PI - angle); }
};

/// Panels that cover a shape once. All members are safe to call from several threads.
class Panels {
public:
  Panels() = default;
  Panels(const Panels &) = delete;
  Panels &operator=(const Panels &) = delete;
  virtual ~Panels() = default;

  /// The number of items. Each is one panel, or a few.
  virtual std::size_t size() const = 0;
  virtual void for_each_panel(std::size_t item,
                              const std::function<void(const Panel &)> &visit) const = 0;

  struct Component {
    Box bounds;
    double measure = 0;
    bool is_open = false;
  };

  std::vector<Component> components;

  /// All those of a curve. On a surface, some on the sharpest edges at the least.
  std::vector<Corner> corners;

  double least_radius = infinity; ///< Of curvature.
  bool is_clipped = false;        ///< Whether some stop at a wall of the domain.

  /// About the measure that they lack or have too much, which no rule on them can reveal.
  double uncertainty = 0;
};

} // namespace ibim::internal
