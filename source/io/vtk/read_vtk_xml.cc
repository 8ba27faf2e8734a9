// VTK's XML formats: a data set's element holds pieces, and those hold their arrays.

#include "base/text.h"
#include "io/files.h"
#include "io/vtk/vtk_data.h"
#include "io/vtk/xml_file.h"

#include <vtkXMLDataElement.h>

namespace ibim::internal {
namespace {

using XmlFile = std::shared_ptr<VtkXmlFile>;

/// Those with this name, or without one all. None if there is no parent.
std::vector<vtkXMLDataElement *> children(vtkXMLDataElement *parent,
                                          const std::string_view name = {}) {
  std::vector<vtkXMLDataElement *> found;
  for (int i = 0; parent != nullptr && i < parent->GetNumberOfNestedElements(); ++i)
    if (name.empty() || name == parent->GetNestedElement(i)->GetName())
      found.push_back(parent->GetNestedElement(i));
  return found;
}

/// Array `i` of those that a part of a piece holds, or null.
vtkXMLDataElement *nth_array(vtkXMLDataElement &piece, const char *part, const std::size_t i) {
  const std::vector<vtkXMLDataElement *> arrays = children(piece.FindNestedElementWithName(part));
  return i < arrays.size() ? arrays[i] : nullptr;
}

std::vector<double> attribute_numbers(vtkXMLDataElement &element, const char *name,
                                      const std::size_t count, const char *otherwise = "") {
  return entry_numbers(name, xml_attribute(element, name, otherwise), count);
}

std::size_t attribute_count(vtkXMLDataElement &element, const char *name,
                            const char *otherwise = "") {
  const double count = attribute_numbers(element, name, 1, otherwise)[0];
  if (count < 0 || count > 0x1p31)
    throw InvalidInput(concat("Its ", name, " is ", count, ", and the limit is from 0 to 2^31."));
  return static_cast<std::size_t>(count);
}

void add_cells(VtkXmlFile &file, vtkXMLDataElement &element, const char *part,
               const char *count_name, const int type, VtkPiece &piece) {
  VtkCells cells;
  cells.count = attribute_count(element, count_name, "0");
  cells.type = type;
  if (cells.count == 0)
    return;
  const auto read = [&](const char *name, const double count) {
    for (vtkXMLDataElement *array : children(element.FindNestedElementWithName(part)))
      if (xml_attribute(*array, "Name") == name)
        return file.read(array, count);
    refuse_damaged(concat("its ", part, " have no ", name));
  };
  cells.ends = read("offsets", static_cast<double>(cells.count));
  cells.connectivity = read("connectivity", cells.ends[cells.count - 1]);
  if (type == vtk_mixed)
    cells.types = read("types", static_cast<double>(cells.count));
  piece.n_cells += cells.count;
  piece.cells.push_back(std::move(cells));
}

void add_arrays(const XmlFile &file, vtkXMLDataElement &element, VtkPiece &piece) {
  for (const bool is_on_cells : {false, true}) {
    vtkXMLDataElement *const all =
        element.FindNestedElementWithName(is_on_cells ? "CellData" : "PointData");
    for (vtkXMLDataElement *array : children(all)) {
      VtkArray declared{xml_attribute(*array, "Name"), is_on_cells, false, 1, {}};
      if (declared.name.empty() || xml_attribute(*array, "type") == "String")
        continue;
      declared.is_active = xml_attribute(*all, "Scalars") == declared.name;
      declared.n_components = attribute_count(*array, "NumberOfComponents", "1");
      declared.read = [file, array,
                       count = static_cast<double>(is_on_cells ? piece.n_cells : piece.n_points) *
                               static_cast<double>(declared.n_components)] {
        return file->read(array, count);
      };
      piece.arrays.push_back(std::move(declared));
    }
  }
}

VtkPiece read_piece(const XmlFile &file, vtkXMLDataElement &element, const std::string &type) {
  VtkPiece piece;
  if (type == "PolyData" || type == "UnstructuredGrid") {
    piece.n_points = attribute_count(element, "NumberOfPoints");
    add_cells(*file, element, "Cells", "NumberOfCells", vtk_mixed, piece);
    add_cells(*file, element, "Verts", "NumberOfVerts", vtk_poly_vertex, piece);
    add_cells(*file, element, "Lines", "NumberOfLines", vtk_poly_line, piece);
    add_cells(*file, element, "Polys", "NumberOfPolys", vtk_polygon, piece);
    add_cells(*file, element, "Strips", "NumberOfStrips", vtk_strip, piece);
  } else {
    const VtkExtent extent = VtkExtent::from_bounds(attribute_numbers(element, "Extent", 6));
    piece.set_extent(extent);
    for (unsigned int axis = 0; axis < 3 && type == "RectilinearGrid"; ++axis)
      piece.coordinates[axis] = file->read(nth_array(element, "Coordinates", axis),
                                           static_cast<double>(extent.n_points(axis)));
  }
  if (type != "ImageData" && type != "RectilinearGrid")
    piece.points =
        file->read(nth_array(element, "Points", 0), 3 * static_cast<double>(piece.n_points));
  add_arrays(file, element, piece);
  return piece;
}

void place_image(vtkXMLDataElement &element, VtkData &data) {
  data.kind = VtkData::Kind::image;
  data.extent = VtkExtent::from_bounds(attribute_numbers(element, "WholeExtent", 6));
  std::copy_n(attribute_numbers(element, "Origin", 3, "0 0 0").begin(), 3, data.origin.begin());
  data.steps = vtk_steps(attribute_numbers(element, "Spacing", 3, "1 1 1"),
                         attribute_numbers(element, "Direction", 9, "1 0 0 0 1 0 0 0 1"));
}

/// Adds a file's pieces. @param may_list_files Whether they may be files of their own.
void add_pieces(const std::filesystem::path &path, const bool may_list_files, VtkData &data) {
  const auto file = std::make_shared<VtkXmlFile>(path);
  const std::string type = xml_attribute(file->root(), "type");
  const bool lists_files = may_list_files && (type == "PUnstructuredGrid" || type == "PPolyData");
  const bool is_point_set = type == "UnstructuredGrid" || type == "PolyData";
  const bool is_grid = type == "ImageData" || type == "RectilinearGrid" || type == "StructuredGrid";
  if (!lists_files && !is_point_set && !(is_grid && may_list_files))
    throw InvalidInput("Its type is '" + printable(type) +
                       "'. Save it as one image, one grid or one set of polygons.");
  vtkXMLDataElement *const whole = file->root().FindNestedElementWithName(type.c_str());
  if (whole == nullptr)
    refuse_damaged("it has no element " + type);
  if (type == "ImageData")
    place_image(*whole, data);
  else if (type == "RectilinearGrid")
    data.kind = VtkData::Kind::rectilinear_grid;

  for (vtkXMLDataElement *element : children(whole, "Piece"))
    if (lists_files) {
      const std::filesystem::path source = path.parent_path() / xml_attribute(*element, "Source");
      naming_the_file(source, [&] { add_pieces(source, false, data); });
    } else if (VtkPiece piece = read_piece(file, *element, type); piece.n_points > 0)
      data.pieces.push_back(std::move(piece));
}

} // namespace

VtkData read_vtk_xml(const std::filesystem::path &file) {
  VtkData data;
  add_pieces(file, true, data);
  if (data.pieces.empty())
    throw InvalidInput("It has no points. Give a file that is not empty.");
  return data;
}

} // namespace ibim::internal
