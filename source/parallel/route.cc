#include "parallel/route.h"

#include <ibim/base/exceptions.h>

#include <Epetra_Comm.h>
#include <Epetra_Distributor.h>

#include <tuple>

namespace ibim::internal {

Route::Route(const Team &team, std::vector<Parcel> given) : team(team), parcels(std::move(given)) {
  std::sort(parcels.begin(), parcels.end(), [](const Parcel &a, const Parcel &b) {
    return std::tie(a.rank, a.item) < std::tie(b.rank, b.item);
  });
  std::vector<int> ranks(parcels.size());
  std::transform(parcels.begin(), parcels.end(), ranks.begin(),
                 [](const Parcel &parcel) { return parcel.rank; });
  distributor.reset(team.epetra()->CreateDistributor());
  team.check();
  int count = 0;
  distributor->CreateFromSends(static_cast<int>(ranks.size()), ranks.data(), true, count);
  n_arrivals = count;
}

void Route::move(const void *from, const std::size_t bytes, void *to, const bool is_answer) const {
  if (std::max(parcels.size(), n_arrivals) * bytes >> 31 != 0)
    throw ResourceLimit("A rank would send or get more than 2 GiB at once. Use more ranks.");
  team.check();
  // With this much room it keeps to our buffer, and it does not write to the other.
  int room = std::numeric_limits<int>::max();
  char *const source = const_cast<char *>(static_cast<const char *>(from));
  char *target = static_cast<char *>(to);
  if (is_answer)
    distributor->DoReverse(source, static_cast<int>(bytes), room, target);
  else
    distributor->Do(source, static_cast<int>(bytes), room, target);
}

} // namespace ibim::internal
