#include "io/meshes/mesh_formats.h"

#include <ibim/base/exceptions.h>

#include "base/text.h"
#include "io/number_type.h"
#include "io/words.h"

namespace ibim::internal {
namespace {

/// Cutting off ears takes a time of up to the cube of this.
constexpr std::size_t max_corners = 1000;

constexpr std::size_t stl_header_bytes = 84;
constexpr std::size_t stl_facet_bytes = 50;

double declared_stl_facets(const std::string_view bytes) {
  return NumberType{'u', 4, false}.decode(&bytes[stl_header_bytes - 4]);
}

/// The first corner whose triangle turns with the polygon and has no other corner in it.
std::size_t find_ear(const std::vector<Vec3> &points, const Vec3 &normal) {
  const std::size_t n = points.size();
  const auto turn = [&](const Vec3 &a, const Vec3 &b, const Vec3 &c) {
    return dot(cross(b - a, c - a), normal);
  };
  for (std::size_t k = 0; k < n; ++k) {
    const Vec3 &a = points[(k + n - 1) % n];
    const Vec3 &b = points[k];
    const Vec3 &c = points[(k + 1) % n];
    const auto is_in = [&](const Vec3 &p) {
      return p != a && p != b && p != c && turn(a, b, p) >= 0 && turn(b, c, p) >= 0 &&
             turn(c, a, p) >= 0;
    };
    if (turn(a, b, c) > 0 && std::none_of(points.begin(), points.end(), is_in))
      return k;
  }
  return 0;
}

} // namespace

void RawMesh::add_polygon(const std::vector<double> &numbers) {
  if (numbers.size() > max_corners)
    throw InvalidInput(concat("A face has ", numbers.size(), " corners, and the limit is ",
                              max_corners, ". Save the mesh as triangles."));
  for (const double number : numbers) {
    if (!(number >= 0 && number < 0x1p31 && number == std::floor(number)))
      throw InvalidInput(
          "A face has a vertex that the file does not: it is damaged. Write it again.");
    corners.push_back(static_cast<std::uint32_t>(number));
  }
  ends.push_back(corners.size());
}

std::vector<Triangle> RawMesh::triangles() const {
  if (!corners.empty() && *std::max_element(corners.begin(), corners.end()) >= vertices.size())
    throw InvalidInput(
        "A face has a vertex that the file does not: it is truncated or damaged. Write it again.");
  std::vector<Triangle> result;
  std::vector<std::uint32_t> polygon;
  std::vector<Vec3> points;
  for (std::size_t k = 0; k < ends.size(); ++k) {
    polygon.assign(corners.begin() + (k > 0 ? ends[k - 1] : 0), corners.begin() + ends[k]);
    points.resize(polygon.size());
    std::transform(polygon.begin(), polygon.end(), points.begin(),
                   [&](const std::uint32_t i) { return vertices[i]; });
    Vec3 normal{};
    for (std::size_t i = 2; i < points.size(); ++i)
      normal = normal + cross(points[i - 1] - points[0], points[i] - points[0]);
    for (std::size_t n = polygon.size(); n >= 3; --n) {
      const std::size_t ear = n > 3 ? find_ear(points, normal) : 0;
      result.push_back({polygon[(ear + n - 1) % n], polygon[ear], polygon[(ear + 1) % n]});
      polygon.erase(polygon.begin() + ear);
      points.erase(points.begin() + ear);
    }
  }
  return result;
}

bool is_binary_stl(const std::string_view bytes) {
  return bytes.size() >= stl_header_bytes && declared_stl_facets(bytes) > 0 &&
         stl_header_bytes + stl_facet_bytes * declared_stl_facets(bytes) <=
             static_cast<double>(bytes.size());
}

RawMesh parse_stl(const std::string_view bytes) {
  RawMesh mesh;
  const auto add = [&](const Vec3 &vertex) {
    mesh.vertices.push_back(vertex);
    if (const auto n = static_cast<double>(mesh.vertices.size()); mesh.vertices.size() % 3 == 0)
      mesh.add_polygon({n - 3, n - 2, n - 1});
  };
  // A binary file may start with "solid" too.
  if (is_binary_stl(bytes)) {
    if (const std::size_t n = (bytes.size() - stl_header_bytes) / stl_facet_bytes;
        bytes.size() == stl_header_bytes + n * stl_facet_bytes &&
        static_cast<double>(n) > declared_stl_facets(bytes))
      throw InvalidInput(concat("It is damaged: it declares ", declared_stl_facets(bytes),
                                " triangles, and holds ", n, ". Write it again."));
    for (std::size_t i = 0, n = 3 * static_cast<std::size_t>(declared_stl_facets(bytes)); i < n;
         ++i) {
      Vec3 vertex;
      NumberType{'f', 4, false}.decode(
          &bytes[stl_header_bytes + i / 3 * stl_facet_bytes + 12 * (1 + i % 3)], 3, vertex.data());
      add(vertex);
    }
    return mesh;
  }

  Words words(bytes);
  bool has_ended = false;
  for (std::string word; !(word = lower_case(words.next())).empty();) {
    has_ended = word == "endsolid" || word == "end";
    if (word == "vertex")
      add({{words.number(), words.number(), words.number()}});
    else if (word == "solid" || has_ended)
      words.rest_of_line();
  }
  if (!has_ended || mesh.vertices.empty() || mesh.vertices.size() % 3 != 0)
    throw InvalidInput("It is truncated or damaged: it has no triangles, or not all that it "
                       "declares. Write or copy it again.");
  return mesh;
}

RawMesh parse_obj(const std::string_view text) {
  RawMesh mesh;
  std::vector<double> face;
  for (Words lines(text); !lines.rest.empty();) {
    const std::string_view line = lines.rest_of_line();
    Words words(line.substr(0, line.find('#')));
    // A backslash joins the next line on.
    const auto next = [&] {
      std::string_view word = words.next();
      while (word == "\\")
        word = (words = Words(lines.rest_of_line())).next();
      return word;
    };
    const std::string_view kind = next();
    if (kind == "v")
      mesh.vertices.push_back(
          {{lines.to_number(next()), lines.to_number(next()), lines.to_number(next())}});
    if (kind != "f")
      continue;
    face.clear();
    for (std::string_view word; !(word = next()).empty();) {
      const double number = lines.to_number(word.substr(0, word.find('/')));
      face.push_back(number < 0 ? number + static_cast<double>(mesh.vertices.size()) : number - 1);
    }
    if (face.size() < 3)
      throw InvalidInput(
          "A face has fewer than three corners: it is truncated or damaged. Write it again.");
    mesh.add_polygon(face);
  }
  if (mesh.vertices.empty())
    throw InvalidInput("It has no points: no line starts with 'v'. Give a Wavefront OBJ file.");
  return mesh;
}

} // namespace ibim::internal
