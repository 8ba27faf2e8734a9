#include "base/text.h"
#include "io/files.h"
#include "io/raw_samples.h"

#include <vtkCellData.h>
#include <vtkCommand.h>
#include <vtkDataArray.h>
#include <vtkDataArraySelection.h>
#include <vtkDataCompressor.h>
#include <vtkExecutive.h>
#include <vtkImageData.h>
#include <vtkMatrix3x3.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkXMLDataElement.h>
#include <vtkXMLDataParser.h>
#include <vtkXMLImageDataReader.h>

namespace ibim::internal {
namespace {
namespace fs = std::filesystem;

/// VTK's readers leave their error code at zero on a damaged file, and print unless observed.
class Complaints : public vtkCommand {
public:
  static Complaints *New() { return new Complaints; }

  void watch(vtkObject *object) {
    if (object != nullptr)
      for (const auto event : {ErrorEvent, WarningEvent})
        object->AddObserver(event, this);
  }

  void Execute(vtkObject * /*caller*/, const unsigned long event, void * /*text*/) override {
    has_error = has_error || event == ErrorEvent;
  }

  bool has_error = false;
};

/// An array of the file, as its XML declares it.
struct Declared {
  std::string name;
  bool is_on_cells;
  bool is_active;
  int n_components;
};

std::vector<Declared> declared_arrays(vtkXMLDataElement &piece) {
  std::vector<Declared> arrays;
  for (const bool is_on_cells : {false, true})
    if (vtkXMLDataElement *const data =
            piece.FindNestedElementWithName(is_on_cells ? "CellData" : "PointData"))
      for (int i = 0; i < data->GetNumberOfNestedElements(); ++i) {
        vtkXMLDataElement *const array = data->GetNestedElement(i);
        const char *const name = array->GetAttribute("Name");
        const char *const active = data->GetAttribute("Scalars");
        int n_components = 1;
        array->GetScalarAttribute("NumberOfComponents", n_components);
        // Names that start with "vtk" are VTK's own masks.
        if (name != nullptr && std::string(name).rfind("vtk", 0) != 0)
          arrays.push_back(
              {name, is_on_cells, active != nullptr && std::string(active) == name, n_components});
      }
  return arrays;
}

Declared choose(const std::vector<Declared> &arrays, const std::string &name,
                const fs::path &file) {
  std::vector<Declared> fitting;
  std::string names;
  for (const Declared &array : arrays)
    if (array.n_components == 1) {
      names += (names.empty() ? "'" : ", '") + array.name + "'";
      if (name.empty() || array.name == name)
        fitting.push_back(array);
    }
  if (names.empty())
    refuse_file(file, "It has no named array with one component. Save a scalar field in it.");
  if (fitting.empty())
    refuse_file(file, "It has no scalar array '" + name + "'. Choose one of " + names + ".");
  const auto active = std::find_if(fitting.begin(), fitting.end(),
                                   [](const Declared &array) { return array.is_active; });
  if (active != fitting.end())
    return *active;
  if (fitting.size() > 1 && name.empty())
    refuse_file(file, "It has several arrays. Choose one of " + names +
                          " (on the command line, with --array).");
  return fitting[0];
}

/// Values on cells stand at their centres.
RawGrid grid_of(vtkImageData &image, const bool is_on_cells) {
  RawGrid grid;
  grid.has_coordinates = true;
  const int *const extent = image.GetExtent();
  Vec3 first{};
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const int n_cells = extent[2 * axis + 1] - extent[2 * axis];
    const bool is_centered = is_on_cells && n_cells > 0;
    grid.size[axis] = std::max(n_cells + (is_centered ? 0 : 1), 0);
    first[axis] = extent[2 * axis] + (is_centered ? 0.5 : 0);
    for (unsigned int row = 0; row < 3; ++row)
      grid.steps[axis][row] = image.GetDirectionMatrix()->GetData()[std::size_t{3} * row + axis] *
                              image.GetSpacing()[axis];
  }
  image.TransformContinuousIndexToPhysicalPoint(first.data(), grid.origin.data());
  grid.strides = {1, grid.size[0], grid.size[0] * grid.size[1]};
  return grid;
}

/// The number of points that an element's extent holds. Zero if it has none.
double count_points(vtkXMLDataElement &element, const char *attribute) {
  std::array<double, 6> extent{};
  double count = element.GetVectorAttribute(attribute, 6, extent.data()) == 6 ? 1 : 0;
  for (std::size_t axis = 0; axis < 3; ++axis)
    count *= std::max(extent[2 * axis + 1] - extent[2 * axis] + 1, 0.);
  return count;
}

/// VTK takes a default in silence for an attribute that it cannot read.
void require_numbers(vtkXMLDataElement &element, const char *attribute, const int count,
                     const fs::path &file) {
  const char *const text = element.GetAttribute(attribute);
  if (text == nullptr)
    return;
  std::istringstream stream(text);
  stream.imbue(std::locale::classic());
  int n_read = 0;
  for (double number = 0; stream >> number;)
    ++n_read;
  if (n_read != count || !stream.eof())
    refuse_file(file,
                concat("Its ", attribute, " is \"", std::string(text).substr(0, 80), "\". Give ",
                       count, " numbers, with decimal points and with spaces between them."));
}

} // namespace

SampleFile read_vti(const fs::path &file, const std::string &array) {
  const vtkNew<Complaints> complaints;
  const auto require = [&](const bool is_sound) {
    if (!is_sound || complaints->has_error)
      refuse_file(
          file,
          "It is truncated or damaged, or is not VTK image data in XML. Write or copy it again.");
  };
  const vtkNew<vtkXMLImageDataReader> reader;
  complaints->watch(reader);
  complaints->watch(reader->GetExecutive());
  reader->SetParserErrorObserver(complaints);
  if (is_utf16(file)) {
    const std::string text = read_text(file);
    // Without the XML declaration, which may name the old encoding.
    reader->SetInputString(text.substr(std::min(text.find("<VTKFile"), text.size())));
    reader->ReadFromInputStringOn();
  } else
    reader->SetFileName(file.c_str());
  reader->UpdateInformation();
  require(reader->GetXMLParser() != nullptr);

  vtkXMLDataElement *const root =
      reader->GetXMLParser()->GetRootElement()->FindNestedElementWithName("ImageData");
  require(root != nullptr && root->FindNestedElementWithName("Piece") != nullptr);
  require_numbers(*root, "Origin", 3, file);
  require_numbers(*root, "Spacing", 3, file);
  require_numbers(*root, "Direction", 9, file);
  const double n_points = count_points(*root, "WholeExtent");
  require_sample_count(file, n_points);
  double n_in_pieces = 0;
  for (int i = 0; i < root->GetNumberOfNestedElements(); ++i)
    n_in_pieces += count_points(*root->GetNestedElement(i), "Extent");
  require(n_points > 0 && n_in_pieces >= n_points);
  require_sample_count(file, n_in_pieces);

  const Declared chosen =
      choose(declared_arrays(*root->FindNestedElementWithName("Piece")), array, file);
  reader->GetPointDataArraySelection()->DisableAllArrays();
  reader->GetCellDataArraySelection()->DisableAllArrays();
  (chosen.is_on_cells ? reader->GetCellDataArraySelection() : reader->GetPointDataArraySelection())
      ->EnableArray(chosen.name.c_str());
  // The change of selection has the file parsed anew, which makes a new decompressor.
  reader->UpdateInformation();
  require(reader->GetXMLParser() != nullptr);
  complaints->watch(reader->GetXMLParser()->GetCompressor());
  reader->Update();

  vtkImageData &image = *reader->GetOutput();
  const RawGrid grid = grid_of(image, chosen.is_on_cells);
  vtkDataArray *const values =
      image.GetAttributes(chosen.is_on_cells ? vtkDataObject::CELL : vtkDataObject::POINT)
          ->GetArray(chosen.name.c_str());
  require(values != nullptr && static_cast<std::size_t>(values->GetNumberOfTuples()) ==
                                   grid.size[0] * grid.size[1] * grid.size[2]);
  return to_samples(file, grid, [&](const std::size_t i) {
    return values->GetComponent(static_cast<vtkIdType>(i), 0);
  });
}

} // namespace ibim::internal
