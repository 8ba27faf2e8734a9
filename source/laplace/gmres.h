#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "parallel/team.h"

namespace ibim::internal {

using Operator = std::function<std::vector<double>(const std::vector<double> &)>;

/// The vectors that GMRES keeps before it restarts.
constexpr unsigned int gmres_basis_size = 50;

struct GmresResult {
  std::vector<double> solution;
  unsigned int n_iterations;
};

/// Belos's GMRES from a zero start, until the residual has fallen by `reduction` or for
/// `max_iterations`. Each rank has its part of the vectors.
GmresResult gmres(const Team &team, const Operator &matrix,
                  const std::vector<double> &right_hand_side, double reduction,
                  unsigned int max_iterations);

} // namespace ibim::internal
