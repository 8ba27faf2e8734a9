#pragma once

#include "base/vec3.h"
#include "geometry/domain.h"

#include <cstddef>
#include <string>
#include <utility>
#include <vector>

namespace ibim::internal {

/// A point of the shape, with the local geometry there.
struct Foot {
  Vec3 point;
  Vec3 normal;
  double curvature;          ///< The sum of the principal curvatures; NaN if no foot was found.
  double gaussian_curvature; ///< Their product; zero on a curve.

  bool found() const { return !std::isnan(curvature); }

  /// The largest magnitude of a principal curvature.
  double sharpest_curvature() const {
    return std::abs(curvature) / 2 +
           std::sqrt(std::max(curvature * curvature / 4 - gaussian_curvature, 0.));
  }
};

/// A point from which the shape can be explored, and the size of the cell that it stands for.
struct Seed {
  Foot foot;
  double size;
};

/// What a search of the domain found: at least one seed on each component.
struct Findings {
  std::vector<Seed> seeds;
  std::vector<std::string> warnings;
};

/**
 * All that the numerics know of a geometry: some points on it, and how to get from a point of it
 * to the closest point of a target nearby. The search is local, so a target between two sheets has
 * a foot on each. A new kind of geometry derives from this class.
 */
class Shape {
public:
  Shape(const Shape &) = delete;
  Shape &operator=(const Shape &) = delete;
  virtual ~Shape() = default;

  /**
   * Moves each of the `n <= batch_size` feet over the shape, to where the distance to its target
   * is least. The way should be no longer than a few times `scale`, and ends within
   * `precision * scale` of that point. Safe to call from several threads.
   */
  virtual void closest_points(const Vec3 *targets, Foot *feet, std::size_t n, double scale,
                              double precision) const = 0;

  unsigned int spacedim() const { return domain.dim; }

  const unsigned int dim; ///< 1 for a curve, 2 for a surface.
  const Domain domain;
  const Findings findings;
  /// For sampled data the distance between samples, below which there is no detail; else zero.
  const double sample_spacing;

protected:
  Shape(const unsigned int dim, Domain domain, Findings findings, const double sample_spacing = 0)
      : dim(dim), domain(std::move(domain)), findings(std::move(findings)),
        sample_spacing(sample_spacing) {}
};

} // namespace ibim::internal
