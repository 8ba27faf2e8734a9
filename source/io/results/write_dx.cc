#include <ibim/io/write_dx.h>

#include "base/text.h"
#include "io/files.h"
#include "io/results/potential_image.h"
#include "quadrature/rule.h"

#include <iomanip>

namespace ibim {
namespace {

void write_dx_field(std::ostream &stream, const internal::PotentialImage &image) {
  const auto [nx, ny, nz] = image.size;
  const std::string counts = internal::concat(" counts ", nx, ' ', ny, ' ', nz, '\n');
  stream << std::scientific << std::setprecision(9) << "object 1 class gridpositions" << counts
         << "origin " << image.origin[0] << ' ' << image.origin[1] << ' ' << image.origin[2] << '\n'
         << "delta " << image.steps[0] << " 0 0\ndelta 0 " << image.steps[1] << " 0\ndelta 0 0 "
         << image.steps[2] << '\n'
         << "object 2 class gridconnections" << counts
         << "object 3 class array type double rank 0 items " << image.n_points()
         << " data follows\n"
         << std::setprecision(6);

  // Here z runs fastest, and a line has three values.
  for (std::size_t k = 0; k < image.n_points(); ++k) {
    const double value = image.values[k / (ny * nz) + nx * (k / nz % ny + ny * (k % nz))];
    stream << (std::isfinite(value) ? value : 0)
           << (k % 3 == 2 || k + 1 == image.n_points() ? '\n' : ' ');
  }
  stream << "attribute \"dep\" string \"positions\"\n"
            "object \"potential\" class field\n"
            "component \"positions\" value 1\n"
            "component \"connections\" value 2\n"
            "component \"data\" value 3\n";
}

} // namespace

void write_dx(const std::filesystem::path &file, const LaplaceSolution<3> &solution,
              const dealii::BoundingBox<3> &box, const unsigned int n_samples) {
  const internal::PotentialImage image(solution, box, n_samples, Wanted::values);
  const internal::Communicator comm = solution.quadrature().internal_rule()->comm();
  comm.together([&] {
    if (comm.is_first())
      internal::write_whole(file, [&](std::ostream &stream) { write_dx_field(stream, image); });
  });
}

} // namespace ibim
