#include <ibim/base/exceptions.h>

#include "base/bounds_tree.h"
#include "base/disjoint_sets.h"
#include "base/gauss.h"
#include "base/point_tree.h"
#include "geometry/molecule/molecule_shape.h"

namespace ibim::internal {
namespace {

/// Corners of panels are one if they are within this share of the least radius.
constexpr double shared_corner_gap = 1e-5;

/// A panel bulges beyond the points that outline it by less than this share of their box.
constexpr double patch_bulge = 0.1;

/// A patch whose normal is further than this from the start's is across a groove or a wall.
constexpr double least_patch_cosine = 0.2;

/// Some points of a panel, and its measure to a few digits.
struct PanelSketch {
  explicit PanelSketch(const Panel &panel) {
    constexpr unsigned int n = 4;
    const GaussRule &gauss = gauss_rule(n);
    std::array<PanelPoint, n * n + 4> at{{{0, 0}, {0, 1}, {1, 0}, {1, 1}}};
    for (unsigned int k = 0; k < n * n; ++k)
      at[4 + k] = {gauss.points[k / n], gauss.points[k % n]};
    std::array<ClosestPoint, at.size()> points;
    std::array<double, at.size()> jacobians;
    panel.map(at.data(), at.size(), points.data(), jacobians.data());
    for (unsigned int k = 0; k < at.size(); ++k) {
      bounds.include(points[k].point);
      if (k < 4)
        corners[k] = points[k].point;
      else
        measure += gauss.weights[(k - 4) / n] * gauss.weights[k % n] * jacobians[k];
    }
    inner = points[at.size() / 2];
  }

  std::array<Vec3, 4> corners;
  ClosestPoint inner;
  Box bounds;
  double measure = 0;
};

class RolledPanels : public Panels {
public:
  RolledPanels(const std::vector<AtomBall> &balls, const double probe)
      : surface(balls, probe), patch_bounds(surface.patches.size()) {
    corners = surface.corners;
    for (const AtomBall &ball : balls)
      least_radius = std::min(least_radius, ball.radius);

    std::vector<PanelSketch> sketches;
    for (std::size_t k = 0; k < size(); ++k) {
      for (const std::unique_ptr<Panel> &panel : surface.patches[k]->panels)
        patch_bounds[k].include(sketches.emplace_back(*panel).bounds);
      patch_bounds[k] = patch_bounds[k].widened(patch_bulge * patch_bounds[k].longest_side());
      seeds.push_back({sketches.back().inner, patch_bounds[k].longest_side()});
    }

    const std::vector<unsigned int> labels = components_of(sketches);
    std::size_t next = 0;
    for (const std::unique_ptr<SurfacePatch> &patch : surface.patches)
      for (const std::unique_ptr<Panel> &panel : patch->panels) {
        panel->component = labels[next];
        components.resize(std::max<std::size_t>(components.size(), panel->component + 1));
        components[panel->component].bounds.include(sketches[next].bounds);
        components[panel->component].measure += sketches[next++].measure;
      }
  }

  std::size_t size() const override { return surface.patches.size(); }

  void for_each_panel(const std::size_t item,
                      const std::function<void(const Panel &)> &visit) const override {
    for (const std::unique_ptr<Panel> &panel : surface.patches[item]->panels)
      visit(*panel);
  }

  RolledSurface surface;
  std::vector<Box> patch_bounds;
  std::vector<Seed> seeds;

private:
  std::vector<unsigned int> components_of(const std::vector<PanelSketch> &sketches) const {
    std::vector<Vec3> points;
    for (const PanelSketch &sketch : sketches)
      points.insert(points.end(), sketch.corners.begin(), sketch.corners.end());
    const PointTree tree(points);
    DisjointSets sets(sketches.size());
    for (std::uint32_t i = 0; i < points.size(); ++i)
      for (const PointTree::Neighbor &other :
           tree.within(points[i], shared_corner_gap * least_radius))
        sets.unite(i / 4, other.number / 4);
    return sets.labels();
  }
};

class RolledShape : public Shape {
public:
  RolledShape(const std::vector<AtomBall> &given, const double probe)
      : Shape({2, domain_of(given)}), balls(given), probe(probe),
        cover(std::make_shared<RolledPanels>(balls, probe)), patch_tree(cover->patch_bounds),
        ball_tree(balls.size(), [&](const std::size_t i) {
          return Box{given[i].center, given[i].center}.widened(given[i].radius + probe);
        }) {
    has_only_panels = true;
    findings.seeds = cover->seeds;
  }

  /// On an edge none is found.
  void closest_points(const Vec3 *targets, ClosestPoint *projections, const std::size_t n,
                      const double scale, double /*precision*/) const override {
    constexpr double margin = 1e-3;
    for (std::size_t i = 0; i < n; ++i) {
      const ClosestPoint start = projections[i];
      double least_square = std::pow(norm(targets[i] - start.point) + margin * scale, 2);
      projections[i].curvature = not_a_number;
      patch_tree.for_each_near(
          targets[i], least_square, [&](const std::uint32_t k, double /*square*/) {
            const std::optional<ClosestPoint> found =
                cover->surface.patches[k]->closest_point(targets[i]);
            if (found && dot(found->normal, start.normal) > least_patch_cosine &&
                norm_square(found->point - targets[i]) < least_square) {
              least_square = norm_square(found->point - targets[i]);
              projections[i] = *found;
            }
          });
    }
  }

  std::optional<bool> is_inside(const Vec3 &point) const override {
    // How deep it is in an atom, at the most.
    double depth = -infinity;
    ball_tree.for_each_near(point, 0, [&](const std::uint32_t i, double /*square*/) {
      depth = std::max(depth, balls[i].radius - norm(point - balls[i].center));
    });
    if (depth > 0 || depth <= -probe)
      return depth > 0;
    bool is_in_solvent = false;
    patch_tree.for_each_near(
        point, 4 * probe * probe, [&](const std::uint32_t k, double /*square*/) {
          is_in_solvent = is_in_solvent || cover->surface.patches[k]->is_in_solvent(point);
        });
    return !is_in_solvent;
  }

  std::shared_ptr<const Panels> make_panels(const Region &kept) const override {
    if (!kept.is_everything())
      throw InvalidInput("This surface of a molecule cannot be cut by a condition. Put the "
                         "condition in the integrand, or take the Gaussian surface.");
    return cover;
  }

private:
  std::vector<AtomBall> balls;
  double probe;
  std::shared_ptr<const RolledPanels> cover;
  BoundsTree patch_tree;
  BoundsTree ball_tree; ///< With the probe's radius added.
};

} // namespace

std::shared_ptr<const Shape> rolled_shape(const std::vector<AtomBall> &balls, const double probe) {
  return std::make_shared<RolledShape>(balls, probe);
}

} // namespace ibim::internal
