#pragma once

#include "parallel/communicator.h"

namespace ibim::test {

inline internal::Communicator world() {
  return internal::Communicator(MPI_COMM_WORLD);
}

inline Options on_all_ranks(const double tolerance) {
  return {Tolerance(tolerance), {{}, MPI_COMM_WORLD}};
}

} // namespace ibim::test
