// PLY: a text header that lists elements and their properties, and then those, as text or binary.

#include "base/text.h"
#include "io/meshes/mesh_formats.h"
#include "io/number_type.h"
#include "io/words.h"

#include <map>

namespace ibim::internal {
namespace {

struct Property {
  std::string name;
  NumberType type;
  std::optional<NumberType> count_type; ///< If it is a list.
};

struct Element {
  bool has(const std::string_view start) const {
    return std::any_of(properties.begin(), properties.end(),
                       [&](const Property &each) { return each.name.rfind(start, 0) == 0; });
  }

  std::string name;
  std::size_t count;
  std::vector<Property> properties;
};

/// Of "vertex_index" and "vertex_indices", which are both in use.
constexpr std::string_view corners_property = "vertex_ind";

[[noreturn]] void refuse_short_ply() {
  refuse_damaged("its header declares more than it holds");
}

class PlyParser {
public:
  explicit PlyParser(const std::string_view bytes) : words(bytes) {
    if (lower_case(words.next()) != "ply")
      throw InvalidInput("It does not start as a PLY file does. Write it again.");
    for (std::string key; (key = lower_case(words.next())) != "end_header";)
      read_header_line(key);
    words.rest_of_header_line();
    if (format != "ascii" && format != "binary_little_endian" && format != "binary_big_endian")
      throw InvalidInput("Its format is '" + printable(format) +
                         "'. Save it as text or binary PLY.");
  }

  RawMesh parse(Warnings &warnings) {
    RawMesh mesh;
    for (const Element &element : elements) {
      check(element);
      if (element.name == "vertex")
        reserve_more(mesh.vertices, static_cast<double>(element.count));
      for (std::size_t i = 0; i < element.count && !element.properties.empty(); ++i)
        read_item(element, mesh);
    }
    if (mesh.vertices.empty())
      throw InvalidInput("It has no points. Give a file with vertices.");
    if (!words.peek().empty())
      warnings.push_back(concat("The file goes on for ", words.rest.size(),
                                " bytes after all that its header declares. These were not read."));
    return mesh;
  }

private:
  void read_header_line(const std::string &key) {
    if (key.empty())
      refuse_short_ply();
    else if (key == "format")
      format = lower_case(words.next());
    else if (key == "element")
      elements.push_back({lower_case(words.next()), words.count(), {}});
    else if (key == "property" && !elements.empty())
      elements.back().properties.push_back(read_property());
    else if (key.find("element") != std::string::npos || key.find("property") != std::string::npos)
      // Other lines are remarks. To skip this one would shift or lose data.
      throw InvalidInput(words.line_of(words.rest) + " starts with '" + printable(key) +
                         "': the header is damaged. Mend it.");
    words.rest_of_line();
  }

  void check(const Element &element) const {
    if (element.name == "vertex" && !(element.has("x") && element.has("y")))
      throw InvalidInput("Its vertices have no x and y. Save their coordinates under those names.");
    if (element.name == "face" && element.count > 0 && !element.has(corners_property))
      throw InvalidInput("Its faces have no vertex_indices. Save their corners under that name.");
    if (element.name == "tristrips")
      throw InvalidInput("Its faces are strips. Save them as triangles.");
    if (!element.properties.empty() &&
        element.count > words.rest.size() / element.properties.size())
      refuse_short_ply();
  }

  void read_item(const Element &element, RawMesh &mesh) {
    const bool is_vertex = element.name == "vertex";
    if (is_vertex)
      mesh.vertices.emplace_back();
    for (const Property &property : element.properties) {
      list.clear();
      for (double n = property.count_type ? read(*property.count_type) : 1; n >= 1; --n) {
        reserve_more(list, 1);
        list.push_back(read(property.type));
      }
      if (const std::string &name = property.name;
          is_vertex && name.size() == 1 && name >= "x" && name <= "z" && !list.empty())
        mesh.vertices.back()[name[0] - 'x'] = list[0];
      else if (element.name == "face" && name.rfind(corners_property, 0) == 0)
        mesh.add_polygon(list);
    }
  }

  NumberType type_named(const std::string_view name) const {
    static const std::map<std::string_view, std::string_view> codes{
        {"char", "i1"},    {"uchar", "u1"},  {"short", "i2"},  {"ushort", "u2"}, {"int", "i4"},
        {"uint", "u4"},    {"float", "f4"},  {"double", "f8"}, {"int8", "i1"},   {"uint8", "u1"},
        {"int16", "i2"},   {"uint16", "u2"}, {"int32", "i4"},  {"uint32", "u4"}, {"float32", "f4"},
        {"float64", "f8"}, {"int64", "i8"},  {"uint64", "u8"}};
    const auto found = codes.find(lower_case(name));
    if (found == codes.end())
      throw InvalidInput("Its header has the type '" + printable(name) +
                         "': it is truncated or damaged. Write it again.");
    return number_type(found->second, format == "binary_big_endian");
  }

  Property read_property() {
    const std::string first = lower_case(words.next());
    const std::optional<NumberType> count_type =
        first == "list" ? std::optional(type_named(words.next())) : std::nullopt;
    const NumberType type = type_named(count_type ? words.next() : std::string_view(first));
    return {lower_case(words.next()), type, count_type};
  }

  double read(const NumberType &type) {
    if (format[0] == 'a')
      return words.number();
    if (words.rest.size() < type.width)
      refuse_short_ply();
    const double value = type.decode(words.rest.data());
    words.rest.remove_prefix(type.width);
    return value;
  }

  Words words;
  std::string format;
  std::vector<Element> elements;
  std::vector<double> list; ///< The values of the present property.
};

} // namespace

RawMesh parse_ply(const std::string_view bytes, Warnings &warnings) {
  return PlyParser(bytes).parse(warnings);
}

} // namespace ibim::internal
