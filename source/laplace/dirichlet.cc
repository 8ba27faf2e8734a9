#include "laplace/dirichlet.h"

#include <ibim/base/exceptions.h>

#include "base/accumulate.h"
#include "base/machine.h"
#include "base/text.h"
#include "laplace/gmres.h"

namespace ibim::internal {
namespace {

constexpr unsigned int typical_iterations = 10;
constexpr unsigned int max_iterations = 300;

/// The double layer's jump from its value on the boundary to its limit from `side`.
double jump(const Side side) {
  return side == Side::inside ? -0.5 : 0.5;
}

} // namespace

double max_norm(const std::vector<double> &values) {
  double largest = 0;
  for (const double value : values)
    largest = std::isnan(value) ? value : std::max(largest, std::abs(value));
  return largest;
}

DirichletSolution::DirichletSolution(std::shared_ptr<const Rule> shared_rule, const Side side,
                                     FootFunction data, const double accuracy,
                                     const double max_bytes, const DirichletSolution *coarser)
    : rule(std::move(shared_rule)), side(side), data(std::move(data)) {
  require_closed(*rule);
  if (rule->signed_volume < 0)
    throw InvalidInput(
        "The inside of the shape is not bounded. Give a level set that is negative in "
        "the region that the shape encloses, or name the other side of a file's level as inside.");
  const std::size_t n = rule->size();
  // Roughly: the rules and the solutions on two grids, the sums' own copies, and GMRES's basis.
  const double bytes = static_cast<double>(n) * (500 + sizeof(double) * gmres_basis_size);
  require_memory(concat("A solve on ", n, " nodes"), bytes, max_bytes);

  boundary_values = rule->values(this->data, "boundary value").values;
  largest_value = max_norm(boundary_values);
  std::vector<double> density =
      coarser != nullptr ? coarser->density_at(rule->feet, boundary_values, max_bytes - bytes)
                         : std::vector<double>(n);

  LayerSums sums(rule, rule->feet, typical_iterations, max_bytes - bytes);
  const Operator matrix = [&](const std::vector<double> &mu) {
    const Layers sources = layers_of(mu);
    std::vector<double> result = sums(sources.densities);
    for (std::size_t i = 0; i < n; ++i)
      result[i] += (jump(side) - sums.defects()[i]) * mu[i] + sources.constant;
    return result;
  };
  const auto residual_of = [&](const std::vector<double> &mu) {
    std::vector<double> result = matrix(mu);
    std::transform(boundary_values.begin(), boundary_values.end(), result.begin(), result.begin(),
                   std::minus<>());
    return result;
  };

  // GMRES watches the mean square of the residual, and the largest entry is what counts.
  std::vector<double> residual = initial_residual =
      coarser != nullptr ? residual_of(density) : boundary_values;
  const double target = accuracy * largest_value;
  double last = infinity;
  while ((final_residual = max_norm(residual)) > target && final_residual < last / 2 &&
         n_iterations < max_iterations) {
    last = final_residual;
    for (double &entry : residual)
      entry /= last;
    const GmresResult step =
        gmres(matrix, residual, 0.3 * target / last, max_iterations - n_iterations);
    n_iterations += step.n_iterations;
    for (std::size_t i = 0; i < n; ++i)
      density[i] += last * step.solution[i];
    residual = residual_of(density);
  }
  layers = layers_of(std::move(density));
}

DirichletSolution::Layers DirichletSolution::layers_of(std::vector<double> density) const {
  std::vector<double> eta(rule->size());
  for (const Patch &patch : rule->patches)
    std::fill(&eta[patch.begin], &eta[patch.begin] + (patch.end - patch.begin),
              (side == Side::inside ? -1 : 1) / patch.size);
  double mean = 0;
  if (rule->spacedim() == 2) {
    const auto [sum, total] = accumulate(eta.size(), [&](const std::size_t i) {
      return std::array{eta[i] * rule->weights[i] * density[i], eta[i] * rule->weights[i]};
    });
    mean = sum / total;
  }
  for (std::size_t i = 0; i < eta.size(); ++i)
    eta[i] *= density[i] - mean;
  return {{std::move(eta), std::move(density)}, side == Side::outside ? mean : 0};
}

std::vector<double> DirichletSolution::density_at(const std::vector<Foot> &feet,
                                                  const std::vector<double> &data_there,
                                                  const double max_bytes) const {
  if (feet.empty())
    return {};
  LayerSums sums(rule, feet, 1, max_bytes);
  std::vector<double> density = sums(layers.densities);
  for (std::size_t i = 0; i < feet.size(); ++i)
    density[i] = (data_there[i] - density[i] - layers.constant) / (jump(side) - sums.defects()[i]);
  return density;
}

std::vector<double> DirichletSolution::values(const std::vector<Vec3> &points,
                                              const double slack) const {
  const double sign = side == Side::inside ? -1 : 1;
  std::vector<Location> locations(points.size());
  parallel_for(points.size(), 1, [&](const std::size_t i, std::size_t /*end*/) {
    Location &location = locations[i] = locate(*rule, points[i]);
    if (sign * location.distance <= 0 && std::abs(location.distance) <= slack) {
      location = locate(*rule, location.foot.point);
      location.distance = sign * 0.;
    }
  });

  std::vector<Foot> feet;
  for (const Location &location : locations)
    if (location.is_near)
      feet.push_back(location.foot);
  const std::vector<double> near_densities =
      density_at(feet, data(feet, "boundary value"), default_memory_limit());
  std::vector<double> result(points.size());
  for (std::size_t i = 0, k = 0; i < points.size(); ++i)
    result[i] = locations[i].is_near ? near_densities[k++]
                                     : layers.densities.double_layer[locations[i].nearest_node];

  parallel_for(points.size(), 1, [&](const std::size_t i, std::size_t /*end*/) {
    result[i] =
        sign * locations[i].distance >= 0
            ? layer_potential(*rule, layers.densities, locations[i], result[i]) + layers.constant
            : not_a_number;
  });
  return result;
}

std::pair<double, Vec3> DirichletSolution::charge(const Vec3 &center) const {
  const auto sums = accumulate(rule->size(), [&](const std::size_t i) {
    const double charge = rule->weights[i] * layers.densities.single_layer[i];
    const Vec3 moment = charge * (rule->feet[i].point - center) +
                        rule->weights[i] * layers.densities.double_layer[i] * rule->feet[i].normal;
    return std::array{charge, moment[0], moment[1], moment[2]};
  });
  return {sums[0], {{sums[1], sums[2], sums[3]}}};
}

} // namespace ibim::internal
