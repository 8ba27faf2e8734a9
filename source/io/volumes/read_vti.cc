#include <ibim/base/exceptions.h>

#include "base/text.h"
#include "io/files.h"
#include "io/volumes/vtk_image.h"

#include <vtkCommand.h>
#include <vtkDataArraySelection.h>
#include <vtkDataCompressor.h>
#include <vtkExecutive.h>
#include <vtkImageData.h>
#include <vtkNew.h>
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

        if (name != nullptr)
          arrays.push_back(
              {name, is_on_cells, active != nullptr && std::string(active) == name, n_components});
      }
  return arrays;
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
void require_numbers(vtkXMLDataElement &element, const char *attribute, const int count) {
  const char *const text = element.GetAttribute(attribute);
  if (text == nullptr)
    return;
  std::istringstream stream(text);
  stream.imbue(std::locale::classic());
  int n_read = 0;
  for (double number = 0; stream >> number;)
    ++n_read;
  if (n_read != count || !stream.eof())
    throw InvalidInput(concat("Its ", attribute, " is \"", std::string(text).substr(0, 80),
                              "\". Give ", count,
                              " numbers, with decimal points and with spaces between them."));
}

} // namespace

Volume read_vti(const fs::path &file, const std::string &array) {
  const vtkNew<Complaints> complaints;
  const auto require = [&](const bool is_sound) {
    if (!is_sound || complaints->has_error)
      refuse_damaged_image();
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
  require_numbers(*root, "Origin", 3);
  require_numbers(*root, "Spacing", 3);
  require_numbers(*root, "Direction", 9);
  const double n_points = count_points(*root, "WholeExtent");
  require_sample_count(n_points, sizeof(double));
  double n_in_pieces = 0;
  for (int i = 0; i < root->GetNumberOfNestedElements(); ++i)
    n_in_pieces += count_points(*root->GetNestedElement(i), "Extent");
  require(n_points > 0 && n_in_pieces >= n_points);
  require_sample_count(n_in_pieces, sizeof(double));

  const Declared chosen = choose(declared_arrays(*root->FindNestedElementWithName("Piece")), array);
  reader->GetPointDataArraySelection()->DisableAllArrays();
  reader->GetCellDataArraySelection()->DisableAllArrays();
  (chosen.is_on_cells ? reader->GetCellDataArraySelection() : reader->GetPointDataArraySelection())
      ->EnableArray(chosen.name.c_str());
  // The change of selection has the file parsed anew, which makes a new decompressor.
  reader->UpdateInformation();
  require(reader->GetXMLParser() != nullptr);
  complaints->watch(reader->GetXMLParser()->GetCompressor());
  reader->Update();
  require(reader->GetOutput() != nullptr);
  return to_volume(*reader->GetOutput(), chosen);
}

} // namespace ibim::internal
