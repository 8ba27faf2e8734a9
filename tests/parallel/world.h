#pragma once

#include "parallel/team.h"

namespace ibim::test {

inline internal::Team world() {
  return internal::Team(MPI_COMM_WORLD);
}

inline Options on_all_ranks(const double tolerance) {
  return {Tolerance(tolerance), {{}, MPI_COMM_WORLD}};
}

} // namespace ibim::test
