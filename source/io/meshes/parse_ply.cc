// PLY: a text header that lists elements and their properties, and then those, as text or binary.

#include <ibim/base/exceptions.h>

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
  std::string name;
  double count;
  std::vector<Property> properties;
};

[[noreturn]] void refuse_truncated() {
  throw InvalidInput(
      "It is truncated: its header declares more than it holds. Write or copy it again.");
}

class PlyParser {
public:
  explicit PlyParser(const std::string_view bytes) : words(bytes) {
    if (lower_case(words.next()) != "ply")
      throw InvalidInput("It does not start as a PLY file does. Write it again.");
    for (std::string key; (key = lower_case(words.next())) != "end_header"; words.rest_of_line())
      if (key.empty())
        refuse_truncated();
      else if (key == "format")
        format = lower_case(words.next());
      else if (key == "element")
        elements.push_back({lower_case(words.next()), words.number(), {}});
      else if (key == "property" && !elements.empty())
        elements.back().properties.push_back(read_property());
    words.rest_of_line();
    if (format != "ascii" && format != "binary_little_endian" && format != "binary_big_endian")
      throw InvalidInput("Its format is '" + printable(format) +
                         "'. Save it as text or binary PLY.");
  }

  RawMesh parse() {
    RawMesh mesh;
    std::vector<double> list;
    for (const Element &element : elements) {
      const auto has = [&](const char *name) {
        return std::any_of(element.properties.begin(), element.properties.end(),
                           [&](const Property &each) { return each.name == name; });
      };
      const bool is_vertex = element.name == "vertex";
      if (is_vertex && !(has("x") && has("y")))
        throw InvalidInput(
            "Its vertices have no x and y. Save their coordinates under those names.");
      if (element.name == "tristrips")
        throw InvalidInput("Its faces are strips. Save them as triangles.");
      for (double i = 0; i < element.count && !element.properties.empty(); ++i) {
        if (is_vertex)
          mesh.vertices.emplace_back();
        for (const Property &property : element.properties) {
          list.clear();
          for (double n = property.count_type ? read(*property.count_type) : 1; n >= 1; --n)
            list.push_back(read(property.type));
          if (const std::string &name = property.name;
              is_vertex && name.size() == 1 && name >= "x" && name <= "z" && !list.empty())
            mesh.vertices.back()[name[0] - 'x'] = list[0];
          else if (element.name == "face" && name.rfind("vertex_ind", 0) == 0)
            mesh.add_polygon(list);
        }
      }
    }
    if (mesh.vertices.empty())
      throw InvalidInput("It has no points. Give a file with vertices.");
    return mesh;
  }

private:
  NumberType type_named(const std::string_view name) const {
    static const std::map<std::string_view, std::string_view> codes{
        {"char", "i1"},    {"uchar", "u1"},  {"short", "i2"},  {"ushort", "u2"}, {"int", "i4"},
        {"uint", "u4"},    {"float", "f4"},  {"double", "f8"}, {"int8", "i1"},   {"uint8", "u1"},
        {"int16", "i2"},   {"uint16", "u2"}, {"int32", "i4"},  {"uint32", "u4"}, {"float32", "f4"},
        {"float64", "f8"}, {"int64", "i8"},  {"uint64", "u8"}};
    const auto found = codes.find(name);
    if (found == codes.end())
      throw InvalidInput("Its header has the type '" + printable(name) +
                         "': it is truncated or damaged. Write it again.");
    return {found->second[0], static_cast<std::size_t>(found->second[1] - '0'),
            format == "binary_big_endian"};
  }

  Property read_property() {
    const std::string_view first = words.next();
    const std::optional<NumberType> count_type =
        first == "list" ? std::optional(type_named(words.next())) : std::nullopt;
    const NumberType type = type_named(count_type ? words.next() : first);
    return {lower_case(words.next()), type, count_type};
  }

  double read(const NumberType &type) {
    if (format[0] == 'a')
      return words.number();
    if (words.rest.size() < type.width)
      refuse_truncated();
    const double value = type.decode(words.rest.data());
    words.rest.remove_prefix(type.width);
    return value;
  }

  Words words;
  std::string format;
  std::vector<Element> elements;
};

} // namespace

RawMesh parse_ply(const std::string_view bytes) {
  return PlyParser(bytes).parse();
}

} // namespace ibim::internal
