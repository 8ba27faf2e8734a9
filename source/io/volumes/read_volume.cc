#include "io/volumes/read_volume.h"

#include "io/files.h"

namespace ibim::internal {
namespace {

/// Puts a slice in the plane. One that is parallel to two axes keeps its coordinates along them;
/// a tilted one is measured from its first sample, with x along its first axis.
void flatten(Vec3 &origin, Vec3 &first, Vec3 &second) {
  const Vec3 normal = cross(first, second);
  Vec3 x = (1 / norm(first)) * first;
  Vec3 y = (1 / norm(normal)) * cross(normal, x);
  Vec3 corner{};
  for (unsigned int axis = 0; axis < 3; ++axis)
    if (std::abs(normal[axis]) > (1 - 1e-12) * norm(normal)) {
      x = y = {};
      x[axis == 0 ? 1 : 0] = y[axis == 2 ? 1 : 2] = 1;
      corner = origin;
    }
  origin = corner;
  for (Vec3 *vector : {&origin, &first, &second})
    *vector = {{dot(*vector, x), dot(*vector, y), 0}};
}

void drop_single_axis(GridFrame &frame) {
  const auto single = std::find(frame.size.begin(), frame.size.end(), 1) - frame.size.begin();
  if (single == 3)
    return;
  std::rotate(&frame.size[single], &frame.size[single] + 1, frame.size.end());
  std::rotate(&frame.steps[single], &frame.steps[single] + 1, frame.steps.end());
  frame.dim = 2;
  frame.steps[2] = {};
  flatten(frame.origin, frame.steps[0], frame.steps[1]);
}

std::optional<Volume> read_format(const std::filesystem::path &file, const std::string &array) {
  const std::string ending = ending_of(file);
  if (ending == ".vti" || ending == ".vtk")
    return ending == ".vti" ? read_vti(file, array) : read_legacy_vtk(file, array);
  if (!array.empty())
    throw InvalidInput("Only VTK's formats have arrays by name. Give no name.");
  if (ending == ".mha" || ending == ".mhd")
    return read_meta_image(file);
  if (ending == ".nrrd" || ending == ".nhdr")
    return read_nrrd(file);
  if (ending == ".nii" || ending == ".nii.gz")
    return read_nifti(file);
  if (ending == ".npy")
    return parse_npy(std::make_shared<std::string>(read_bytes(file, 1)));
  return {};
}

} // namespace

std::optional<Volume> read_volume(const std::filesystem::path &file, const std::string &array) {
  if (std::error_code error; !std::filesystem::is_fifo(file, error))
    open_input(file);
  std::optional<Volume> volume = read_format(file, array);
  if (volume)
    drop_single_axis(volume->view);
  return volume;
}

} // namespace ibim::internal
