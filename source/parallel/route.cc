#include "parallel/route.h"

#include <ibim/base/exceptions.h>

#include <Teuchos_Comm.hpp>
#include <Tpetra_Distributor.hpp>

#include <numeric>

namespace ibim::internal {
namespace {

/// Made from a pointer, this only looks at the memory. Kokkos need not be running for that.
template <typename T>
using Unmanaged = Kokkos::View<T *, Kokkos::HostSpace>;

void require_countable(const std::size_t n_items) {
  if (n_items > static_cast<std::size_t>(std::numeric_limits<int>::max()))
    throw ResourceLimit(
        "A rank would send or get more at once than MPI can count. Use more ranks.");
}

} // namespace

Route::Route(const Communicator &comm, std::vector<Parcel> given)
    : comm(comm), parcels(std::move(given)) {
  // In the order of their ranks, Tpetra sends them without a buffer of its own.
  std::sort(parcels.begin(), parcels.end(), [](const Parcel &a, const Parcel &b) {
    return std::tie(a.rank, a.item) < std::tie(b.rank, b.item);
  });
  std::vector<int> ranks(parcels.size());
  std::transform(parcels.begin(), parcels.end(), ranks.begin(),
                 [](const Parcel &parcel) { return parcel.rank; });
  distributor = std::make_shared<Tpetra::Distributor>(Teuchos::rcpFromRef(comm.for_trilinos()));
  comm.check();
  n_arrivals = distributor->createFromSends(ranks);
}

void Route::move(const void *from, const std::size_t bytes, void *to, const bool is_answer) const {
  require_countable(std::max(parcels.size(), n_arrivals) * bytes);
  const Unmanaged<const char> source(static_cast<const char *>(from),
                                     bytes * (is_answer ? n_arrivals : parcels.size()));
  const Unmanaged<char> target(static_cast<char *>(to),
                               bytes * (is_answer ? parcels.size() : n_arrivals));
  comm.check();
  if (is_answer)
    distributor->doReversePostsAndWaits(source, bytes, target);
  else
    distributor->doPostsAndWaits(source, bytes, target);
}

Importer::Importer(Route given, const std::vector<std::size_t> &sizes)
    : route(std::move(given)), offsets(sizes.size()), arriving_sizes(route.send(sizes)) {
  std::exclusive_scan(sizes.begin(), sizes.end(), offsets.begin(), std::size_t{0});
  for (const Route::Parcel &parcel : route.parcels)
    sent_sizes.push_back(sizes[parcel.item]);
  buffer.resize(std::reduce(sent_sizes.begin(), sent_sizes.end()));
  n_arriving = std::reduce(arriving_sizes.begin(), arriving_sizes.end());
  require_countable(std::max(buffer.size(), n_arriving));
}

void Importer::operator()(const double *own, double *copies) {
  double *next = buffer.data();
  for (std::size_t k = 0; k < sent_sizes.size(); ++k)
    next = std::copy_n(own + offsets[route.parcels[k].item], sent_sizes[k], next);
  route.comm.check();
  route.distributor->doPostsAndWaits(Unmanaged<const double>(buffer.data(), buffer.size()),
                                     Teuchos::ArrayView<const std::size_t>(sent_sizes),
                                     Unmanaged<double>(copies, n_arriving),
                                     Teuchos::ArrayView<const std::size_t>(arriving_sizes));
}

} // namespace ibim::internal
