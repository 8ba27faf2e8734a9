// Geomview's OFF: a keyword, the counts of vertices and faces, and then a line for each. Normals
// and colours may follow the coordinates and the corners.

#include "base/text.h"
#include "io/meshes/mesh_formats.h"
#include "io/words.h"

namespace ibim::internal {
namespace {

/// The next line that has more than a comment. It has no words if the text is at its end.
Words next_off_line(Words &lines) {
  Words words(lines.rest);
  do {
    const std::string_view line = lines.rest_of_line();
    words = Words(line.substr(0, line.find('#')));
  } while (words.peek().empty() && !lines.rest.empty());
  return words;
}

/// The words from the counts on. The keyword is optional, and they may be joined to it.
Words pass_off_keyword(Words &lines) {
  Words words = next_off_line(lines);
  const std::string line = lower_case(words.rest);
  const std::size_t at = line.find("off");
  if (at == std::string::npos)
    return words;
  // "ST", "C" and "N" announce textures, colours and normals; "4" and "n" other dimensions.
  const std::string_view prefix = Words(words.rest.substr(0, at)).next();
  if (prefix.find_first_not_of("STCN") != std::string::npos ||
      line.find("binary") != std::string::npos)
    throw InvalidInput("It starts with '" + printable(words.rest) +
                       "'. Save it as a text OFF file with three coordinates.");
  words.rest.remove_prefix(at + 3);
  return words.peek().empty() ? next_off_line(lines) : words;
}

} // namespace

RawMesh parse_off(const std::string_view text) {
  Words lines(text);
  Words words = pass_off_keyword(lines);
  const std::size_t n_vertices = lines.to_count(words.next());
  const std::size_t n_faces = lines.to_count(words.next());
  if (n_vertices == 0 || n_vertices + n_faces > lines.rest.size())
    refuse_damaged(concat("it declares ", n_vertices, " vertices and ", n_faces, " faces"));
  const auto number = [&] { return lines.to_number(words.next()); };

  RawMesh mesh;
  reserve_more(mesh.vertices, static_cast<double>(n_vertices));
  for (std::size_t i = 0; i < n_vertices; ++i) {
    words = next_off_line(lines);
    mesh.vertices.push_back({{number(), number(), number()}});
  }
  std::vector<double> face;
  for (std::size_t i = 0; i < n_faces; ++i) {
    words = next_off_line(lines);
    face.clear();
    for (std::size_t n = lines.to_count(words.next()); n > 0; --n)
      face.push_back(number());
    mesh.add_polygon(face);
  }
  // Some writers go on to list edges, by two vertices each.
  words = next_off_line(lines);
  if (!words.next().empty() && !words.next().empty() && !words.next().empty())
    refuse_damaged(concat("it holds more than ", n_vertices, " vertices and ", n_faces, " faces"));
  return mesh;
}

} // namespace ibim::internal
