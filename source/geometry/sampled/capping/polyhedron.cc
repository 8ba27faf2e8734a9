#include "geometry/sampled/capping/polyhedron.h"

#include "base/append.h"
#include "base/grid_index.h"
#include "base/machine.h"
#include "geometry/jet.h"

namespace ibim::internal {
namespace {

/// On a triangle a function exceeds its linear interpolant by at most a sixth of its most negative
/// second difference along a side. The rest is a margin for the change of that.
constexpr double excess_in_second_differences = 0.25;

/// A cell has about six pieces and three vertices, with their entries in a hash table. Vectors that
/// grow take up to twice that.
constexpr double bytes_per_marched_cell = 800;

/// Marches through Kuhn's simplices, each of which goes from a cell's first corner to its last by
/// one step along each axis. Those of neighbouring cells have the same faces.
class SimplexMarcher {
public:
  SimplexMarcher(const Field &field, Grid<float> samples)
      : field(field), grid(std::move(samples)), domain(grid.domain()) {}

  Polyhedron run() {
    for_each_row([&](const std::size_t first, const bool is_on_wall) {
      for (std::size_t i = 0; i < grid.size[0]; i += is_on_wall ? 1 : grid.size[0] - 1)
        draw_back(first + i);
    });
    const std::vector<std::size_t> cells = cells_on_boundary();
    require_memory_for_data("The panels of the closed level",
                            bytes_per_marched_cell * static_cast<double>(cells.size()));
    for (const std::size_t cell : cells) {
      std::array<unsigned int, 3> axes{0, 1, 2};
      do
        add_simplex(cell, axes);
      while (std::next_permutation(axes.begin(), axes.begin() + grid.dim));
    }
    return std::move(result);
  }

private:
  using Kind = Polyhedron::Kind;
  using Numbers = std::vector<std::uint32_t>;

  /// How the level passes through a simplex.
  struct Section {
    std::vector<std::size_t> inner; ///< The samples that are inside.
    Numbers crossings;
    Vec3 outwards{}; ///< From one of those samples to one that is outside.
  };

  bool is_inside(const std::size_t sample) const { return grid.values[sample] < 0; }

  bool is_at_end(const std::array<std::size_t, 3> &index, const unsigned int axis) const {
    return axis < grid.dim && (index[axis] == 0 || index[axis] + 1 == grid.size[axis]);
  }

  /// Calls `visit(first sample, whether all are on a wall)` for each row along the first axis.
  template <typename Visitor>
  void for_each_row(const Visitor &visit) const {
    for (std::size_t first = 0; first < grid.count(); first += grid.size[0])
      visit(first, is_at_end(grid.indices(first), 1) || is_at_end(grid.indices(first), 2));
  }

  /// Raises a sample on a wall where the field is concave, so that the flat caps end short of the
  /// level. Their hems then add to them, and need no negative weights.
  void draw_back(const std::size_t sample) {
    if (!is_inside(sample) && !touches_inside(sample))
      return;
    const Jet jet = Jet::of(field, grid.position(sample));
    const std::array<std::size_t, 3> index = grid.indices(sample);
    double least = 0;
    for (unsigned int axis = 0; axis < grid.dim; ++axis)
      if (is_at_end(index, axis)) {
        const Vec3 &a = grid.steps[(axis + 1) % grid.dim];
        const Vec3 b = grid.dim == 3 ? grid.steps[(axis + 2) % 3] : Vec3{};
        for (const Vec3 &side : {a, b, a + b})
          least = std::min(least, jet.second_derivative(side));
      }
    grid.values[sample] -= static_cast<float>(excess_in_second_differences * least);
  }

  bool touches_inside(const std::size_t sample) const {
    bool found = false;
    grid.for_each_touching(sample,
                           [&](const std::size_t other) { found = found || is_inside(other); });
    return found;
  }

  /// The first corners of the cells that the level or a cap passes.
  std::vector<std::size_t> cells_on_boundary() const {
    const std::array<std::size_t, 3> strides = grid.strides();
    const unsigned int n_corners = 1U << grid.dim;
    std::vector<std::size_t> cells;
    for_each_row([&](const std::size_t first, bool /*is_on_wall*/) {
      std::array<std::size_t, 3> index = grid.indices(first);
      if (index[1] + 1 == grid.size[1] || (grid.dim == 3 && index[2] + 1 == grid.size[2]))
        return;
      for (; index[0] + 1 < grid.size[0]; ++index[0]) {
        const std::size_t cell = first + index[0];
        unsigned int n_inside = 0;
        for (unsigned int k = 0; k < n_corners; ++k)
          if (is_inside(cell + (k & 1) + (k >> 1 & 1) * strides[1] + (k >> 2) * strides[2]))
            ++n_inside;
        bool has_wall = false;
        for (unsigned int axis = 0; axis < grid.dim; ++axis)
          has_wall = has_wall || index[axis] == 0 || index[axis] + 2 == grid.size[axis];
        if (n_inside > 0 && (n_inside < n_corners || has_wall))
          cells.push_back(cell);
      }
    });
    return cells;
  }

  void add_simplex(const std::size_t cell, const std::array<unsigned int, 3> &axes) {
    std::vector<std::size_t> samples{cell};
    for (unsigned int k = 0; k < grid.dim; ++k)
      samples.push_back(samples.back() + grid.strides()[axes[k]]);
    if (const Section section = section_of(samples); !section.crossings.empty())
      add_piece(section.crossings, Kind::level, 0, section.outwards);

    const std::array<std::size_t, 3> index = grid.indices(cell);
    if (const unsigned int axis = axes[grid.dim - 1]; index[axis] == 0)
      add_cap({samples.begin(), samples.end() - 1}, 2 * axis);
    if (const unsigned int axis = axes[0]; index[axis] + 2 == grid.size[axis])
      add_cap({samples.begin() + 1, samples.end()}, 2 * axis + 1);
  }

  void add_cap(const std::vector<std::size_t> &samples, const unsigned int wall) {
    const Section section = section_of(samples);
    if (section.inner.empty())
      return;
    Numbers corners;
    for (const std::size_t sample : section.inner)
      corners.push_back(vertex_between(sample, sample));
    append(corners, section.crossings);
    add_piece(corners, Kind::cap, wall, section.outwards);
    if (section.crossings.empty())
      return;
    corners = section.crossings;
    append(corners, section.crossings);
    add_piece(corners, Kind::hem, wall, section.outwards);
  }

  Section section_of(const std::vector<std::size_t> &samples) {
    Section section;
    for (const std::size_t inner : samples) {
      if (!is_inside(inner))
        continue;
      section.inner.push_back(inner);
      for (const std::size_t outer : samples)
        if (!is_inside(outer)) {
          section.crossings.push_back(vertex_between(inner, outer));
          section.outwards = grid.position(outer) - grid.position(inner);
        }
    }
    return section;
  }

  /// From the two ends of a segment, or the corners of a triangle or of a patch.
  void add_piece(const Numbers &given, const Kind kind, const unsigned int wall,
                 const Vec3 &outwards) {
    const std::size_t n = given.size();
    Polyhedron::Piece piece{{given[0], given[n == 3 ? 0 : 1], given[n - 2], given[n - 1]}, kind};
    piece.wall = static_cast<std::uint8_t>(wall);
    const auto corner = [&](const unsigned int k) {
      return result.vertices[piece.corners[k]].point;
    };
    Vec3 by_s = grid.dim == 2 ? Vec3{{0, 0, 1}} : corner(2) + corner(3) - corner(0) - corner(1);
    Vec3 by_t = (corner(1) - corner(0)) + (corner(3) - corner(2));
    if (kind == Kind::hem)
      (grid.dim == 2 ? by_t : by_s) = outwards;
    piece.is_reversed =
        dot(cross(by_s, by_t), kind == Kind::level ? outwards : domain.walls[wall].normal) < 0;
    result.pieces.push_back(piece);
  }

  /// The zero of the linear interpolant between two samples, or the sample itself if they are one.
  std::uint32_t vertex_between(const std::size_t inner, const std::size_t outer) {
    const auto [entry, is_new] =
        numbers.try_emplace({static_cast<std::int64_t>(inner), static_cast<std::int64_t>(outer), 0},
                            result.vertices.size());
    if (is_new && inner == outer)
      result.vertices.push_back({grid.position(inner), {}});
    else if (is_new) {
      const double depth = grid.values[inner];
      const double share = depth / (depth - grid.values[outer]);
      const Vec3 start = grid.position(inner);
      result.vertices.push_back({start + share * (grid.position(outer) - start),
                                 (1 - share) * direction_at(inner) + share * direction_at(outer)});
    }
    return entry->second;
  }

  /// The gradient by the grid's indices, without its parts across the walls that have a cap there.
  Vec3 direction_at(const std::size_t sample) const {
    const Vec3 gradient = Jet::of(field, grid.position(sample)).gradient;
    const std::array<std::size_t, 3> index = grid.indices(sample);
    Vec3 direction{};
    for (unsigned int axis = 0; axis < grid.dim; ++axis) {
      bool has_cap = false;
      if (is_at_end(index, axis)) {
        has_cap = is_inside(sample);
        grid.for_each_touching(sample, [&](const std::size_t other) {
          has_cap = has_cap || (is_inside(other) && grid.indices(other)[axis] == index[axis]);
        });
      }
      if (!has_cap)
        direction = direction + dot(gradient, grid.steps[axis]) * grid.steps[axis];
    }
    return direction;
  }

  const Field &field;
  Grid<float> grid;
  Domain domain;
  GridIndexMap<std::uint32_t> numbers; ///< Of the vertices, by their two samples.
  Polyhedron result;
};

} // namespace

Polyhedron capped_polyhedron(const Field &field, Grid<float> samples) {
  return SimplexMarcher(field, std::move(samples)).run();
}

} // namespace ibim::internal
