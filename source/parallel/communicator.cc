#include "parallel/communicator.h"

#include <ibim/base/exceptions.h>

#include "base/machine.h"

#include <Teuchos_DefaultMpiComm.hpp>

#include <numeric>

namespace ibim::internal {
namespace {

/// An exception in a form that can be sent.
struct Failure {
  enum Kind : int { invalid_input, resource_limit, no_memory, other };

  static Failure of(const std::exception_ptr &thrown) {
    try {
      std::rethrow_exception(thrown);
    } catch (const InvalidInput &error) {
      return {invalid_input, error.what()};
    } catch (const ResourceLimit &error) {
      return {resource_limit, error.what()};
    } catch (const std::bad_alloc &) {
      return {no_memory, {}};
    } catch (const std::exception &error) {
      return {other, error.what()};
    } catch (...) {
      return {other, "Another rank has thrown an exception of an unknown type."};
    }
  }

  std::exception_ptr exception() const {
    return kind == invalid_input    ? std::make_exception_ptr(InvalidInput(text))
           : kind == resource_limit ? std::make_exception_ptr(ResourceLimit(text))
           : kind == no_memory      ? std::make_exception_ptr(std::bad_alloc())
                                    : std::make_exception_ptr(std::runtime_error(text));
  }

  int kind = other;
  std::string text;
};

/// On its way out, an exception that all ranks have passes other calls of together().
thread_local std::exception_ptr shared_failure;
thread_local unsigned int n_open_scopes = 0;

/// Some bytes as one item for MPI, whose counts are only an int.
class ItemType {
public:
  explicit ItemType(const std::size_t bytes) {
    MPI_Type_contiguous(static_cast<int>(bytes), MPI_BYTE, &type);
    MPI_Type_commit(&type);
  }
  ItemType(const ItemType &) = delete;
  ItemType &operator=(const ItemType &) = delete;
  ~ItemType() { MPI_Type_free(&type); }

  MPI_Datatype type = MPI_DATATYPE_NULL;
};

std::shared_ptr<const Teuchos::MpiComm<int>> duplicate(MPI_Comm communicator) {
  MPI_Comm copy = MPI_COMM_NULL;
  MPI_Comm_dup(communicator, &copy);
  return {new Teuchos::MpiComm<int>(copy), [copy](const Teuchos::MpiComm<int> *wrapper) mutable {
            delete wrapper;
            int has_ended = 0;
            MPI_Finalized(&has_ended);
            if (has_ended == 0)
              MPI_Comm_free(&copy);
          }};
}

} // namespace

Communicator::Scope::Scope() {
  ++n_open_scopes;
}

Communicator::Scope::~Scope() {
  if (--n_open_scopes == 0)
    shared_failure = nullptr;
}

Communicator::Communicator(MPI_Comm communicator) : ranks(communicator) {
  if (communicator == MPI_COMM_SELF)
    return;
  int has_started = 0;
  int has_ended = 0;
  MPI_Initialized(&has_started);
  MPI_Finalized(&has_ended);
  if (communicator == MPI_COMM_NULL || has_started == 0 || has_ended != 0)
    throw InvalidInput("The communicator is null, or MPI is not running. Initialise MPI first, or "
                       "leave the communicator as MPI_COMM_SELF.");
  int number = 0;
  MPI_Comm_rank(ranks, &number);
  own_rank = number;
  MPI_Comm_size(ranks, &number);
  n_ranks = number;

  check();
  if (!is_alone())
    channel = duplicate(ranks);
  MPI_Comm machine = MPI_COMM_NULL;
  MPI_Comm_split_type(ranks, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
  MPI_Comm_size(machine, &number);
  MPI_Comm_free(&machine);
  n_on_machine = static_cast<unsigned int>(max(number));
}

double Communicator::memory_limit(const std::optional<std::size_t> max_memory) const {
  return (max_memory ? static_cast<double>(*max_memory) : default_memory_limit()) / n_on_machine;
}

void Communicator::share(const std::exception_ptr &thrown) const {
  if (is_alone() || (thrown && thrown == shared_failure))
    return;
  int culprit = static_cast<int>(thrown ? own_rank : n_ranks);
  MPI_Allreduce(MPI_IN_PLACE, &culprit, 1, MPI_INT, MPI_MIN, ranks);
  if (culprit == static_cast<int>(n_ranks))
    return;

  const bool is_own = culprit == static_cast<int>(own_rank);
  Failure failure = is_own ? Failure::of(thrown) : Failure();
  std::array<int, 2> header{failure.kind, static_cast<int>(failure.text.size())};
  MPI_Bcast(header.data(), 2, MPI_INT, culprit, ranks);
  failure.kind = header[0];
  failure.text.resize(header[1]);
  MPI_Bcast(failure.text.data(), header[1], MPI_CHAR, culprit, ranks);
  shared_failure = is_own ? thrown : failure.exception();
  std::rethrow_exception(shared_failure);
}

void Communicator::reduce(void *values, const std::size_t n, const std::size_t bytes,
                          const std::function<void(const void *, void *)> &combine) const {
  // An operation for MPI has no argument of its own.
  thread_local std::function<void(const char *, char *, int)> operation;
  operation = [&](const char *earlier, char *later, const int count) {
    for (int i = 0; i < count; ++i)
      combine(earlier + i * bytes, later + i * bytes);
  };
  check();
  MPI_Op handle = MPI_OP_NULL;
  MPI_Op_create(
      [](void *earlier, void *later, int *count, MPI_Datatype * /*type*/) {
        operation(static_cast<char *>(earlier), static_cast<char *>(later), *count);
      },
      0, &handle);
  MPI_Allreduce(MPI_IN_PLACE, values, static_cast<int>(n), ItemType(bytes).type, handle, ranks);
  MPI_Op_free(&handle);
}

std::size_t Communicator::offset(const std::size_t count) const {
  std::uint64_t total = count;
  check();
  if (!is_alone())
    MPI_Scan(MPI_IN_PLACE, &total, 1, MPI_UINT64_T, MPI_SUM, ranks);
  return total - count;
}

void Communicator::gather_bytes(const void *own, const std::size_t n, const std::size_t bytes,
                                void *all) const {
  if (is_alone()) {
    std::copy_n(static_cast<const char *>(own), n * bytes, static_cast<char *>(all));
    return;
  }
  std::vector<int> counts(n_ranks);
  std::vector<int> offsets(n_ranks);
  const int count = static_cast<int>(n);
  check();
  MPI_Allgather(&count, 1, MPI_INT, counts.data(), 1, MPI_INT, ranks);
  std::exclusive_scan(counts.begin(), counts.end(), offsets.begin(), 0);
  const ItemType item(bytes);
  MPI_Allgatherv(own, count, item.type, all, counts.data(), offsets.data(), item.type, ranks);
}

std::string Communicator::pass_to_first(const unsigned int from, const std::string &text) const {
  constexpr std::size_t piece = 1 << 30;
  constexpr int tag = 0; // Those of Teuchos start at 26000.
  const std::size_t length = sum(own_rank == from ? text.size() : 0);
  std::string result = is_first() && from == 0 ? text : std::string(is_first() ? length : 0, ' ');
  check();
  for (std::size_t done = 0; from != 0 && done < length; done += piece) {
    const int count = static_cast<int>(std::min(piece, length - done));
    if (own_rank == from)
      MPI_Send(&text[done], count, MPI_CHAR, 0, tag, *channel->getRawMpiComm());
    if (is_first())
      MPI_Recv(&result[done], count, MPI_CHAR, static_cast<int>(from), tag,
               *channel->getRawMpiComm(), MPI_STATUS_IGNORE);
  }
  return result;
}

const Teuchos::Comm<int> &Communicator::for_trilinos() const {
  return *channel;
}

} // namespace ibim::internal
