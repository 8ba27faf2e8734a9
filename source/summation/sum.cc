#include "summation/sum.h"

#include "base/machine.h"
#include "summation/direct_sum.h"
#include "summation/lattice_sum.h"

namespace ibim::internal {

std::unique_ptr<Sum> make_sum(const SumProblem &problem, const unsigned int n_applications,
                              const double max_bytes) {
  // No one would wait for a direct sum of this many seconds, when more memory would avoid it.
  constexpr double longest_direct_sum = 60;
  const double direct_seconds = DirectSum::expected_seconds(problem);
  const LatticeLayout layout(problem);
  if (LatticeSum::expected_seconds(problem, layout, n_applications) <
      direct_seconds * n_applications) {
    if (direct_seconds > longest_direct_sum)
      require_memory("The lattice of the fast sum", layout.bytes(), max_bytes);
    if (layout.bytes() <= max_bytes)
      return std::make_unique<LatticeSum>(problem, layout);
  }
  return std::make_unique<DirectSum>(problem);
}

} // namespace ibim::internal
