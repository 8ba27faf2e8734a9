#pragma once

#include "geometry/mesh/union/contacts.h"

namespace ibim::internal {

/// What a shell of a mesh stands for.
enum class ShellKind : std::uint8_t {
  solid,
  cavity,
  sheet, ///< It is open, or is thinner than the tolerance.
};

/**
 * The shells of a mesh, and how they meet and nest. They are wound so that their normals point out
 * of the material. A point is inside if more solids than cavities wind around it.
 */
class Assembly {
public:
  /// @param mesh Its components must be shells.
  explicit Assembly(Mesh given);

  const Mesh &mesh() const { return facets.mesh; }

  ShellKind kind_of(const std::uint32_t triangle) const {
    return kinds[mesh().components[triangle]];
  }

  /// A face that two solids share is inside too.
  bool is_inside(const Vec3 &point) const;

  /// What there is at a point of a triangle.
  struct Surroundings {
    bool is_inside_in_front = false;
    bool is_inside_behind = false;
    std::vector<std::uint32_t> coincident; ///< The other triangles that are there.
  };

  /// The triangle must have an area.
  /// @param ignored Shells that are taken not to be there, in rising order.
  Surroundings surroundings(std::uint32_t triangle, const Vec3 &point,
                            const std::vector<unsigned int> &ignored = {}) const;

  bool is_cavity(const unsigned int shell) const { return kinds[shell] == ShellKind::cavity; }

  FacetTree facets;
  Contacts contacts;
  bool has_buried_sheet = false;

private:
  /// A ray's passage through a triangle.
  struct Hit {
    std::uint32_t triangle;
    double distance;
    int sign; ///< 1 if it leaves by the front, else -1.
  };

  struct ShellSummary;

  std::vector<ShellSummary> summarize_shells() const;
  bool encloses(unsigned int outer, unsigned int inner, const ShellSummary &summary) const;
  void find_cavities(const std::vector<ShellSummary> &shells);

  std::vector<Hit> hits_along(const Ray &ray) const;

  /// Whether a ray with these hits starts inside.
  bool starts_inside(std::vector<Hit> hits) const;

  /// Calls `visit(triangle)` on those of some area that are within the tolerance of a point.
  void for_each_at(const Vec3 &point, const std::function<void(std::uint32_t)> &visit) const;

  std::vector<ShellKind> kinds;
};

} // namespace ibim::internal
