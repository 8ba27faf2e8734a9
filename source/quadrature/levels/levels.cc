#include "quadrature/levels/levels.h"

#include "quadrature/layer_design.h"
#include "quadrature/levels/tuning.h"
#include "quadrature/tuning.h"

namespace ibim::internal {

/// What each spot asks for, at one resolution.
class Levels::Design {
public:
  Design(const Features &features, const Resolution &resolution, const double refinement,
         const unsigned int n_deeper)
      : is_for_energy(features.is_for_energy), has_edges(features.has_edges()),
        width_factor(features.width_factor), least_radius(features.least_radius),
        n_deeper(n_deeper) {
    const LayerDesign layers = LayerDesign::of(resolution, has_edges);
    const bool is_for_layers = LayerDesign::suits(resolution);
    delta = is_for_layers ? layers.delta_in_cells : 0;
    digits = is_for_layers ? -std::log10(layers.accuracy) : window_digits(resolution);
    cells_per_radius = refinement * (has_edges ? delta / tuning::edge_levels::delta_per_radius
                                               : resolution.cells_per_radius);
  }

  /// The radius below which nothing at the spot shows in the result.
  double negligible_radius(const Spot &spot) const {
    return std::ldexp(spot.distance * std::pow(10, -digits / spot.order), -int(n_deeper));
  }

  bool is_unresolved(const Spot &spot) const {
    return negligible_radius(spot) < std::max(spot.radius, least_radius) &&
           (spot.is_unfinished || spot.radius < least_radius);
  }

  /// The digits that are wanted of what happens at the spot on this scale.
  double digits_at(const Spot &spot, const double length) const {
    const double relief =
        std::min(spot.order, 1.) * std::log10(std::max(spot.distance / length, 1.));
    return std::max(digits - relief, tuning::least_digits);
  }

  double spacing_for(const Spot &spot) const {
    const double radius = std::max({spot.radius, negligible_radius(spot), least_radius});
    const double fewer_cells =
        std::min(digits / digits_at(spot, radius), tuning::zones::most_relief);
    return fewer_cells * radius / cells_per_radius;
  }

  /// The ball that keeps a level of this spacing away from a spot. That level's error is about its
  /// accuracy to the power of the spacing that the spot asks for over its own. Its share, blurred
  /// by the kernel's tail, must make up the rest.
  Zone::Ball ball_for(const Spot &spot, const double wanted, const double h) const {
    using namespace tuning::zones;
    if (has_edges) {
      using namespace tuning::edge_levels;
      return {spot.point, ball_radius * delta * h, step_width * delta * h, cutoff};
    }
    const bool is_lenient = is_for_energy && spot.radius > 0 && spot.distance > 0;
    const double local = std::max(
        digits_at(spot, error_size * h) - (is_lenient ? energy_relief : 0), tuning::least_digits);
    const double width =
        width_factor *
        std::max(width_per_digit * local,
                 delta * std::max(least_width_in_deltas, width_in_deltas_per_digit * local));
    const double exponent = M_LN10 * local;
    const double radius = std::hypot(width, is_lenient ? 0 : tail_in_deltas * delta) *
                          std::sqrt(exponent * (1 - wanted / h) + error_margin);
    return {spot.point, h * std::max(radius, least_radius_in_widths * width), h * width,
            std::sqrt(exponent - cutoff_offset)};
  }

  const bool is_for_energy;
  const bool has_edges;
  const double width_factor;
  const double least_radius;
  const unsigned int n_deeper;
  double cells_per_radius;
  double delta; ///< In cells.
  double digits;
};

Levels::Levels(const Shape &shape, std::shared_ptr<const Features> given,
               const Resolution &resolution)
    : features(std::move(given)), dim(shape.dim), spacedim(shape.spacedim()) {
  const Design design(*features, resolution, 1, 0);
  const double across =
      features->is_cut ? tuning::surveys::radii_across_if_cut : tuning::surveys::radii_across;
  const double largest = features->has_edges()
                             ? features->first_delta / design.delta
                             : std::min(features->size / across, features->largest_radius) /
                                   resolution.cells_per_radius;
  double finest = largest;
  for (const Spot &spot : features->spots)
    finest = std::min(finest, design.spacing_for(spot));
  coarsest = features->has_edges() ? largest : std::ldexp(finest, std::ilogb(largest / finest));
  set_zones(design);

  // A level whose zone covers most of the shape saves fewer nodes than its overlap adds.
  unsigned int first = 0;
  for (unsigned int level = 1; level < size(); ++level)
    first = n_cells_from(level) < n_cells_from(first) ? level : first;
  first_spacing = coarsest = spacing(first);
  zones.erase(zones.begin(), zones.begin() + first);
  accuracies.erase(accuracies.begin() + 1, accuracies.begin() + 1 + first);
}

Levels::Levels(const Shape &shape, std::shared_ptr<const Features> given,
               const Resolution &resolution, const double first_spacing)
    : features(std::move(given)), dim(shape.dim), spacedim(shape.spacedim()),
      first_spacing(first_spacing), coarsest(first_spacing) {
  set_zones(Design(*features, resolution, 1, 0));
}

Levels Levels::refined(const Resolution &resolution, const double refinement,
                       const unsigned int n_deeper) const {
  Levels result = *this;
  result.coarsest = first_spacing / refinement;
  if (!features->has_edges())
    result.set_zones(Design(*features, resolution, refinement, n_deeper));
  return result;
}

void Levels::set_zones(const Design &design) {
  zones.clear();
  unresolved_spot.reset();
  std::vector<std::pair<double, const Spot *>> wishes;
  for (const Spot &spot : features->spots) {
    wishes.emplace_back(design.spacing_for(spot), &spot);
    if (design.is_unresolved(spot))
      unresolved_spot = spot.point;
  }
  accuracies = {std::pow(10, -design.digits)};
  for (double h = coarsest;; h /= 2) {
    std::vector<Zone::Ball> balls;
    double digits = 0;
    for (const auto &[wanted, spot] : wishes)
      if (wanted < tuning::zones::spacing_slack * h) {
        balls.push_back(design.ball_for(*spot, wanted, h));
        digits = std::max(digits, design.digits_at(*spot, tuning::zones::error_size * h));
      }
    if (balls.empty())
      return;
    zones.emplace_back(std::move(balls), spacedim);
    accuracies.push_back(std::pow(10, -digits));
  }
}

double Levels::share(const unsigned int level, const Vec3 &point) const {
  double product = level < zones.size() ? 1 - zones[level](point) : 1;
  for (unsigned int k = level; k > 0 && product > 0; --k)
    product *= zones[k - 1](point);
  return product;
}

double Levels::mean_spacing(const Vec3 &point) const {
  // Each zone takes half a spacing from the mean, where it and all before it hold.
  double mean = 0;
  double product = 1;
  for (unsigned int level = 0; level < size() && product > 0; ++level) {
    const double next = level < zones.size() ? product * zones[level](point) : 0;
    mean += (std::exchange(product, next) - next) * spacing(level);
  }
  return mean;
}

double Levels::n_cells_from(const unsigned int first) const {
  const double measure = features->measure;
  double sum = 0;
  for (unsigned int level = first; level < size(); ++level) {
    const double outer =
        level == first ? measure : std::min(zones[level - 1].measures(dim)[0], measure);
    const double hole = level < zones.size() ? zones[level].measures(dim)[1] : 0;
    sum += std::max(outer - hole, 0.) / std::pow(spacing(level), dim);
  }
  return sum;
}

} // namespace ibim::internal
