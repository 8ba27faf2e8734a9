#include "io/results/potential_image.h"

#include <ibim/base/exceptions.h>

#include "base/conversions.h"
#include "base/machine.h"
#include "base/text.h"
#include "quadrature/rule.h"

namespace ibim::internal {

template <int dim>
PotentialImage::PotentialImage(const LaplaceSolution<dim> &solution,
                               const dealii::BoundingBox<dim> &box, const unsigned int n_samples,
                               const Wanted wanted) {
  const auto &[lower, upper] = box.get_boundary_points();
  lay_out(dim, {to_vec3(lower), to_vec3(upper)}, n_samples);
  const bool is_first = solution.quadrature().internal_rule()->comm().is_first();

  // In slabs, so that the evaluation's own arrays stay small beside the image.
  constexpr std::size_t slab = 1 << 20;
  for (std::size_t first = 0; first < n_points(); first += slab) {
    std::vector<dealii::Point<dim>> points(is_first ? std::min(slab, n_points() - first) : 0);
    for (std::size_t i = 0; i < points.size(); ++i)
      points[i] = to_point<dim>(point(first + i));
    const PointValues<dim> found = solution.evaluate(points, wanted);
    values.insert(values.end(), found.values.begin(), found.values.end());
    for (const dealii::Tensor<1, dim> &gradient : found.gradients) {
      const Vec3 entries = to_vec3(gradient);
      gradients.insert(gradients.end(), entries.begin(), entries.end());
    }
  }
}

void PotentialImage::lay_out(const unsigned int dim, const Box &box, const unsigned int n_samples) {
  if (n_samples < 2)
    throw InvalidInput(
        concat("An image of ", n_samples, " samples has no extent. Give 2 or more."));
  origin = box.lower;
  Vec3 counts{{1, 1, 1}};
  for (unsigned int axis = 0; axis < dim; ++axis) {
    const double side = box.extent()[axis];
    if (!(side > 0 && side < infinity))
      throw InvalidInput("The image's box is empty or not finite. Give its lower corner first.");
    counts[axis] += std::max(1., std::round((n_samples - 1) * side / box.longest_side()));
    steps[axis] = side / (counts[axis] - 1);
  }
  // The values and the gradients, and their copies on the way to base 64.
  require_memory_for_data(concat("An image of ", n_samples, " samples a side"),
                          120 * counts[0] * counts[1] * counts[2]);
  std::copy(counts.begin(), counts.end(), size.begin());
}

Vec3 PotentialImage::point(std::size_t number) const {
  Vec3 result = origin;
  for (unsigned int axis = 0; axis < 3; number /= size[axis++])
    result[axis] += steps[axis] * static_cast<double>(number % size[axis]);
  return result;
}

template PotentialImage::PotentialImage(const LaplaceSolution<2> &, const dealii::BoundingBox<2> &,
                                        unsigned int, Wanted);
template PotentialImage::PotentialImage(const LaplaceSolution<3> &, const dealii::BoundingBox<3> &,
                                        unsigned int, Wanted);

} // namespace ibim::internal
