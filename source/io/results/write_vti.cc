#include <ibim/io/write_vti.h>

#include <ibim/base/exceptions.h>

#include "base/conversions.h"
#include "base/machine.h"
#include "base/text.h"
#include "io/files.h"
#include "io/results/vtk_xml.h"
#include "quadrature/rule.h"

#include <iomanip>

namespace ibim {
namespace {
using namespace internal;

/// Samples from corner to corner of a box, at nearly equal steps along each axis.
struct ImageGrid {
  ImageGrid(const unsigned int dim, const Box &box, const unsigned int n_samples)
      : origin(box.lower) {
    if (n_samples < 2)
      throw InvalidInput(
          concat("An image of ", n_samples, " samples has no extent. Give 2 or more."));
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

  std::size_t n_points() const { return size[0] * size[1] * size[2]; }

  Vec3 point(std::size_t number) const {
    Vec3 result = origin;
    for (unsigned int axis = 0; axis < 3; number /= size[axis++])
      result[axis] += steps[axis] * static_cast<double>(number % size[axis]);
    return result;
  }

  Vec3 origin;
  Vec3 steps{{1, 1, 1}};
  std::array<std::size_t, 3> size{};
};

void write_image(std::ostream &stream, const ImageGrid &grid, const std::vector<double> &values,
                 const std::vector<double> &gradients) {
  const auto words = [](const Vec3 &v) {
    return concat(std::setprecision(17), v[0], ' ', v[1], ' ', v[2]);
  };
  const std::string extent =
      concat("0 ", grid.size[0] - 1, " 0 ", grid.size[1] - 1, " 0 ", grid.size[2] - 1);
  write_vtk_start(stream, "ImageData");
  stream << "<ImageData WholeExtent=\"" << extent << "\" Origin=\"" << words(grid.origin)
         << "\" Spacing=\"" << words(grid.steps) << "\">\n<Piece Extent=\"" << extent
         << "\">\n<PointData Scalars=\"potential\">\n";
  write_vtk_array(stream, "potential", values);
  if (!gradients.empty())
    write_vtk_array(stream, "gradient", gradients, 3);
  stream << "</PointData>\n</Piece>\n</ImageData>\n</VTKFile>\n";
}

} // namespace

template <int dim>
void write_vti(const std::filesystem::path &file, const LaplaceSolution<dim> &solution,
               const dealii::BoundingBox<dim> &box, const unsigned int n_samples,
               const Wanted wanted) {
  const auto &[lower, upper] = box.get_boundary_points();
  const ImageGrid grid(dim, {to_vec3(lower), to_vec3(upper)}, n_samples);
  const Communicator comm = solution.quadrature().internal_rule()->comm();

  // In slabs, so that the evaluation's own arrays stay small beside the image.
  constexpr std::size_t slab = 1 << 20;
  std::vector<double> values;
  std::vector<double> gradients;
  for (std::size_t first = 0; first < grid.n_points(); first += slab) {
    std::vector<dealii::Point<dim>> points(comm.is_first() ? std::min(slab, grid.n_points() - first)
                                                           : 0);
    for (std::size_t i = 0; i < points.size(); ++i)
      points[i] = to_point<dim>(grid.point(first + i));
    const PointValues<dim> found = solution.evaluate(points, wanted);
    values.insert(values.end(), found.values.begin(), found.values.end());
    for (const dealii::Tensor<1, dim> &gradient : found.gradients) {
      const Vec3 entries = to_vec3(gradient);
      gradients.insert(gradients.end(), entries.begin(), entries.end());
    }
  }
  comm.together([&] {
    if (comm.is_first())
      write_whole(file,
                  [&](std::ostream &stream) { write_image(stream, grid, values, gradients); });
  });
}

template void write_vti(const std::filesystem::path &, const LaplaceSolution<2> &,
                        const dealii::BoundingBox<2> &, unsigned int, Wanted);
template void write_vti(const std::filesystem::path &, const LaplaceSolution<3> &,
                        const dealii::BoundingBox<3> &, unsigned int, Wanted);

} // namespace ibim
