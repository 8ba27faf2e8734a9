// STL: triangles with three vertices of their own, as text, or in binary after a title and a count.

#include "base/text.h"
#include "io/meshes/mesh_formats.h"
#include "io/number_type.h"
#include "io/words.h"

namespace ibim::internal {
namespace {

constexpr std::size_t stl_title_bytes = 80;
constexpr std::size_t stl_header_bytes = stl_title_bytes + 4;

/// A normal and three vertices of three floats each, and two spare bytes.
constexpr std::size_t stl_vertex_bytes = 12;
constexpr std::size_t stl_facet_bytes = 4 * stl_vertex_bytes + 2;

/// The triangles to read, or none if it is no binary file. Its title is no guide, as that may start
/// with "solid" too; but four characters of a text make a count far beyond the file's size.
std::optional<std::size_t> count_stl_facets(const std::size_t declared, const std::size_t n_bytes,
                                            Warnings &warnings) {
  const std::size_t held = n_bytes / stl_facet_bytes;
  const bool is_exact = n_bytes % stl_facet_bytes == 0;
  // A writer that cannot go back to the header leaves the count at zero.
  if (declared == 0 && is_exact && held > 0)
    return held;
  if (declared == 0 || declared > held)
    return {};
  if (declared < held && is_exact)
    refuse_damaged(concat("it declares ", declared, " triangles, and holds ", held));
  if (declared < held)
    warnings.push_back(concat("The file goes on for ", n_bytes - declared * stl_facet_bytes,
                              " bytes after the triangles that it declares. These were not read."));
  return declared;
}

void join_in_threes(RawMesh &mesh) {
  const std::uint32_t last = vertex_number(static_cast<double>(mesh.vertices.size() - 1));
  reserve_more(mesh.triangles, (last + 1) / 3.);
  for (std::uint32_t first = 0; first < last; first += 3)
    mesh.triangles.push_back({first, first + 1, first + 2});
}

} // namespace

std::optional<RawMesh> read_binary_stl(std::istream &stream, const std::size_t size,
                                       Warnings &warnings) {
  constexpr std::size_t facets_per_block = 4096;
  std::vector<char> block(facets_per_block * stl_facet_bytes);
  if (size < stl_header_bytes || !stream.read(block.data(), stl_header_bytes))
    return {};
  const auto declared =
      static_cast<std::size_t>(NumberType{'u', 4, false}.decode(&block[stl_title_bytes]));
  const std::optional<std::size_t> count =
      count_stl_facets(declared, size - stl_header_bytes, warnings);
  if (!count)
    return {};

  RawMesh mesh;
  reserve_more(mesh.vertices, 3 * static_cast<double>(*count));
  for (std::size_t first = 0; first < *count; first += facets_per_block) {
    const std::size_t n = std::min(facets_per_block, *count - first);
    if (!stream.read(block.data(), static_cast<std::streamsize>(n * stl_facet_bytes)))
      refuse_damaged("it ends among its triangles");
    for (std::size_t i = 0; i < n; ++i) {
      std::array<double, 9> xyz{};
      NumberType{'f', 4, false}.decode(&block[i * stl_facet_bytes + stl_vertex_bytes], xyz.size(),
                                       xyz.data());
      for (std::size_t k = 0; k < xyz.size(); k += 3)
        mesh.vertices.push_back({{xyz[k], xyz[k + 1], xyz[k + 2]}});
    }
  }
  join_in_threes(mesh);
  return mesh;
}

RawMesh parse_text_stl(const std::string_view text) {
  RawMesh mesh;
  Words words(text);
  bool has_ended = false;
  for (std::string word; !(word = lower_case(words.next())).empty();) {
    has_ended = word == "endsolid" || word == "end";
    if (word == "vertex") {
      reserve_more(mesh.vertices, 1);
      mesh.vertices.push_back({{words.number(), words.number(), words.number()}});
    } else if (word == "solid" || has_ended)
      words.rest_of_line();
  }
  if (!has_ended || mesh.vertices.empty() || mesh.vertices.size() % 3 != 0)
    refuse_damaged("it has no triangles, or not all that it declares");
  join_in_threes(mesh);
  return mesh;
}

} // namespace ibim::internal
