#include "potentials/interpolation.h"

#include "potentials/near_field.h"

namespace ibim::internal {
namespace {

/// One contact for each node of `to`: that with the sheet which it lies on.
Contacts own_sheets(const Vicinity &from, const Boundary &to) {
  // Across a gap that is narrower than the nodes are apart, the nearest sheet may be the wrong one.
  const auto misfit = [&](const Contact &contact) {
    return std::abs(contact.distance) / from.boundary.grids[contact.grid].spacing -
           dot(from.foot(contact.node).normal, to.normals[contact.target]);
  };
  return collect_contacts(from, to.points, 0, [&](TileSearch &, std::vector<Contact> &batch) {
    std::vector<Contact> best;
    best.reserve(batch.size());
    for_each_target(batch, [&](const auto begin, const auto end) {
      best.push_back(*std::min_element(
          begin, end, [&](const Contact &a, const Contact &b) { return misfit(a) < misfit(b); }));
    });
    batch = std::move(best);
  });
}

} // namespace

Interpolation::Interpolation(const Boundary &source, const Boundary &to, const bool has_lone_sheets,
                             MemoryBudget &memory)
    : to(to) {
  if (has_lone_sheets)
    masses = sums.emplace(source, to.points, source.accuracy, 2, memory, &RegularizedKernel::jump)(
                     {std::vector<double>(source.size(), 1), {}}, false)
                 .values;
  else
    contacts = own_sheets(from.emplace(source, to.points, 0), to);
}

std::vector<double> Interpolation::operator()(const std::vector<double> &values) {
  if (from)
    return sheet_means(*from, contacts, to.points, from->fetch(values));
  // The masses are a half but for the error of the rule, most of which cancels in the quotient.
  std::vector<double> result = sums.value()({values, {}}, false).values;
  for (std::size_t i = 0; i < result.size(); ++i)
    result[i] /= std::max(masses[i], 0.25);
  return result;
}

} // namespace ibim::internal
