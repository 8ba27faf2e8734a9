#include "io/results/vtk_xml.h"

#include "base/interrupts.h"

#include <deal.II/base/utilities.h>

#include <cstring>

namespace ibim::internal {
namespace {

std::string escaped(const std::string &text) {
  std::string result;
  for (const char c : text)
    if (c == '<' || c == '>' || c == '&' || c == '"')
      result += "&#" + std::to_string(c) + ";";
    else // XML has no way to write most control characters.
      result += static_cast<unsigned char>(c) < ' ' ? ' ' : c;
  return result;
}

} // namespace

void write_vtk_start(std::ostream &stream, const std::string &type) {
  stream << "<?xml version=\"1.0\"?>\n<VTKFile type=\"" << type
         << R"(" version="1.0" header_type="UInt64" byte_order=")"
         << (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? "Little" : "Big") << "Endian\">\n";
}

template <typename Number>
void write_vtk_array(std::ostream &stream, const std::string &name,
                     const std::vector<Number> &values, const unsigned int n_components) {
  InterruptWatch::poll();
  const std::uint64_t size = values.size() * sizeof(Number);
  std::vector<unsigned char> bytes(sizeof size + size);
  std::memcpy(bytes.data(), &size, sizeof size);
  std::memcpy(bytes.data() + sizeof size, values.data(), size);
  const char *const type = std::is_same_v<Number, double> ? "Float64"
                           : sizeof(Number) == 1          ? "UInt8"
                                                          : "Int64";
  stream << "<DataArray type=\"" << type << "\" Name=\"" << escaped(name)
         << "\" NumberOfComponents=\"" << n_components << "\" format=\"binary\">\n"
         << dealii::Utilities::encode_base64(bytes) << "\n</DataArray>\n";
}

template void write_vtk_array(std::ostream &, const std::string &, const std::vector<double> &,
                              unsigned int);
template void write_vtk_array(std::ostream &, const std::string &,
                              const std::vector<std::int64_t> &, unsigned int);
template void write_vtk_array(std::ostream &, const std::string &,
                              const std::vector<std::uint8_t> &, unsigned int);

} // namespace ibim::internal
