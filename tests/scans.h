#pragma once

// Volumes, clouds and meshes of shapes with known answers, for the tests and the benchmarks.

#include <ibim/geometry/sampled_level_set.h>

#include "shapes.h"

#include <random>

namespace ibim::test {

/// Of `function`, so many along each axis and these steps apart, about a centre that is off them.
template <typename Function>
Samples<3> voxels(const std::array<unsigned int, 3> &size, const Point<3> &steps,
                  const Function &function) {
  Samples<3> samples(dealii::Table<3, double>(size[0], size[1], size[2]));
  for (unsigned int axis = 0; axis < 3; ++axis) {
    samples.steps[axis][axis] = steps[axis];
    samples.origin[axis] = -steps[axis] * (size[axis] / 2. - 0.23 * (axis + 1));
  }
  for (unsigned int i = 0; i < size[0]; ++i)
    for (unsigned int j = 0; j < size[1]; ++j)
      for (unsigned int k = 0; k < size[2]; ++k)
        samples.values(i, j, k) =
            function(samples.origin + Point<3>(i * steps[0], j * steps[1], k * steps[2]));
  return samples;
}

/// At random on the torus, evenly, and moved along the normal by noise of this deviation.
inline std::vector<Point<3>> torus_cloud(const std::size_t n, const double noise = 0) {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> angle(0, 2 * M_PI);
  std::normal_distribution<double> normal;
  std::vector<Point<3>> points;
  while (points.size() < n)
    if (const double u = angle(random), v = angle(random), r = 0.25 + noise * normal(random);
        angle(random) < M_PI * (1.5 + 0.5 * std::cos(v)))
      points.emplace_back((0.75 + r * std::cos(v)) * std::cos(u),
                          (0.75 + r * std::cos(v)) * std::sin(u), r * std::sin(v));
  return points;
}

/// Along a Fibonacci spiral, from the top down.
inline std::vector<Point<3>> sphere_cloud(const std::size_t n, const double radius = 1,
                                          const Point<3> &center = {}) {
  std::vector<Point<3>> points;
  for (std::size_t i = 0; i < n; ++i) {
    const double z = 1 - (2. * i + 1) / n;
    const double angle = M_PI * (3 - std::sqrt(5)) * i;
    points.push_back(center + radius * Point<3>(std::sqrt(1 - z * z) * std::cos(angle),
                                                std::sqrt(1 - z * z) * std::sin(angle), z));
  }
  return points;
}

/// Cubes about points of the x axis. Their triangles share no vertices and are wound either way.
struct Cubes {
  Cubes &add(const double side, const double x = 0) {
    for (unsigned int face = 0; face < 6; ++face)
      for (const unsigned int corner : {0, 1, 3, 0, 2, 3}) {
        Point<3> &vertex = vertices.emplace_back(x, 0, 0);
        vertex[face / 2] += side * (face % 2 - 0.5);
        vertex[(face / 2 + 1) % 3] += side * (corner % 2 - 0.5);
        vertex[(face / 2 + 2) % 3] += side * ((corner >> 1) - 0.5);
        if (const unsigned int n = vertices.size(); n % 3 == 0)
          triangles.push_back({n - 3, n - 2, n - 1});
      }
    return *this;
  }

  std::vector<Point<3>> vertices;
  std::vector<std::array<unsigned int, 3>> triangles;
};

} // namespace ibim::test
