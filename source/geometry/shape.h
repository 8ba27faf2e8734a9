#pragma once

#include "base/batch.h"
#include "geometry/domain.h"
#include "geometry/panels.h"
#include "geometry/region.h"

#include <memory>
#include <mutex>
#include <utility>

namespace ibim::internal {

/// What a search of the domain found: at least one seed on each component.
struct Findings {
  std::vector<Seed> seeds;
  std::vector<std::string> warnings;
};

/// What a shape says of itself.
struct ShapeFacts {
  ShapeFacts(const unsigned int dim, Domain domain)
      : dim(dim), domain(std::move(domain)), is_oriented(dim + 1 == this->domain.dim) {}

  unsigned int dim; ///< 1 for a curve, 2 for a surface.
  Domain domain;
  Findings findings;
  /// The part of it that counts, besides being in the domain. It goes on smoothly past that.
  Region region;

  /// Whether closest points have normals, and distances a sign.
  bool is_oriented;
  /// Whether only closest points are known, and no normals or curvatures.
  bool has_only_closest_points = false;
  /// For sampled data the distance between samples, below which there is no detail; else zero.
  double sample_spacing = 0;
  /// Whether closest points are known only on the grid of that spacing, through the domain's
  /// anchor.
  bool is_tied_to_grid = false;
  /// Whether it is smooth, but has bends so sharp and so long that they are taken as edges.
  bool has_ridges = false;

  /// Those of some data, at which its panels end. They are taken as edges too.
  Seams seams;

  /// Whether it is open of itself, with no cut.
  bool has_rim = false;

  /// Whether its closest points do not serve for a tube, so that every rule is on its panels.
  bool has_only_panels = false;

  /// The most targets that it takes in one call.
  std::size_t run_length = batch_size;

  /// The memory that it holds, if that is large beside a grid's.
  double bytes = 0;

  /// The ends at which a curve's closest points stop.
  std::vector<ClosestPoint> ends;
};

/**
 * All that the numerics know of a geometry: some points on it, and how to get from a point of it
 * to the closest point of a target nearby. The search is local, so a target between two sheets has
 * a closest point on each. A new kind of geometry derives from this class.
 */
class Shape : public ShapeFacts {
public:
  explicit Shape(ShapeFacts facts) : ShapeFacts(std::move(facts)) {}
  Shape(const Shape &) = delete;
  Shape &operator=(const Shape &) = delete;
  virtual ~Shape() = default;

  /**
   * Moves each of the `n <= run_length` closest points over the shape, to where the distance to its
   * target is least. The way should be at most a few times `scale`, and ends within `precision *
   * scale` of that point. Safe to call from several threads.
   */
  virtual void closest_points(const Vec3 *targets, ClosestPoint *projections, std::size_t n,
                              double scale, double precision) const = 0;

  /// Whether the closest points of two grid nodes, at most a cell of size `h` apart, are on one
  /// strand. For a shape with normals these are asked too, and this only has to tell apart what
  /// they cannot.
  virtual bool are_neighbors(const ClosestPoint & /*a*/, const ClosestPoint & /*b*/,
                             double /*h*/) const {
    return true;
  }

  /// How far a closest point is beyond the domain, or beyond the end of a curve that goes on past
  /// it.
  virtual double excess(const ClosestPoint &projection) const {
    return domain.excess(projection.point);
  }

  /// If it has edges and goes on a little past them: how far a closest point is beyond. Negative
  /// within.
  virtual double beyond_rim(const ClosestPoint & /*closest point*/) const { return -infinity; }

  /// For a curve that goes on past its ends, the one that stops there. Else null.
  virtual std::shared_ptr<const Shape> with_sharp_ends() const { return nullptr; }

  unsigned int spacedim() const { return domain.dim; }

  /// Panels that cover it, if it has edges or is cut and they can be made. They are made when first
  /// asked for.
  const Panels *panels() const;

  /// Whether a point is inside, if that is known exactly.
  virtual std::optional<bool> is_inside(const Vec3 & /*point*/) const { return {}; }

  /// The same shape on panels, though it may be smooth, and with these as its `seams`. Null if it
  /// cannot have such.
  virtual std::shared_ptr<Shape> with_panels(const Seams & /*new seams*/) const { return nullptr; }

  /// If parts of it overlap: the boundary of their union. Else null.
  virtual std::shared_ptr<const Shape> united() const { return nullptr; }

  /// Panels on the part of it that is in `kept`, or null if the tube is to serve.
  virtual std::shared_ptr<const Panels> make_panels(const Region & /*kept*/) const {
    return nullptr;
  }

  std::pair<double, double> principal_curvatures(const ClosestPoint &at) const {
    return internal::principal_curvatures(at, dim);
  }
  double sharpest_curvature(const ClosestPoint &at) const {
    return internal::sharpest_curvature(at, dim);
  }

  /// A closest point as callers see it: without what the shape keeps in it for itself.
  ClosestPoint plain(const ClosestPoint &projection) const {
    return {projection.point,
            is_oriented ? projection.normal : Vec3{},
            projection.curvature,
            {dim == 2 ? projection.gaussian_curvature : 0}};
  }

  /// The length of the part of `vector` that is along the shape.
  double tangential_length(const ClosestPoint &projection, const Vec3 &vector) const {
    if (is_oriented)
      return norm(cross(vector, projection.normal));
    return has_only_closest_points || spacedim() == 2 ? norm(vector)
                                                      : std::abs(dot(vector, projection.normal));
  }

  /// The same for the part that is across it. It must have more than closest points.
  double normal_length(const ClosestPoint &projection, const Vec3 &vector) const {
    return is_oriented ? std::abs(dot(vector, projection.normal))
                       : norm(cross(vector, projection.normal));
  }

  /// The first `dim` of these are unit vectors along it, at right angles.
  std::array<Vec3, 2> tangents(const ClosestPoint &projection) const {
    return is_oriented ? tangents_of(projection.normal) : std::array<Vec3, 2>{projection.normal};
  }

  /// Whether solutions on it are taken to be singular along curves that are no edges.
  bool has_false_edges() const { return has_ridges || !seams.empty(); }

private:
  mutable std::once_flag has_made_panels;
  mutable std::shared_ptr<const Panels> own_panels;
};

/// The part of `shape` that is in `region`.
std::shared_ptr<const Shape> restrict_to(const std::shared_ptr<const Shape> &shape,
                                         const Region &region);

} // namespace ibim::internal
