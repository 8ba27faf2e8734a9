#pragma once

#include <ibim/base/options.h>

#include "base/span.h"
#include "base/vec3.h"

#include <cstring>
#include <exception>
#include <memory>
#include <type_traits>

namespace Teuchos {
template <typename Ordinal>
class Comm;
template <typename Ordinal>
class MpiComm;
} // namespace Teuchos

namespace ibim::internal {

/**
 * The ranks that work on one shape. All of them call each member that is not marked local, in the
 * same order. A communicator of one makes no call to MPI.
 *
 * An exception on one rank must not leave the others waiting. So each collective call starts with
 * a check(), and a rank that has thrown makes one too, in together(), from which all then throw.
 */
class Communicator {
public:
  Communicator() = default;

  /// @throws InvalidInput if the communicator is null, or MPI is not running.
  explicit Communicator(MPI_Comm communicator);

  // These five are local.
  MPI_Comm mpi() const { return ranks; }
  unsigned int rank() const { return own_rank; }
  unsigned int size() const { return n_ranks; }
  bool is_alone() const { return n_ranks == 1; }
  bool is_first() const { return own_rank == 0; }

  /// The most ranks that share a machine. Local.
  unsigned int size_on_machine() const { return n_on_machine; }

  /// A rank's share of the bytes that a caller allows on a machine, or else of the default. Local.
  double memory_limit(std::optional<std::size_t> max_memory) const;

  /// Calls `work`. If it throws on any rank, this throws on all.
  template <typename Work>
  auto together(const Work &work) const {
    const Scope scope;
    try {
      if constexpr (std::is_void_v<decltype(work())>) {
        work();
        check();
      } else {
        auto result = work();
        check();
        return result;
      }
    } catch (...) {
      share(std::current_exception());
      throw;
    }
  }

  /// Throws what another rank has thrown, if one has.
  void check() const { share(nullptr); }

  /// Calls `combine(a, b)`, which adds b to a, on the ranks' values in their order.
  template <typename T, typename Combine>
  void merge_each(T *values, const std::size_t n, const Combine &combine) const {
    static_assert(std::is_trivially_copyable_v<T>);
    if (!is_alone())
      reduce(values, n, sizeof(T), [&](const void *earlier, void *later) {
        // MPI's own buffers need not be aligned.
        std::array<T, 2> pair;
        std::memcpy(&pair[0], earlier, sizeof(T));
        std::memcpy(&pair[1], later, sizeof(T));
        combine(pair[0], pair[1]);
        std::memcpy(later, &pair[0], sizeof(T));
      });
  }

  template <typename T, typename Combine>
  T merge(T value, const Combine &combine) const {
    merge_each(&value, 1, combine);
    return value;
  }

  /// Of a std::vector or a std::array.
  template <typename Numbers>
  Numbers sum_each(Numbers numbers) const {
    merge_each(numbers.data(), numbers.size(), [](auto &a, const auto &b) { a = a + b; });
    return numbers;
  }

  template <typename Number>
  Number sum(const Number number) const {
    return sum_each(std::array{number})[0];
  }

  /// NaN if any is.
  double max(const double number) const {
    return merge(number, [](double &a, const double b) { a = larger(a, b); });
  }

  bool any(const bool flag) const { return max(flag ? 1 : 0) > 0; }
  bool all(const bool flag) const { return !any(!flag); }

  Box hull(const Box &box) const {
    return merge(box, [](Box &a, const Box &b) { a.include(b); });
  }

  /// The first that there is.
  template <typename T>
  std::optional<T> first(const std::optional<T> &value) const {
    return merge(value, [](std::optional<T> &a, const std::optional<T> &b) { a = a ? a : b; });
  }

  /// The sum over the ranks before this one.
  std::size_t offset(std::size_t count) const;

  /// The values of all ranks, one after the other.
  template <typename T>
  std::vector<T> gather(const Span<T> &own) const {
    static_assert(std::is_trivially_copyable_v<T>);
    std::vector<T> all(sum(own.size()));
    gather_bytes(own.begin(), own.size(), sizeof(T), all.data());
    return all;
  }

  /// The text of rank `from` on the first rank, and none on the others.
  std::string pass_to_first(unsigned int from, const std::string &text) const;

  /// The same ranks, if they are several. Local, but what is sent on it must follow a check().
  const Teuchos::Comm<int> &for_trilinos() const;

private:
  /// Of a call of together(). The outermost lets go of the exception that was shared, which may
  /// hold a caller's objects.
  struct Scope {
    Scope();
    Scope(const Scope &) = delete;
    Scope &operator=(const Scope &) = delete;
    ~Scope();
  };

  void share(const std::exception_ptr &thrown) const;
  void reduce(void *values, std::size_t n, std::size_t bytes,
              const std::function<void(const void *, void *)> &combine) const;
  void gather_bytes(const void *own, std::size_t n, std::size_t bytes, void *all) const;

  MPI_Comm ranks = MPI_COMM_SELF;
  /// A duplicate, so that a message between two ranks never meets one of the host's. Checks stay on
  /// the original, where those of all communicators on it match.
  std::shared_ptr<const Teuchos::MpiComm<int>> channel;
  unsigned int own_rank = 0;
  unsigned int n_ranks = 1;
  unsigned int n_on_machine = 1;
};

} // namespace ibim::internal
