#include "potentials/target_sums.h"

#include "base/machine.h"
#include "base/text.h"
#include "near_field/near_field.h"
#include "potentials/tuning.h"

namespace ibim::internal {
namespace {
/// The nearest of one target's interactions. Levels of one sheet are equally near, and then it is
/// the one with the nearest node.
template <typename Iterator>
NearInteraction &nearest_of(const Iterator begin, const Iterator end, const Halo &halo,
                            const Vec3 &target) {
  const auto distance = [&](const NearInteraction &interaction) {
    return std::abs(interaction.distance) +
           tuning::potentials::node_distance_share *
               norm(halo.projection(interaction.node).point - target);
  };
  return *std::min_element(begin, end, [&](const NearInteraction &a, const NearInteraction &b) {
    return distance(a) < distance(b);
  });
}

std::optional<Route> route_to_owners(const Partition &partition, const std::vector<Vec3> &points) {
  if (partition.comm.is_alone())
    return {};
  std::vector<Route::Parcel> parcels(points.size());
  for (std::uint32_t i = 0; i < points.size(); ++i)
    parcels[i] = {partition.owner(points[i]), i};
  return Route(partition.comm, std::move(parcels));
}

} // namespace

TargetSums::TargetSums(const Boundary &boundary, KernelPointer given_kernel,
                       std::vector<Vec3> points, const TargetOptions &options,
                       const unsigned int n_applications, MemoryBudget memory)
    : boundary(boundary), kernel(std::move(given_kernel)), options(options),
      route(route_to_owners(boundary.rule->partition, points)),
      targets(route ? route->send(points) : std::move(points)),
      halo(boundary, targets, 2 * options.slack), sides(targets.size()),
      nearest_nodes(targets.size(), no_node), is_placed(targets.size()) {
  const double bytes = static_cast<double>(targets.size()) *
                       (tuning::potentials::bytes_per_target + sizeof(NearInteraction));
  memory.take(concat("The evaluation at ", targets.size(), " targets"), bytes);
  interactions =
      collect_interactions(halo, targets, options.slack,
                           [&](TileSearch &search, auto &batch) { settle(search, batch); });

  const double accuracy =
      (options.with_gradients ? tuning::potentials::gradient_share : 1) * boundary.accuracy;
  sums.emplace(boundary, LayerSums::regularized(kernel), targets, accuracy, n_applications + 1,
               memory);
  if (kernel != kernel->principal_part())
    principal_sums.emplace(boundary, LayerSums::regularized(kernel->principal_part()), targets,
                           accuracy, 1, memory);
  // Unlike the nearest node's normal, the winding number is not misled by edges.
  if (boundary.comm().any(std::find(is_placed.begin(), is_placed.end(), 0) != is_placed.end())) {
    const std::vector<double> &windings = of_one().values;
    for (std::size_t i = 0; i < targets.size(); ++i)
      if (!is_placed[i])
        sides[i] = windings[i] < boundary.unit_potential(true) + 0.5 ? Side::inside : Side::outside;
  }
  for (std::vector<NearInteraction> &batch : interactions)
    drop_interactions(batch, [&](const NearInteraction &interaction) {
      return options.is_one_sided && sides[interaction.target] != options.side;
    });
}

void TargetSums::settle(TileSearch &search, std::vector<NearInteraction> &batch) {
  const double sign = sign_of(options.side);
  const double rounding = 4 * epsilon * boundary.rule->bounds.magnitude();
  find_closest_points(halo, targets.data(), batch);
  std::vector<NearInteraction> moved;
  for_each_target(batch, [&](const auto begin, const auto end) {
    const NearInteraction &nearest = nearest_of(begin, end, halo, targets[begin->target]);
    const double depth = sign * nearest.distance;
    if (depth < -rounding && depth >= -options.slack && !is_on_screen(nearest)) {
      Vec3 &point = targets[nearest.target];
      point = point - nearest.distance * nearest.normal;
      add_interactions(search, point, nearest.target, 0, moved);
      is_placed[nearest.target] = true;
    }
  });
  find_closest_points(halo, targets.data(), moved);
  drop_interactions(
      batch, [&](const NearInteraction &interaction) { return is_placed[interaction.target]; });
  batch.insert(batch.end(), moved.begin(), moved.end());

  for_each_target(batch, [&](const auto begin, const auto end) {
    NearInteraction &nearest = nearest_of(begin, end, halo, targets[begin->target]);
    const std::uint32_t i = nearest.target;
    const bool is_on_it = is_placed[i] || std::abs(nearest.distance) <= rounding;
    const double on_sheet = std::abs(nearest.distance) + rounding;
    for (auto other = begin; is_on_it && other != end; ++other)
      if (&*other == &nearest ||
          (std::abs(other->distance) <= 2 * on_sheet && dot(other->normal, nearest.normal) > 0))
        other->distance = sign * 0.;
    const std::optional<bool> is_inside =
        is_on_it ? std::nullopt : boundary.rule->shape->is_inside(targets[i]);
    if (is_on_screen(nearest))
      is_placed[i] = is_on_it || is_inside;
    else
      is_placed[i] = is_on_it || is_inside || nearest.has_closest_point;
    sides[i] = is_inside.value_or(std::signbit(nearest.distance) && !is_on_screen(nearest))
                   ? Side::inside
                   : Side::outside;
    if (is_inside && !nearest.has_closest_point && !is_on_screen(nearest) &&
        nearest.distance * sign_of(sides[i]) < 0) {
      nearest.distance = -nearest.distance;
      nearest.normal = -1 * nearest.normal;
    }
    nearest_nodes[i] = nearest.node;
  });
  drop_interactions(batch, [&](const NearInteraction &interaction) {
    return std::abs(interaction.distance) >= boundary.grids[interaction.grid].reach;
  });
  batch.shrink_to_fit();
}

std::vector<Side> TargetSums::find_sides() const {
  return route ? route->answer(sides) : sides;
}

const PointPotentials &TargetSums::of_one() {
  if (!unit_sums)
    unit_sums = (principal_sums ? principal_sums : sums).value().of_one(options.with_gradients);
  return *unit_sums;
}

std::vector<double> TargetSums::offsets_of(const std::vector<double> &double_layer) const {
  std::vector<double> offsets(double_layer.empty() ? 0 : targets.size());
  for (std::size_t i = 0; i < offsets.size(); ++i)
    if (nearest_nodes[i] != no_node)
      offsets[i] = double_layer[nearest_nodes[i]];
  return offsets;
}

void TargetSums::correct_by_gauss(const std::vector<double> &offsets, PointPotentials &potentials) {
  if (boundary.comm().all(max_norm(offsets) == 0))
    return;
  const PointPotentials &unit = of_one();
  for (std::size_t i = 0; i < offsets.size(); ++i) {
    potentials.values[i] +=
        offsets[i] * (boundary.unit_potential(sides[i] == Side::inside) - unit.values[i]);
    if (options.with_gradients)
      potentials.gradients[i] = potentials.gradients[i] - offsets[i] * unit.gradients[i];
  }
}

PointPotentials TargetSums::operator()(const Densities &densities) {
  const Communicator &comm = boundary.comm();
  if (comm.all(targets.empty()))
    return {0, false};
  PointPotentials result = sums.value()(densities, options.with_gradients);

  // The double layer acts on the density minus its value nearby, whose potential is known.
  const Densities nearby = halo.fetch(densities);
  const std::vector<double> offsets = offsets_of(nearby.double_layer);
  correct_by_gauss(offsets, result);
  const NearField near{halo, interactions, targets};
  near.add(kernel, nearby, principal_sums ? std::vector<double>() : offsets, boundary.accuracy,
           result);
  if (principal_sums && !offsets.empty())
    near.add(kernel->principal_part(), {{}, std::vector<double>(nearby.double_layer.size())},
             offsets, boundary.accuracy, result);

  for (std::size_t i = 0; i < targets.size() && options.is_one_sided; ++i)
    if (sides[i] != options.side) {
      result.values[i] = not_a_number;
      if (options.with_gradients)
        result.gradients[i].fill(not_a_number);
    }
  if (route) {
    result.values = route->answer(result.values);
    if (options.with_gradients)
      result.gradients = route->answer(result.gradients);
  }
  return result;
}

} // namespace ibim::internal
