#include "quadrature/rule.h"

#include <ibim/base/exceptions.h>

#include "base/accumulate.h"
#include "base/batch.h"
#include "base/kaiser_bessel.h"
#include "base/machine.h"
#include "base/text.h"
#include "quadrature/tube.h"

namespace ibim::internal {
namespace {

/// Near a centre of curvature the Jacobian has no bound. On a resolved shape it stays under this.
constexpr double largest_jacobian = 100;

/// Turns each distance d into the weight h^spacedim K(d) / prod(1 + d kappa_i).
void weigh(TubeNodes &nodes, const unsigned int spacedim, const double h,
           const Resolution &resolution) {
  const double half_width = resolution.half_width_in_cells * h;
  const double scale = std::pow(h, spacedim) / half_width;
  const KaiserBessel kernel(resolution.beta());
  parallel_for(
      nodes.feet.size(), 64 * batch_size, [&](const std::size_t begin, const std::size_t end) {
        for (std::size_t first = begin; first < end; first += batch_size) {
          const std::size_t n = std::min(batch_size, end - first);
          double *const d = &nodes.distances[first];
          Column values;
          for (std::size_t i = 0; i < n; ++i)
            values[i] = d[i] * (1 / half_width);
          kernel.evaluate(values.data(), n);
          for (std::size_t i = 0; i < n; ++i) {
            const Foot &foot = nodes.feet[first + i];
            const double stretch = 1 + d[i] * (foot.curvature + d[i] * foot.gaussian_curvature);
            const bool is_minimum = stretch > 0 && 2 + d[i] * foot.curvature > 0;
            d[i] = is_minimum ? scale * values[i] / std::max(stretch, 1 / largest_jacobian) : 0;
          }
        }
      });
}

/// The normal through a sharp bend ends at its centre of curvature, and the kernel's mass beyond
/// is lost. The window is taken for a Gaussian here.
void count_sharp_bends(const TubeNodes &nodes, const double h, Rule &rule) {
  const double half_width = rule.resolution.half_width_in_cells * h;
  const double steepness = std::sqrt(rule.resolution.beta() / 2) / half_width;
  double sharpest = 1 / half_width;
  for (std::size_t i = 0; i < nodes.feet.size(); ++i) {
    const double curvature = nodes.feet[i].sharpest_curvature();
    if (curvature * half_width > 1)
      rule.hidden_measure += nodes.distances[i] * std::erfc(steepness / curvature) / 2;
    if (curvature > sharpest) {
      sharpest = curvature;
      rule.rough_spot = nodes.feet[i].point;
    }
  }
}

/// A seed with no node near it stands for a speck that slipped through the grid.
void count_missed_seeds(const Tube &tube, const Part &part, const double h, Rule &rule) {
  for (const Seed &seed : part.seeds)
    if (!tube.sheet_of(seed.foot)) {
      const double size = std::min({seed.size, h, 1 / seed.foot.sharpest_curvature()});
      if (size < h / 2 || tube.sheets_near(seed.foot.point).empty()) {
        rule.hidden_measure += std::pow(size, rule.shape->dim);
        rule.rough_spot = seed.foot.point;
      }
    }
}

template <typename T>
void append(std::vector<T> &to, std::vector<T> &&from) {
  if (to.empty())
    to = std::move(from);
  else
    to.insert(to.end(), from.begin(), from.end());
}

void add_patch(Tube &&tube, const Part &part, const double h, Rule &rule) {
  for (const Sheet &sheet : tube.sheets()) {
    rule.is_clipped = rule.is_clipped || sheet.is_clipped;
    rule.rough_spot = sheet.gap ? sheet.gap : rule.rough_spot;
  }
  const unsigned int first_component = rule.n_components;
  rule.n_components += tube.sheets().size();
  TubeNodes nodes = std::move(tube).release();
  if (nodes.feet.empty())
    return;
  weigh(nodes, rule.spacedim(), h, rule.resolution);
  count_sharp_bends(nodes, h, rule);
  for (unsigned int &sheet : nodes.sheets)
    sheet += first_component;
  rule.patches.push_back({rule.size(), rule.size() + nodes.feet.size(), h, part.size});
  append(rule.feet, std::move(nodes.feet));
  append(rule.weights, std::move(nodes.distances));
  append(rule.components, std::move(nodes.sheets));
}

void take_measures(Rule &rule) {
  for (const Foot &foot : rule.feet)
    rule.bounds.include(foot.point);
  const Vec3 center = rule.bounds.center();
  const auto [measure, flux] = accumulate(rule.size(), [&](const std::size_t i) {
    const Foot &foot = rule.feet[i];
    return std::array{rule.weights[i], rule.weights[i] * dot(foot.point - center, foot.normal)};
  });
  rule.measure = measure;
  rule.signed_volume = flux / rule.spacedim();
}

} // namespace

double Rule::finest_spacing() const {
  double finest = infinity;
  for (const Patch &patch : patches)
    finest = std::min(finest, patch.spacing);
  return finest;
}

const Patch &Rule::patch_of(const std::size_t node) const {
  return *std::find_if(patches.begin(), patches.end(),
                       [&](const Patch &patch) { return node < patch.end; });
}

Report Rule::report() const {
  Report report;
  report.measure = measure;
  report.n_components = n_components;
  report.n_nodes = size();
  report.spacing = finest_spacing();
  report.warnings = shape->findings.warnings;
  if (is_clipped)
    report.warnings.emplace_back(
        "The shape leaves the box, and only the part inside the box is taken.");
  else
    report.volume = std::abs(signed_volume);
  if (!is_clipped && signed_volume < 0)
    report.warnings.emplace_back("The inside is not bounded, so the normals point into what the "
                                 "shape encloses. The volume is that of the enclosed region.");
  if (resolution.spacing && rough_spot)
    report.warnings.push_back(
        concat("The grid does not resolve the shape near ", point_text(*rough_spot, spacedim()),
               ", where it has a corner or is sharper than the tube is wide."));
  return report;
}

double GridPlan::spacing(const Part &part) const {
  if (resolution.spacing)
    return *resolution.spacing;
  return (part.is_rough() ? part.rough_spacing : part.radius / resolution.cells_per_radius) /
         refinement;
}

double GridPlan::expected_nodes(const Shape &shape, const Part &part) const {
  return 2 * resolution.half_width_in_cells * part.measure / std::pow(spacing(part), shape.dim);
}

double GridPlan::expected_nodes(const Shape &shape, const std::vector<Part> &parts) const {
  double sum = 0;
  for (const Part &part : parts)
    sum += expected_nodes(shape, part);
  return sum;
}

std::shared_ptr<const Rule> make_rule(const std::shared_ptr<const Shape> &shape,
                                      std::vector<Part> parts, const GridPlan &plan,
                                      const double max_bytes) {
  const Resolution &resolution = plan.resolution;
  const double n_nodes = plan.expected_nodes(*shape, parts);
  require_memory(concat("A grid of ", rounded(n_nodes), " nodes"), Tube::bytes_per_node * n_nodes,
                 max_bytes);

  auto rule = std::make_shared<Rule>();
  rule->shape = shape;
  rule->resolution = resolution;
  for (auto part = parts.begin(); part != parts.end(); ++part) {
    const double h = plan.spacing(*part);
    const Vec3 origin =
        resolution.spacing ? shape->domain.bounds.lower : shifted_origin(*shape, h, plan.level);
    // A closest point need not be known better than the kernel's own error.
    const double precision = std::clamp(std::exp(-resolution.beta()), 1e-14, 1e-4);
    Tube tube(*shape,
              {origin, h, resolution.half_width_in_cells * h, precision,
               max_bytes - Tube::bytes_per_node * static_cast<double>(rule->size()),
               static_cast<std::size_t>(plan.expected_nodes(*shape, *part))},
              part->seeds);
    count_missed_seeds(tube, *part, h, *rule);
    // Through a neck that the survey missed, a rough part may reach a component of a later one.
    if (part->is_rough())
      for (auto later = part + 1; later != parts.end(); ++later)
        later->seeds.erase(
            std::remove_if(later->seeds.begin(), later->seeds.end(),
                           [&](const Seed &seed) { return tube.sheet_of(seed.foot).has_value(); }),
            later->seeds.end());
    add_patch(std::move(tube), *part, h, *rule);
  }
  take_measures(*rule);
  if (!(rule->measure > 0))
    throw InvalidInput(
        "No node of the grid has its closest point on the shape, within the box. Give a "
        "finer spacing, or a box that holds more of the shape.");
  return rule;
}

} // namespace ibim::internal
