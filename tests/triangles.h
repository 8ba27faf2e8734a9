#pragma once

// Meshes as CAD programs export them, and what may happen to them on the way.

#include <ibim/geometry/triangle_mesh.h>

#include "placement.h"

namespace ibim::test {

/// Triangles that share no vertices, as in an STL file.
struct Soup {
  using Corners = std::array<Point<3>, 3>;

  /// Wound anticlockwise, and cut along either diagonal.
  Soup &add_quadrilateral(std::array<Point<3>, 4> corners, const bool other_diagonal = false) {
    std::rotate(corners.begin(), corners.begin() + (other_diagonal ? 1 : 0), corners.end());
    triangles.push_back({corners[0], corners[1], corners[2]});
    triangles.push_back({corners[0], corners[2], corners[3]});
    return *this;
  }

  /// Wound outwards. Each of six bits of `diagonals` chooses that of a face.
  Soup &add_box(const Point<3> &lower, const Point<3> &upper, const unsigned int diagonals = 0) {
    for (unsigned int face = 0; face < 6; ++face) {
      const unsigned int axis = face / 2;
      const bool is_upper = face % 2 == 1;
      const unsigned int first = (axis + (is_upper ? 1 : 2)) % 3;
      const unsigned int second = 3 - axis - first;
      std::array<Point<3>, 4> corners;
      for (unsigned int k = 0; k < 4; ++k) {
        corners[k][axis] = (is_upper ? upper : lower)[axis];
        corners[k][first] = (k == 1 || k == 2 ? upper : lower)[first];
        corners[k][second] = (k >= 2 ? upper : lower)[second];
      }
      add_quadrilateral(corners, (diagonals >> face & 1) == 1);
    }
    return *this;
  }

  /// A regular prism along z, of slivers and two fans.
  Soup &add_prism(const Point<3> &base, const double radius, const double height,
                  const unsigned int n_sides) {
    const Point<3> up(0, 0, height);
    const auto corner = [&](const unsigned int k) {
      const double angle = 2 * M_PI * (k % n_sides) / n_sides;
      return base + Point<3>(radius * std::cos(angle), radius * std::sin(angle), 0);
    };
    for (unsigned int k = 0; k < n_sides; ++k) {
      add_quadrilateral({corner(k), corner(k + 1), corner(k + 1) + up, corner(k) + up});
      triangles.push_back({base, corner(k + 1), corner(k)});
      triangles.push_back({base + up, corner(k) + up, corner(k + 1) + up});
    }
    return *this;
  }

  /// Splits a triangle at a point of its first side, and not its neighbour there.
  void add_t_junction(const std::size_t i, const double share) {
    const auto [a, b, c] = triangles[i];
    const Point<3> between = a + share * (b - a);
    triangles[i] = {c, a, between};
    triangles.insert(triangles.begin() + i, {between, b, c});
  }

  void reverse(const std::size_t i) { std::swap(triangles[i][0], triangles[i][1]); }

  void shuffle(Placement<3> &random) {
    for (std::size_t i = 1; i < triangles.size(); ++i)
      std::swap(triangles[i], triangles[static_cast<std::size_t>(random.uniform(0, i + 1.))]);
  }

  /// With each coordinate changed by `save`.
  template <typename Function>
  TriangleMesh mesh(const Function &save) const {
    std::vector<Point<3>> vertices;
    std::vector<std::array<unsigned int, 3>> numbers;
    for (const Corners &triangle : triangles) {
      const unsigned int first = vertices.size();
      numbers.push_back({first, first + 1, first + 2});
      for (const Point<3> &corner : triangle)
        vertices.push_back(save(corner));
    }
    return {vertices, numbers};
  }

  TriangleMesh mesh() const {
    return mesh([](const Point<3> &point) { return point; });
  }

  std::vector<Corners> triangles;
};

/// A place for a mesh, and the precision of its file: double, single, or six digits of text.
class Export : public Placement<3> {
public:
  explicit Export(const unsigned int seed) : Placement<3>(seed), format(seed % 3) {
    // Single precision holds a part that is far from the origin, as in a large assembly.
    center *= format == 1 ? 10 : 1;
  }

  unsigned int below(const std::size_t n) { return static_cast<unsigned int>(uniform(0, n)); }

  Point<3> operator()(const Point<3> &point) const {
    Point<3> saved = center + scale * (rotation * point);
    for (unsigned int axis = 0; axis < 3 && format > 0; ++axis) {
      std::stringstream text;
      text << std::setprecision(format == 1 ? 17 : 6)
           << (format == 1 ? static_cast<float>(saved[axis]) : saved[axis]);
      text >> saved[axis];
    }
    return saved;
  }

  /// The relative error that rounding may cause in the area or the volume of a few unit cubes.
  double error() const { return std::array{1e-11, 3e-5, 3e-4}[format]; }

private:
  unsigned int format;
};

} // namespace ibim::test
