#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "parallel/communicator.h"

namespace ibim::internal {

using Operator = std::function<std::vector<double>(const std::vector<double> &)>;

struct GmresResult {
  std::vector<double> solution;
  unsigned int n_iterations;
};

/// One cycle of Belos's GMRES from a zero start, until the residual has fallen by `reduction` or
/// for `max_iterations`. Each iteration keeps one vector, of which each rank has its part.
GmresResult gmres(const Communicator &comm, const Operator &matrix,
                  std::vector<double> right_hand_side, double reduction,
                  unsigned int max_iterations);

} // namespace ibim::internal
