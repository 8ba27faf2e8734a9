#include "potentials/pole_sum.h"

#include "base/machine.h"
#include "base/point_tree.h"
#include "potentials/tuning.h"
#include "summation/sum.h"

namespace ibim::internal {

void add_pole_sum(const KernelPointer &kernel, const std::vector<Vec3> &poles,
                  const std::vector<double> &strengths, const std::vector<Vec3> &points,
                  const double accuracy, PointPotentials &potentials) {
  using namespace tuning::poles;
  const auto add = [&](const std::size_t i, const std::size_t j, const double value,
                       const double slope) {
    potentials.values[i] += strengths[j] * value;
    if (!potentials.gradients.empty())
      potentials.gradients[i] =
          potentials.gradients[i] - (strengths[j] * slope) * (points[i] - poles[j]);
  };
  Box bounds;
  for (const Vec3 &pole : poles)
    bounds.include(pole);
  if (std::min(poles.size(), points.size()) < least_for_lattices || bounds.longest_side() == 0) {
    parallel_for(poles.empty() ? 0 : points.size(), points_per_task,
                 [&](const std::size_t begin, const std::size_t end) {
                   for (std::size_t i = begin; i < end; ++i)
                     for (std::size_t j = 0; j < poles.size(); ++j) {
                       const Radial g = (*kernel)(norm_square(points[i] - poles[j]));
                       add(i, j, g.value, g.slope);
                     }
                 });
    return;
  }

  const double spacing = bounds.longest_side() / std::pow(poles.size(), 1. / kernel->dim);
  const RegularizedKernel smooth(kernel, {delta_in_spacings * spacing, 1});
  const SumProblem problem{smooth.for_sums(accuracy), poles, poles, points, accuracy};
  MemoryBudget memory(infinity);
  make_sum(problem, 1, memory)->add({strengths.data()}, potentials.entries());

  const PointTree tree(poles);
  parallel_for(points.size(), points_per_task, [&](const std::size_t begin, const std::size_t end) {
    for (std::size_t i = begin; i < end; ++i)
      for (const auto &[j, r_square] : tree.within(points[i], problem.kernel.range)) {
        const Radial exact = (*kernel)(r_square);
        const Radial summed = smooth(r_square);
        add(i, j, exact.value - summed.value, exact.slope - summed.slope);
      }
  });
}

} // namespace ibim::internal
