#pragma once

#include "parallel/communicator.h"

namespace Tpetra {
class Distributor;
}

namespace ibim::internal {

/// Sends items to the ranks that their senders name, and answers back, by Tpetra's distributor.
/// Unlike Tpetra's maps, that does not start Kokkos, and needs no numbers over all ranks. All
/// members are collective. It is for a communicator of more than one.
class Route {
public:
  /// One of a rank's items, and where it goes. It may go to several ranks, the sender among them.
  struct Parcel {
    unsigned int rank;
    std::uint32_t item;
  };

  Route(const Communicator &comm, std::vector<Parcel> given);

  /// `item(i)` for each parcel, as they arrive here: by their senders' ranks, then by item.
  template <typename Item>
  auto send(const Item &item) const {
    using T = decltype(item(0));
    static_assert(std::is_trivially_copyable_v<T>);
    std::vector<T> sent(parcels.size());
    for (std::size_t k = 0; k < sent.size(); ++k)
      sent[k] = item(parcels[k].item);
    std::vector<T> arrived(n_arrivals);
    move(sent.data(), sizeof(T), arrived.data(), false);
    return arrived;
  }

  template <typename T>
  std::vector<T> send(const std::vector<T> &items) const {
    return send([&](const std::size_t i) { return items[i]; });
  }

  /// From a reply to each arrival, the reply to each item. Each must have gone to one rank.
  template <typename T>
  std::vector<T> answer(const std::vector<T> &replies) const {
    static_assert(std::is_trivially_copyable_v<T>);
    std::vector<T> arrived(parcels.size());
    move(replies.data(), sizeof(T), arrived.data(), true);
    std::vector<T> result(parcels.size());
    for (std::size_t k = 0; k < parcels.size(); ++k)
      result[parcels[k].item] = arrived[k];
    return result;
  }

  const Communicator comm;

private:
  friend class Importer;

  void move(const void *from, std::size_t bytes, void *to, bool is_answer) const;

  std::vector<Parcel> parcels;
  std::size_t n_arrivals = 0;
  std::shared_ptr<Tpetra::Distributor> distributor;
};

/// Copies blocks of numbers from their owners to the ranks that need them. It is made once and
/// used many times. Both are collective.
class Importer {
public:
  /// @param sizes Of this rank's blocks, which are the items of the route.
  Importer(Route given, const std::vector<std::size_t> &sizes);

  /// Blocks follow each other in both, and the copies are in the order of the route's arrivals.
  void operator()(const double *own, double *copies);

private:
  Route route;
  std::vector<std::size_t> offsets;    ///< Of this rank's blocks.
  std::vector<std::size_t> sent_sizes; ///< By parcel.
  std::vector<std::size_t> arriving_sizes;
  std::size_t n_arriving;
  std::vector<double> buffer;
};

/// Adds a parcel for each item from `begin` to `end` and each rank whose box is within `reach` of
/// its `position(i)`.
template <typename Position>
void add_parcels_near(const std::vector<Box> &boxes, const double reach, const std::uint32_t begin,
                      const std::uint32_t end, const Position &position,
                      std::vector<Route::Parcel> &parcels) {
  Box all;
  for (std::uint32_t i = begin; i < end; ++i)
    all.include(position(i));
  for (unsigned int rank = 0; rank < boxes.size(); ++rank)
    if (boxes[rank].distance_square(all) <= reach * reach)
      for (std::uint32_t i = begin; i < end; ++i)
        if (boxes[rank].distance_square({position(i), position(i)}) <= reach * reach)
          parcels.push_back({rank, i});
}

} // namespace ibim::internal
