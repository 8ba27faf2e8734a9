#include "io/volumes/vtk_image.h"

#include <ibim/base/exceptions.h>

#include <vtkDataArray.h>
#include <vtkDataSetAttributes.h>
#include <vtkImageData.h>
#include <vtkMatrix3x3.h>
#include <vtkUnsignedCharArray.h>

namespace ibim::internal {

void refuse_damaged_image() {
  throw InvalidInput(
      "It is truncated or damaged, or is not VTK image data. Write or copy it again.");
}

Declared choose(const std::vector<Declared> &arrays, const std::string &name) {
  std::vector<Declared> fitting;
  std::string names;
  // Names that start with "vtk" are VTK's own masks.
  for (const Declared &array : arrays)
    if (array.n_components == 1 && array.name.rfind("vtk", 0) != 0) {
      names += (names.empty() ? "'" : ", '") + array.name + "'";
      if (name.empty() || array.name == name)
        fitting.push_back(array);
    }
  if (names.empty())
    throw InvalidInput("It has no named array with one component. Save a scalar field in it.");
  if (fitting.empty())
    throw InvalidInput("It has no scalar array '" + name + "'. Choose one of " + names + ".");
  const auto active =
      std::find_if(fitting.begin(), fitting.end(), std::mem_fn(&Declared::is_active));
  if (active != fitting.end())
    return *active;
  if (fitting.size() > 1 && name.empty())
    throw InvalidInput("It has several arrays. Choose one of " + names +
                       " (on the command line, with --array).");
  return fitting[0];
}

Volume to_volume(vtkImageData &image, const Declared &array) {
  Volume volume;
  const int *const extent = image.GetExtent();
  std::vector<double> lengths(3);
  Vec3 first{};
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const int n_cells = extent[2 * axis + 1] - extent[2 * axis];
    const bool is_centered = array.is_on_cells && n_cells > 0;
    lengths[axis] = n_cells + (is_centered ? 0 : 1);
    first[axis] = extent[2 * axis] + (is_centered ? 0.5 : 0);
    for (unsigned int row = 0; row < 3; ++row)
      volume.view.steps[axis][row] =
          image.GetDirectionMatrix()->GetData()[std::size_t{3} * row + axis] *
          image.GetSpacing()[axis];
  }
  image.TransformContinuousIndexToPhysicalPoint(first.data(), volume.view.origin.data());

  vtkSmartPointer<vtkDataArray> values =
      image.GetAttributes(array.is_on_cells ? vtkDataObject::CELL : vtkDataObject::POINT)
          ->GetArray(array.name.c_str());
  if (values == nullptr ||
      static_cast<std::size_t>(values->GetNumberOfTuples()) != volume.set_size(lengths))
    refuse_damaged_image();
  if (values->GetDataType() == VTK_BIT) {
    const vtkSmartPointer<vtkDataArray> bits =
        std::exchange(values, vtkSmartPointer<vtkUnsignedCharArray>::New());
    values->DeepCopy(bits);
  }
  const bool is_float = values->GetDataType() == VTK_FLOAT || values->GetDataType() == VTK_DOUBLE;
  volume.set_values(
      {is_float                       ? 'f'
       : values->GetDataTypeMin() < 0 ? 'i'
                                      : 'u',
       static_cast<std::size_t>(values->GetDataTypeSize())},
      {static_cast<const char *>(values->GetVoidPointer(0)), [values](const char *) {}});
  return volume;
}

} // namespace ibim::internal
