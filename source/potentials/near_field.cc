#include "potentials/near_field.h"

#include "base/machine.h"
#include "potentials/bell_sum.h"

namespace ibim::internal {
namespace {

/// Calls `work(contact, sum)` for each contact, with all of `sum` set but its correction and
/// offset.
template <typename Work>
void for_each_sum(const Vicinity &vicinity, const Contacts &contacts,
                  const std::vector<Vec3> &targets, const Densities &densities,
                  const double accuracy, const bool with_gradients, const Work &work) {
  std::size_t n_contacts = 0;
  for (const std::vector<Contact> &batch : contacts)
    n_contacts += batch.size();
  if (n_contacts == 0)
    return;
  std::vector<LoadedTiles> loaded;
  std::vector<double> reaches;
  for (const Boundary::Grid &grid : vicinity.boundary.grids) {
    const NodeTiles &tiles = vicinity.tiles(loaded.size());
    // For few contacts, a copy in single precision takes longer than it saves.
    const double exact_reach = n_contacts < tiles.tiles.size()
                                   ? infinity
                                   : grid.kernel.exact_reach((with_gradients ? 0.1 : 1) * accuracy);
    loaded.emplace_back(tiles, grid.kernel, densities, exact_reach);
    reaches.push_back(std::min(grid.reach, grid.kernel.reach(accuracy)));
  }
  parallel_for(contacts.size(), 1, [&](const std::size_t batch, std::size_t /*end*/) {
    TileSearch search(vicinity);
    for (const Contact &contact : contacts[batch])
      if (std::abs(contact.distance) <= reaches[contact.grid]) {
        const Vec3 &target = targets[contact.target];
        BellSum sum{loaded[contact.grid],
                    contact.find_tiles(search, target, reaches[contact.grid]),
                    target,
                    0,
                    {}};
        work(contact, sum);
      }
  });
}

} // namespace

void add_near_field(const Vicinity &vicinity, const Contacts &contacts,
                    const std::vector<Vec3> &targets, const Densities &densities,
                    const std::vector<double> &offsets, const double accuracy,
                    PointPotentials &potentials) {
  const bool with_gradients = !potentials.gradients.empty();
  const auto add = [&](const Contact &contact, BellSum &sum) {
    const double sign = std::copysign(1, contact.distance);
    sum.correction = vicinity.boundary.grids[contact.grid].kernel.correction(
        std::abs(contact.distance) / sum.nodes.delta);
    for (DepthCorrection &correction : sum.correction)
      for (double &coefficient : correction.jump.coefficients)
        coefficient *= sign;
    sum.double_offset = offsets.empty() ? 0 : offsets[contact.target];
    const BellSum::Result result = sum.evaluate(with_gradients);
    potentials.values[contact.target] += result.value;
    if (with_gradients) {
      Vec3 &gradient = potentials.gradients[contact.target];
      gradient = gradient + (1 / sum.nodes.delta) *
                                (result.gradient + (sign * result.by_lambda) * contact.normal);
    }
  };
  for_each_sum(vicinity, contacts, targets, densities, accuracy, with_gradients, add);
}

std::vector<double> sheet_means(const Vicinity &vicinity, const Contacts &contacts,
                                const std::vector<Vec3> &targets,
                                const std::vector<double> &values) {
  const Bell jump = vicinity.boundary.grids[0].kernel.correction(0)[0].jump;
  std::vector<double> result(targets.size());
  const auto take = [&](const Contact &contact, BellSum &sum) {
    sum.correction[0].jump = jump;
    sum.double_offset = values[contact.node];
    result[contact.target] = sum.double_offset + 2 * sum.evaluate(false).value;
  };
  for_each_sum(vicinity, contacts, targets, {{}, values}, vicinity.boundary.accuracy, false, take);
  return result;
}

} // namespace ibim::internal
