#include <ibim/io/write_vti.h>

#include "base/text.h"
#include "io/files.h"
#include "io/results/potential_image.h"
#include "io/results/vtk_xml.h"
#include "quadrature/rule.h"

#include <iomanip>

namespace ibim {
namespace {
using namespace internal;

void write_image(std::ostream &stream, const PotentialImage &grid) {
  const auto words = [](const Vec3 &v) {
    return concat(std::setprecision(17), v[0], ' ', v[1], ' ', v[2]);
  };
  const std::string extent =
      concat("0 ", grid.size[0] - 1, " 0 ", grid.size[1] - 1, " 0 ", grid.size[2] - 1);
  write_vtk_start(stream, "ImageData");
  stream << "<ImageData WholeExtent=\"" << extent << "\" Origin=\"" << words(grid.origin)
         << "\" Spacing=\"" << words(grid.steps) << "\">\n<Piece Extent=\"" << extent
         << "\">\n<PointData Scalars=\"potential\">\n";
  write_vtk_array(stream, "potential", grid.values);
  if (!grid.gradients.empty())
    write_vtk_array(stream, "gradient", grid.gradients, 3);
  stream << "</PointData>\n</Piece>\n</ImageData>\n</VTKFile>\n";
}

} // namespace

template <int dim>
void write_vti(const std::filesystem::path &file, const LaplaceSolution<dim> &solution,
               const dealii::BoundingBox<dim> &box, const unsigned int n_samples,
               const Wanted wanted) {
  const PotentialImage image(solution, box, n_samples, wanted);
  const Communicator comm = solution.quadrature().internal_rule()->comm();
  comm.together([&] {
    if (comm.is_first())
      write_whole(file, [&](std::ostream &stream) { write_image(stream, image); });
  });
}

template void write_vti(const std::filesystem::path &, const LaplaceSolution<2> &,
                        const dealii::BoundingBox<2> &, unsigned int, Wanted);
template void write_vti(const std::filesystem::path &, const LaplaceSolution<3> &,
                        const dealii::BoundingBox<3> &, unsigned int, Wanted);

} // namespace ibim
