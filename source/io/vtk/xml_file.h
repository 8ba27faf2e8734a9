#pragma once

#include "io/number_array.h"

#include <vtkSmartPointer.h>

#include <filesystem>
#include <istream>

class vtkXMLDataElement;
class vtkXMLDataParser;

namespace ibim::internal {

/**
 * A file in one of VTK's XML formats. VTK parses its elements and inflates its blocks. The arrays
 * are decoded here, since VTK's readers take a short one for whole, read "-inf" as infinity, and
 * trust the sizes in a damaged one.
 */
class VtkXmlFile {
public:
  /// @throws InvalidInput if it is no such file.
  explicit VtkXmlFile(const std::filesystem::path &file);
  VtkXmlFile(const VtkXmlFile &) = delete;
  VtkXmlFile &operator=(const VtkXmlFile &) = delete;
  ~VtkXmlFile();

  vtkXMLDataElement &root() const;

  /// The numbers of a DataArray. @throws InvalidInput unless it is there and has so many.
  NumberArray read(vtkXMLDataElement *array, double count);

private:
  void seek_content(vtkXMLDataElement &element);
  NumberArray read_text_array(std::size_t count);
  std::shared_ptr<char> read_binary(std::size_t n_bytes, bool is_base64);

  std::unique_ptr<std::istream> stream;
  std::size_t size = 0;
  vtkSmartPointer<vtkXMLDataParser> parser;
};

/// An element's attribute, or `otherwise` if it has none.
std::string xml_attribute(vtkXMLDataElement &element, const char *name, const char *otherwise = "");

} // namespace ibim::internal
