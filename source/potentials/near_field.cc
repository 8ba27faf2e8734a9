#include "potentials/near_field.h"

#include "base/machine.h"
#include "potentials/bell_sum.h"

namespace ibim::internal {
namespace {

/// Calls `work(contact, sum, factor)` for each contact, with all of `sum` set but its correction
/// and offset. The factor turns weights into units of delta.
template <typename Work>
void for_each_sum(const Vicinity &vicinity, const Contacts &contacts,
                  const std::vector<Vec3> &targets, const Densities &densities,
                  const double accuracy, const Work &work) {
  if (std::all_of(contacts.begin(), contacts.end(), std::mem_fn(&std::vector<Contact>::empty)))
    return;
  std::vector<std::array<std::vector<Tile::Numbers>, 2>> gathered;
  std::vector<double> reaches;
  const Boundary &boundary = vicinity.boundary;
  for (const Boundary::Grid &grid : boundary.grids) {
    const NodeTiles &tiles = vicinity.tiles(gathered.size());
    gathered.push_back(
        {tiles.gather(densities.single_layer), tiles.gather(densities.double_layer)});
    reaches.push_back(std::min(grid.reach, grid.kernel.reach(accuracy)));
  }
  parallel_for(contacts.size(), 1, [&](const std::size_t batch, std::size_t /*end*/) {
    TileSearch search(vicinity);
    for (const Contact &contact : contacts[batch]) {
      const NodeTiles &tiles = vicinity.tiles(contact.grid);
      if (std::abs(contact.distance) > reaches[contact.grid])
        continue;
      const Hits &hits = contact.find_tiles(search, targets[contact.target], reaches[contact.grid]);
      const double delta = boundary.grids[contact.grid].kernel.delta;
      BellSum sum{tiles, hits, gathered[contact.grid][0], gathered[contact.grid][1],
                  delta, 0,    targets[contact.target],   delta,
                  {}};
      work(contact, sum, boundary.dim() == 2 ? 1 / delta : 1 / (delta * delta));
    }
  });
}

} // namespace

void add_near_field(const Vicinity &vicinity, const Contacts &contacts,
                    const std::vector<Vec3> &targets, const Densities &densities,
                    const std::vector<double> &offsets, const double accuracy,
                    PointPotentials &potentials) {
  const bool with_gradients = !potentials.gradients.empty();
  const auto add = [&](const Contact &contact, BellSum &sum, const double weight_unit) {
    const double sign = std::copysign(1, contact.distance);
    sum.correction = vicinity.boundary.grids[contact.grid].kernel.correction(
        std::abs(contact.distance) / sum.delta);
    for (DepthCorrection &correction : sum.correction)
      for (double &coefficient : correction.jump.coefficients)
        coefficient *= sign;
    sum.double_offset = offsets.empty() ? 0 : offsets[contact.target];
    const BellSum::Result result = sum.evaluate(with_gradients);
    potentials.values[contact.target] += weight_unit * result.value;
    if (with_gradients) {
      Vec3 &gradient = potentials.gradients[contact.target];
      gradient = gradient + (weight_unit / sum.delta) *
                                (result.gradient + (sign * result.by_lambda) * contact.normal);
    }
  };
  for_each_sum(vicinity, contacts, targets, densities, accuracy, add);
}

std::vector<double> sheet_means(const Vicinity &vicinity, const Contacts &contacts,
                                const std::vector<Vec3> &targets,
                                const std::vector<double> &values) {
  const Bell jump = vicinity.boundary.grids[0].kernel.correction(0)[0].jump;
  std::vector<double> result(targets.size());
  const auto take = [&](const Contact &contact, BellSum &sum, const double weight_unit) {
    sum.correction[0].jump = jump;
    sum.double_offset = values[contact.node];
    result[contact.target] = sum.double_offset + 2 * weight_unit * sum.evaluate(false).value;
  };
  for_each_sum(vicinity, contacts, targets, {{}, values}, vicinity.boundary.accuracy, take);
  return result;
}

} // namespace ibim::internal
