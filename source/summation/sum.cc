#include "summation/sum.h"

#include <ibim/base/exceptions.h>

#include "summation/direct_sum.h"
#include "summation/multilevel_sum.h"
#include "summation/tuning.h"

namespace ibim::internal {
namespace {

/// The direct sum on several ranks: each takes its own sources to the targets of all.
class GatheredSum : public Sum {
public:
  explicit GatheredSum(const SumProblem &problem)
      : comm(problem.partition.comm), first(comm.offset(problem.targets.size())),
        n_own(problem.targets.size()), targets(comm.gather(problem.targets)),
        sum({problem.kernel, problem.sources, problem.directions, targets, problem.accuracy}) {}

  void add(const Strengths &strengths, const Potentials &potentials) override {
    const bool with_gradients = comm.any(potentials.gradients != nullptr);
    std::vector<double> values(targets.size());
    std::vector<Vec3> gradients(with_gradients ? targets.size() : 0);
    sum.add(strengths, {values.data(), with_gradients ? gradients.data() : nullptr});
    values = comm.sum_each(std::move(values));
    gradients = comm.sum_each(std::move(gradients));
    for (std::size_t i = 0; i < n_own; ++i) {
      potentials.values[i] += values[first + i];
      if (potentials.gradients != nullptr)
        potentials.gradients[i] = potentials.gradients[i] + gradients[first + i];
    }
  }

private:
  Communicator comm;
  std::size_t first;
  std::size_t n_own;
  std::vector<Vec3> targets;
  DirectSum sum;
};

std::unique_ptr<Sum> make_direct_sum(const SumProblem &problem);

/// A direct sum for each range of sources.
class RangeSums : public Sum {
public:
  explicit RangeSums(const SumProblem &problem) {
    for (const SourceRange &range : problem.ranges) {
      const std::size_t n = range.end - range.begin;
      sums.emplace_back(range.begin, make_direct_sum({range.kernel,
                                                      {problem.sources.begin() + range.begin, n},
                                                      {problem.directions.begin() + range.begin, n},
                                                      problem.targets,
                                                      problem.accuracy,
                                                      problem.partition}));
    }
  }

  void add(const Strengths &strengths, const Potentials &potentials) override {
    for (const auto &[first, sum] : sums)
      sum->add(strengths.from(first), potentials);
  }

private:
  std::vector<std::pair<std::size_t, std::unique_ptr<Sum>>> sums;
};

std::unique_ptr<Sum> make_direct_sum(const SumProblem &problem) {
  if (!problem.ranges.empty())
    return std::make_unique<RangeSums>(problem);
  if (problem.partition.comm.is_alone())
    return std::make_unique<DirectSum>(problem);
  return std::make_unique<GatheredSum>(problem);
}

} // namespace

SumSize::SumSize(const SumProblem &problem)
    : is_3d(problem.kernel.dim == 3), digits(-std::log10(problem.accuracy)),
      kernel_cost(problem.kernel.far_field ? problem.kernel.far_field->relative_cost : 1),
      n_sources(problem.partition.comm.sum(static_cast<double>(problem.sources.size()))),
      n_targets(problem.partition.comm.sum(static_cast<double>(problem.targets.size()))),
      n_octaves(std::max<double>(problem.ranges.size(), 1)) {}

std::unique_ptr<Sum> make_sum(const SumProblem &problem, const unsigned int n_applications,
                              MemoryBudget &memory) {
  using namespace tuning::sum_costs;
  const Communicator &comm = problem.partition.comm;
  const SumSize size(problem);
  const double direct_seconds = comm.is_alone() || size.n_targets <= most_gathered_targets
                                    ? n_applications * DirectSum::expected_seconds(size)
                                    : infinity;
  if (multilevel_seconds(size, n_applications) < direct_seconds)
    try {
      return comm.together([&] { return make_multilevel_sum(problem, memory); });
    } catch (const ResourceLimit &) {
      if (direct_seconds > longest_direct_sum)
        throw;
    }
  return make_direct_sum(problem);
}

} // namespace ibim::internal
