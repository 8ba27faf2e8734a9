// VTK's legacy format: sections that each start with a keyword and some counts. VTK's own reader is
// not used, since it cannot read NaN in a text, takes memory before it sees that a file is short,
// and tells of that only in a global log.

#include "base/text.h"
#include "io/vtk/legacy_arrays.h"
#include "io/vtk/vtk_data.h"

#include <charconv>
#include <map>

namespace ibim::internal {
namespace {

/// Blanks and other marks in a name are written as "%20".
std::string decoded_name(const std::string_view word) {
  std::string name;
  for (std::size_t i = 0; i < word.size(); ++i)
    if (unsigned char code = 0;
        word[i] == '%' && i + 2 < word.size() &&
        std::from_chars(&word[i + 1], &word[i + 1] + 2, code, 16).ptr == &word[i + 1] + 2) {
      name += static_cast<char>(code);
      i += 2;
    } else
      name += word[i];
  return name;
}

class LegacyParser {
public:
  explicit LegacyParser(const std::shared_ptr<const std::string> &bytes)
      : input(bytes), words(input.words) {}

  VtkData parse() {
    for (std::string_view word; !(word = words.next()).empty();)
      if (const std::string key = lower_case(word); key[0] == '#')
        words.rest_of_line();
      else if (!read_grid(key) && !read_cells(key) && !read_values(key))
        refuse_damaged(lower_case(words.line_of(word)) + " has '" + printable(word) +
                       "' where a section is due");

    const bool is_structured = kind.rfind("structured", 0) == 0 || kind == "rectilinear_grid";
    if (!is_structured && kind != "polydata" && kind != "unstructured_grid")
      refuse_damaged("it has no DATASET that is an image, a grid or polygons");
    if (is_structured != piece.extent.has_value())
      refuse_damaged("its DIMENSIONS are missing or out of place");
    data.kind = kind == "structured_points"  ? VtkData::Kind::image
                : kind == "rectilinear_grid" ? VtkData::Kind::rectilinear_grid
                                             : VtkData::Kind::point_set;
    // Values on the cells of polygonal data go by type, whatever the order of the sections.
    for (const int type : {vtk_mixed, vtk_poly_vertex, vtk_poly_line, vtk_polygon, vtk_strip})
      if (const auto found = cells.find(type); found != cells.end() && !is_structured) {
        piece.cells.push_back(found->second);
        piece.n_cells += found->second.count;
      }
    data.extent = piece.extent.value_or(VtkExtent());
    data.steps = vtk_steps(spacing, direction);
    data.pieces.push_back(std::move(piece));
    return std::move(data);
  }

private:
  double count() { return static_cast<double>(words.count()); }

  std::vector<double> numbers(const std::size_t n) {
    std::vector<double> list(n);
    std::generate(list.begin(), list.end(), [&] { return words.number(); });
    return list;
  }

  bool read_grid(const std::string &key) {
    if (key == "dataset")
      kind = lower_case(words.next());
    else if (key == "dimensions")
      piece.set_extent(VtkExtent::from_bounds({0, count() - 1, 0, count() - 1, 0, count() - 1}));
    else if (key == "extent")
      piece.set_extent(VtkExtent::from_bounds(numbers(6)));
    else if (key == "spacing" || key == "aspect_ratio")
      spacing = numbers(3);
    else if (key == "direction")
      direction = numbers(9);
    else if (key == "origin")
      data.origin = {{words.number(), words.number(), words.number()}};
    else if (key == "points") {
      const double n = count();
      piece.points = input.read(words.next(), n, 3);
      piece.n_points = piece.extent ? piece.n_points : static_cast<std::size_t>(n);
    } else if (key == "x_coordinates" || key == "y_coordinates" || key == "z_coordinates") {
      const double n = count();
      piece.coordinates[key[0] - 'x'] = input.read(words.next(), n);
    } else
      return false;
    return true;
  }

  bool read_cells(const std::string &key) {
    if (key == "cell_types") {
      cells[vtk_mixed].types = input.read("int", count());
      return true;
    }
    static const std::map<std::string, int> types{{"cells", vtk_mixed},
                                                  {"vertices", vtk_poly_vertex},
                                                  {"lines", vtk_poly_line},
                                                  {"polygons", vtk_polygon},
                                                  {"triangle_strips", vtk_strip}};
    const auto type = types.find(key);
    if (type == types.end())
      return false;
    VtkCells &list = cells[type->second];
    list.type = type->second;
    list.count = words.count();
    const double length = count();
    if (words.peek() != "offsets") {
      list.connectivity = input.read("int", length);
      return true;
    }
    // From version 5 on the count is that of the offsets, of which the first is zero.
    words.next();
    list.ends = input.read(words.next(), static_cast<double>(list.count));
    if (list.count > 0) {
      list.ends.size = --list.count;
      list.ends.bytes = {list.ends.bytes, list.ends.bytes.get() + list.ends.type.width};
    }
    if (lower_case(words.next()) != "connectivity")
      refuse_damaged("its cells have no CONNECTIVITY");
    list.connectivity = input.read(words.next(), length);
    return true;
  }

  bool read_values(const std::string &key) {
    static const std::map<std::string, double> widths{
        {"vectors", 3},    {"normals", 3},      {"tensors", 9},   {"tensors6", 6},
        {"global_ids", 1}, {"pedigree_ids", 1}, {"edge_flags", 1}};
    if (key == "point_data" || key == "cell_data") {
      is_on_cells = key == "cell_data";
      n_tuples = count();
    } else if (key == "field")
      read_field();
    else if (key == "scalars")
      read_scalars();
    else if (key == "color_scalars") {
      const std::string_view name = words.next();
      const double width = count();
      add(name, width, input.pass_colors(n_tuples, width));
    } else if (key == "lookup_table") {
      words.next();
      input.pass_colors(count(), 4);
    } else if (key == "texture_coordinates" || widths.count(key) > 0) {
      words.next();
      const double width = widths.count(key) > 0 ? widths.at(key) : count();
      input.pass(words.next(), n_tuples, width);
    } else
      return false;
    return true;
  }

  void read_scalars() {
    const std::string_view name = words.next();
    const std::string_view type = words.next();
    const bool has_width = !Words(Words(words).rest_of_line()).next().empty();
    const double width = has_width && words.peek() != "lookup_table" ? count() : 1;
    if (words.peek() == "lookup_table") {
      words.next();
      words.next();
    }
    add(name, width, input.pass(type, n_tuples, width));
  }

  void read_field() {
    words.next();
    for (std::size_t n_arrays = words.count(); n_arrays > 0; --n_arrays)
      if (const std::string_view name = words.next(); name != "NULL_ARRAY") {
        const double width = count();
        const double length = count();
        add(name, width, input.pass(words.next(), length, width));
      }
  }

  /// Arrays that come before those on points and cells belong to the whole, as its time does.
  void add(const std::string_view name, const double width, std::function<NumberArray()> read) {
    if (read && is_on_cells)
      piece.arrays.push_back({decoded_name(name), *is_on_cells, false,
                              static_cast<std::size_t>(width), std::move(read)});
  }

  LegacyArrays input;
  Words &words;
  VtkData data;
  VtkPiece piece;
  std::string kind;
  std::vector<double> spacing{1, 1, 1};
  std::vector<double> direction{1, 0, 0, 0, 1, 0, 0, 0, 1};
  std::map<int, VtkCells> cells; ///< By their type.
  std::optional<bool> is_on_cells;
  double n_tuples = 0;
};

} // namespace

VtkData parse_legacy_vtk(const std::shared_ptr<const std::string> &bytes) {
  return LegacyParser(bytes).parse();
}

} // namespace ibim::internal
