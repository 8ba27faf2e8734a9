// Wavefront OBJ: a statement to a line, of which "v" gives a vertex and "f" a face.

#include "base/text.h"
#include "io/meshes/mesh_formats.h"
#include "io/words.h"

namespace ibim::internal {
namespace {

/// The words of the next statement, without comments. A backslash at a line's end joins the next
/// line on, whether or not a blank stands before it.
void read_statement(Words &lines, std::vector<std::string_view> &statement) {
  statement.clear();
  for (bool goes_on = true; goes_on && !lines.rest.empty();) {
    const std::string_view line = lines.rest_of_line();
    Words words(line.substr(0, line.find('#')));
    goes_on = false;
    for (std::string_view word; !(word = words.next()).empty();) {
      goes_on = word.back() == '\\';
      word.remove_suffix(goes_on ? 1 : 0);
      reserve_more(statement, 1);
      if (!word.empty())
        statement.push_back(word);
    }
  }
}

} // namespace

RawMesh parse_obj(const std::string_view text) {
  RawMesh mesh;
  std::vector<std::string_view> words;
  std::vector<double> face;
  for (Words lines(text); !lines.rest.empty();) {
    read_statement(lines, words);
    const std::string kind = words.empty() ? "" : lower_case(words[0]);
    if (kind == "curv" || kind == "curv2" || kind == "surf" || kind == "cstype")
      throw InvalidInput(lines.line_of(words[0]) +
                         " starts a free-form curve or surface, whose vertices are a spline's "
                         "control points and are not on it. Export it as polygons.");
    if ((kind == "v" || kind == "f") && words.size() < 4)
      throw InvalidInput(lines.line_of(words[0]) +
                         " has fewer than three numbers: it is truncated or damaged. Mend it.");
    if (kind == "v") {
      reserve_more(mesh.vertices, 1);
      mesh.vertices.push_back(
          {{lines.to_number(words[1]), lines.to_number(words[2]), lines.to_number(words[3])}});
    } else if (kind == "f") {
      face.clear();
      for (auto word = words.begin() + 1; word != words.end(); ++word) {
        // From 1, or back from the last vertex so far. Texture and normal follow after slashes.
        const double number = lines.to_number(word->substr(0, word->find('/')));
        face.push_back(number + (number < 0 ? static_cast<double>(mesh.vertices.size()) : -1));
      }
      mesh.add_polygon(face);
    }
  }
  if (mesh.vertices.empty())
    throw InvalidInput("It has no points: no line starts with 'v'. Give a Wavefront OBJ file.");
  return mesh;
}

} // namespace ibim::internal
