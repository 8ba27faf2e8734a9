#include "io/meshes/raw_mesh.h"

#include "base/text.h"
#include "io/reading.h"

namespace ibim::internal {
namespace {

/// Cutting off ears takes a time of up to the cube of this.
constexpr std::size_t max_corners = 1000;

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

std::uint32_t vertex_number(const double number, const double n_vertices) {
  if (!(number >= 0 && number < n_vertices && number == std::floor(number)))
    refuse_damaged(concat("it refers to vertex ", number, ", counted from 0, which it lacks"));
  return static_cast<std::uint32_t>(number);
}

std::vector<Triangle> cut_into_triangles(std::vector<std::uint32_t> polygon,
                                         const std::vector<Vec3> &vertices) {
  if (polygon.size() > max_corners)
    throw InvalidInput(concat("A face has ", polygon.size(), " corners, and the limit is ",
                              max_corners, ". Save the mesh as triangles."));
  std::vector<Vec3> points(polygon.size());
  std::transform(polygon.begin(), polygon.end(), points.begin(),
                 [&](const std::uint32_t i) { return vertices[i]; });
  Vec3 normal{};
  for (std::size_t i = 2; i < points.size(); ++i)
    normal = normal + cross(points[i - 1] - points[0], points[i] - points[0]);
  std::vector<Triangle> triangles;
  for (std::size_t n = polygon.size(); n >= 3; --n) {
    const std::size_t ear = n > 3 ? find_ear(points, normal) : 0;
    triangles.push_back({polygon[(ear + n - 1) % n], polygon[ear], polygon[(ear + 1) % n]});
    polygon.erase(polygon.begin() + ear);
    points.erase(points.begin() + ear);
  }
  return triangles;
}

void RawMesh::add_polygon(const std::vector<double> &numbers) {
  if (numbers.size() == 3) {
    reserve_more(triangles, 1);
    triangles.push_back(
        {vertex_number(numbers[0]), vertex_number(numbers[1]), vertex_number(numbers[2])});
    return;
  }
  reserve_more(corners, static_cast<double>(numbers.size()));
  for (const double number : numbers)
    corners.push_back(vertex_number(number));
  reserve_more(ends, 1);
  ends.push_back(corners.size());
}

void RawMesh::triangulate() {
  std::uint32_t greatest = corners.empty() ? 0 : *std::max_element(corners.begin(), corners.end());
  for (const Triangle &triangle : triangles)
    greatest = std::max({greatest, triangle[0], triangle[1], triangle[2]});
  vertex_number(greatest, static_cast<double>(vertices.size()));

  // A polygon has two triangles fewer than corners.
  reserve_more(triangles,
               static_cast<double>(corners.size()) - 2 * static_cast<double>(ends.size()));
  for (std::size_t k = 0; k < ends.size(); ++k)
    for (const Triangle &triangle : cut_into_triangles(
             {corners.begin() + (k > 0 ? ends[k - 1] : 0), corners.begin() + ends[k]}, vertices))
      triangles.push_back(triangle);
  corners = std::vector<std::uint32_t>();
  ends = std::vector<std::size_t>();
}

} // namespace ibim::internal
