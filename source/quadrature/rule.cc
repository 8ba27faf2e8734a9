#include "quadrature/rule.h"

#include <ibim/base/exceptions.h>

#include "base/text.h"

namespace ibim::internal {

std::optional<Corner> Rule::sharpest_corner() const {
  if (panels == nullptr || panels->corners.empty())
    return {};
  return *std::max_element(
      panels->corners.begin(), panels->corners.end(),
      [](const Corner &a, const Corner &b) { return a.wider_angle() < b.wider_angle(); });
}

double Rule::finest_spacing() const {
  double finest = infinity;
  for (const NodeGrid &grid : grids)
    finest = std::min(finest, grid.spacing);
  return finest;
}

double Rule::coarsest_spacing() const {
  double coarsest = 0;
  for (const NodeGrid &grid : grids)
    coarsest = std::max(coarsest, grid.spacing);
  return coarsest;
}

double Rule::largest_length() const {
  double largest = 0;
  for (const ComponentScale &scale : scales)
    largest = std::max(largest, scale.length);
  return largest;
}

Rule::Values Rule::values(const NodeFunction &function, const std::string &name) const {
  if ((function.uses_normal && !shape->is_oriented) ||
      (function.uses_curvature && shape->has_only_closest_points))
    throw InvalidInput(concat(
        "The ", name,
        " uses the normal or a curvature, which this shape does not have here: "
        "it is a curve in 3D, or is taken by its closest points alone. Use x, y and z only."));
  std::vector<ClosestPoint> plain_nodes(shape->dim == 1 ? size() : 0);
  std::transform(nodes.begin(), nodes.begin() + plain_nodes.size(), plain_nodes.begin(),
                 [&](const ClosestPoint &projection) { return shape->plain(projection); });
  Values result{function.evaluate(shape->dim == 1 ? plain_nodes : nodes), true};
  for (std::size_t i = 0; i < size(); ++i)
    if (!std::isfinite(result.values[i])) {
      if (sharp_weights.empty() || sharp_weights[i] != 0)
        function.require_finite(result.values[i], nodes[i], name);
      result.values[i] = 0;
      result.is_continued = false;
    }
  return result;
}

bool Rule::is_proved_zero(const NodeFunction &function) const {
  // Each point of the shape is within a cell of some node.
  bool is_zero = true;
  for (const NodeGrid &grid : grids)
    for (std::size_t i = grid.begin; i < grid.end && is_zero; ++i)
      is_zero = function.vanishes_in(
          Box{nodes[i].point, nodes[i].point}.widened(grid.spacing, spacedim()));
  return comm().all(is_zero);
}

unsigned int Rule::n_cavities() const {
  // The flux of x is taken about each component's centroid, or a small one's would be lost.
  std::vector<double> measures(n_components());
  std::vector<Vec3> moments(n_components());
  for (std::size_t i = 0; i < size(); ++i) {
    measures[components[i]] += weights[i];
    moments[components[i]] = moments[components[i]] + weights[i] * nodes[i].point;
  }
  measures = comm().sum_each(std::move(measures));
  moments = comm().sum_each(std::move(moments));
  std::vector<double> fluxes(n_components());
  for (std::size_t i = 0; i < size(); ++i)
    if (const unsigned int c = components[i]; !is_on_screen(i))
      fluxes[c] +=
          weights[i] * dot(nodes[i].point - (1 / measures[c]) * moments[c], nodes[i].normal);
  fluxes = comm().sum_each(std::move(fluxes));
  return std::count_if(fluxes.begin(), fluxes.end(), [](const double flux) { return flux < 0; });
}

Report Rule::report() const {
  Report report;
  report.measure = measure;
  report.n_components = n_components();
  report.n_nodes = n_nodes;
  report.spacing = finest_spacing();
  report.warnings = shape->findings.warnings;
  if (is_clipped)
    report.warnings.emplace_back(
        "The shape leaves the box, and only the part inside the box is taken.");
  if (encloses())
    report.volume = std::abs(signed_volume);
  if (encloses() && signed_volume < 0)
    report.warnings.emplace_back("The inside is not bounded, so the normals point into what the "
                                 "shape encloses. The volume is that of the enclosed region.");
  if (resolution.spacing && unresolved_spot)
    report.warnings.push_back(concat(
        "The grid does not resolve the shape near ", point_text(*unresolved_spot, spacedim()),
        ", where it has a corner or is sharper than the tube is wide."));
  return report;
}

} // namespace ibim::internal
