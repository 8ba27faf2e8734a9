#include "summation/sum.h"

#include <ibim/base/exceptions.h>

#include "summation/direct_sum.h"
#include "summation/multilevel_sum.h"

namespace ibim::internal {

std::unique_ptr<Sum> make_sum(const SumProblem &problem, const unsigned int n_applications,
                              MemoryBudget &memory) {
  // No one would wait for direct sums of this many seconds, when more memory would avoid them.
  constexpr double longest_direct_sum = 60;
  const double direct_seconds = n_applications * DirectSum::expected_seconds(problem);
  if (problem.targets.size() > 0 && multilevel_seconds(problem, n_applications) < direct_seconds)
    try {
      return make_multilevel_sum(problem, memory);
    } catch (const ResourceLimit &) {
      if (direct_seconds > longest_direct_sum)
        throw;
    }
  return std::make_unique<DirectSum>(problem);
}

} // namespace ibim::internal
