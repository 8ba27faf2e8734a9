#include "io/vtk/vtk_data.h"

#include "base/text.h"
#include "io/volumes/volume.h"

namespace ibim::internal {
namespace {

/// The bits of the array vtkGhostType, from vtkDataSetAttributes.h.
constexpr unsigned int hidden_point_flag = 2;
constexpr unsigned int hidden_cell_flag = 32;

/// Names that start with "vtk" are those of VTK's own flags and numbers.
bool is_users_scalar(const VtkArray &array) {
  return array.n_components == 1 && array.name.rfind("vtk", 0) != 0;
}

} // namespace

VtkExtent VtkExtent::from_bounds(const std::vector<double> &bounds) {
  VtkExtent extent;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    extent.first[axis] = bounds[2 * axis];
    extent.last[axis] = std::max(bounds[2 * axis + 1], bounds[2 * axis] - 1);
  }
  for (const double bound : bounds)
    if (bound != std::floor(bound) || !(std::abs(bound) < 0x1p31))
      refuse_damaged(concat("its extent has the index ", bound));
  return extent;
}

void VtkExtent::for_each_corner(const std::size_t cell,
                                const std::function<void(std::size_t)> &visit) const {
  const std::array<std::size_t, 3> index{cell % n_cells(0), cell / n_cells(0) % n_cells(1),
                                         cell / n_cells(0) / n_cells(1)};
  const auto end = [&](const unsigned int axis) {
    return std::min(index[axis] + 2, n_points(axis));
  };
  for (std::size_t k = index[2]; k < end(2); ++k)
    for (std::size_t j = index[1]; j < end(1); ++j)
      for (std::size_t i = index[0]; i < end(0); ++i)
        visit((k * n_points(1) + j) * n_points(0) + i);
}

void VtkPiece::set_extent(const VtkExtent &given) {
  const Vec3 size = given.last - given.first + Vec3{{1, 1, 1}};
  require_sample_count(size[0] * size[1] * size[2], 1);
  extent = given;
  n_points = given.n_points(0) * given.n_points(1) * given.n_points(2);
  n_cells = given.n_cells(0) * given.n_cells(1) * given.n_cells(2);
}

std::optional<NumberArray> VtkPiece::values(const std::string &name, const bool is_on_cells) const {
  for (const VtkArray &array : arrays)
    if (array.name == name && array.is_on_cells == is_on_cells && array.n_components == 1) {
      NumberArray numbers = array.read();
      if (const std::size_t due = is_on_cells ? n_cells : n_points; numbers.size != due)
        refuse_damaged(concat("its array '", printable(name), "' has ", numbers.size,
                              " values for ", due, is_on_cells ? " cells" : " points"));
      return numbers;
    }
  return {};
}

std::vector<bool> VtkPiece::flagged(const bool is_on_cells,
                                    const unsigned int more_ghost_flags) const {
  const unsigned int ghost_flags =
      more_ghost_flags | (is_on_cells ? hidden_cell_flag : hidden_point_flag);
  const std::optional<NumberArray> valid = values("vtkValidPointMask", is_on_cells);
  const std::optional<NumberArray> ghosts = values("vtkGhostType", is_on_cells);
  std::vector<bool> flags(valid ? valid->size : ghosts ? ghosts->size : 0);
  for (std::size_t i = 0; i < flags.size(); ++i) {
    const double ghost = ghosts ? (*ghosts)[i] : 0;
    flags[i] = (valid && (*valid)[i] == 0) ||
               (ghost > 0 && ghost < 256 && (static_cast<unsigned int>(ghost) & ghost_flags) != 0);
  }
  return flags;
}

std::string VtkData::scalar_names() const {
  std::string names;
  for (const VtkArray &array : pieces.front().arrays)
    if (is_users_scalar(array))
      names += (names.empty() ? "'" : ", '") + array.name + "'";
  return names;
}

VtkArray VtkData::choose_array(const std::string &name) const {
  const std::string names = scalar_names();
  if (names.empty())
    throw InvalidInput("It has no named array with one component, or is truncated before it. Save "
                       "a scalar field in it.");
  std::vector<VtkArray> fitting;
  for (const VtkArray &array : pieces.front().arrays)
    if (is_users_scalar(array) && (name.empty() || array.name == name))
      fitting.push_back(array);
  if (fitting.empty())
    throw InvalidInput("It has no scalar array '" + name + "'. Choose one of " + names + ".");
  const auto active =
      std::find_if(fitting.begin(), fitting.end(), std::mem_fn(&VtkArray::is_active));
  if (active != fitting.end())
    return *active;
  if (fitting.size() > 1 && name.empty())
    throw InvalidInput("It has several arrays. Choose one of " + names +
                       " (on the command line, with --array).");
  return fitting[0];
}

std::array<Vec3, 3> vtk_steps(const std::vector<double> &spacing,
                              const std::vector<double> &direction) {
  std::array<Vec3, 3> steps{};
  for (std::size_t axis = 0; axis < 3; ++axis)
    for (std::size_t row = 0; row < 3; ++row)
      steps[axis][row] = spacing[axis] * direction[3 * row + axis];
  return steps;
}

} // namespace ibim::internal
