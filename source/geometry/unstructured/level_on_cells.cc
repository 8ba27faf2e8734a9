#include <ibim/base/exceptions.h>

#include "base/batch.h"
#include "base/bounds_tree.h"
#include "base/text.h"
#include "geometry/unstructured/cell_interpolation.h"
#include "geometry/unstructured/outer_faces.h"
#include "geometry/unstructured/unstructured_shape.h"

namespace ibim::internal {
namespace {

/// Over the range of a cell's values, a difference from its neighbours' that is no rounding.
constexpr double least_jump = 0.01;

/// A search that fails is repeated with steps that are shorter by these factors. With the last, its
/// twenty steps still go further than a first guess is off.
constexpr std::array<double, 2> shorter_steps{6, 24};

/// The zero set of the blended polynomials, which ends where it leaves the mesh.
class ShapeInMesh : public Shape {
public:
  /// @param faces Those of the mesh's boundary, if the zero set reaches that.
  ShapeInMesh(const std::shared_ptr<const Shape> &whole, std::vector<Vec3> points,
              std::vector<CellFace> faces)
      : Shape(ShapeFacts(*whole)), whole(whole), points(std::move(points)),
        faces(std::move(faces)) {
    has_rim = !this->faces.empty();
    std::vector<Box> boxes;
    for (const CellFace &face : this->faces)
      boxes.push_back(face.bounds);
    tree = BoundsTree(boxes);
  }

  /// The curvature of blended linear cells swings from one cell to the next, and from far off
  /// Newton's method may then leap to and fro over the closest point.
  void closest_points(const Vec3 *targets, ClosestPoint *projections, const std::size_t n,
                      const double scale, const double precision) const override {
    std::array<ClosestPoint, batch_size> starts{};
    std::copy_n(projections, n, starts.begin());
    whole->closest_points(targets, projections, n, scale, precision);
    for (std::size_t i = 0; i < n; ++i)
      for (const double factor : shorter_steps)
        if (!projections[i].found()) {
          projections[i] = starts[i];
          whole->closest_points(&targets[i], &projections[i], 1, scale / factor,
                                precision * factor);
        }
  }

  /// The height over the nearest face. Where two are equally near, at their edge, that of the one
  /// which the point is more nearly over has the right sign; so distances along a face count
  /// double.
  double beyond_rim(const ClosestPoint &projection) const override {
    if (faces.empty())
      return -infinity;
    double least = infinity;
    double height = -infinity;
    const auto consider = [&](const std::uint32_t number, double /*distance_square*/) {
      const CellFace &face = faces[number];
      const double own = face.height(projection.point);
      const double along = 2 * std::max(face.beyond_edges(points, projection.point), 0.);
      if (const double square = own * own + along * along; square < least) {
        least = square;
        height = own;
      }
    };
    consider(tree.nearest(projection.point), 0);
    tree.for_each_near(projection.point, least, consider);
    return height;
  }

private:
  std::shared_ptr<const Shape> whole;
  std::vector<Vec3> points;
  std::vector<CellFace> faces;
  BoundsTree tree;
};

/// Makes the two coordinates that vary the x and y of cells that lie in a plane.
void put_in_plane(CellMesh &mesh) {
  const std::optional<unsigned int> across = mesh.flat_axis();
  if (!across)
    throw InvalidInput("Its cells are a surface in space, on which a level is a mere curve. For "
                       "the surface itself give neither an array nor a level.");
  for (Vec3 &point : mesh.points)
    point = {{point[*across == 0 ? 1 : 0], point[*across == 2 ? 1 : 2], 0}};
}

/// At each point, the mean of the cells' values there, less the level.
std::vector<double> heights_at_points(const CellMesh &mesh, const double level) {
  std::vector<double> heights(mesh.points.size());
  std::vector<unsigned int> counts(mesh.points.size());
  // As a running mean, which leaves equal values exactly as they are.
  for (std::size_t i = 0; i < mesh.nodes.size(); ++i) {
    double &mean = heights[mesh.nodes[i]];
    mean += (mesh.values[i] - level - mean) / ++counts[mesh.nodes[i]];
  }
  return heights;
}

bool jumps_at_level(const CellMesh &mesh, const std::vector<double> &heights, const double level) {
  for (std::size_t cell = 0; cell < mesh.size(); ++cell) {
    double least = infinity;
    double greatest = -infinity;
    double jump = 0;
    for (std::size_t i = mesh.first_node(cell); i < mesh.ends[cell]; ++i) {
      const double height = heights[mesh.nodes[i]];
      least = std::min(least, height);
      greatest = std::max(greatest, height);
      jump = std::max(jump, std::abs(mesh.values[i] - level - height));
    }
    if (least < 0 && greatest >= 0 && jump > least_jump * (greatest - least))
      return true;
  }
  return false;
}

/// The share of a face's nodes that are below the level. Those of a cell of higher order are found
/// by their places: the next layer is 2 / degree of the way to the cell's centre.
double share_below(const CellMesh &mesh, const CellFace &face, const std::vector<double> &heights) {
  const Span<std::uint32_t> nodes = mesh.nodes_of(face.cell);
  const std::size_t n_corners = reference_cell(mesh.kinds[face.cell]).corners.size();
  const double degree = std::pow(static_cast<double>(nodes.size()), 1. / mesh.dim());
  std::vector<std::uint32_t> own = face.corners;
  std::copy_if(nodes.begin() + n_corners, nodes.end(), std::back_inserter(own),
               [&](const std::uint32_t node) {
                 return face.height(mesh.points[node]) > -face.depth / degree;
               });
  const auto n_below =
      std::count_if(own.begin(), own.end(), [&](const auto node) { return heights[node] < 0; });
  return static_cast<double>(n_below) / static_cast<double>(own.size());
}

} // namespace

std::shared_ptr<const Shape> level_on_cells(CellMesh mesh, const double level,
                                            const std::optional<InsideValues> inside,
                                            std::vector<std::string> &warnings) {
  const auto [least, greatest] = std::minmax_element(mesh.values.begin(), mesh.values.end());
  if (!(*least < level && level < *greatest))
    throw InvalidInput(concat("The field does not cross the level ", level, ": it runs from ",
                              *least, " to ", *greatest,
                              ". Give a level between these (on the command line, with --iso)."));
  if (mesh.dim() == 2)
    put_in_plane(mesh);
  mesh.join_points();
  std::vector<double> heights = heights_at_points(mesh, level);
  if (jumps_at_level(mesh, heights, level))
    warnings.emplace_back("The field jumps between cells, and was averaged at their points.");

  std::vector<CellFace> faces = outer_faces(mesh, warnings);
  double excess_below = 0;
  bool leaves_mesh = false;
  for (const CellFace &face : faces) {
    const double share = share_below(mesh, face, heights);
    excess_below += (2 * share - 1) * face.measure;
    leaves_mesh = leaves_mesh || (share > 0 && share < 1);
  }
  if (inside ? inside == InsideValues::above : excess_below > 0)
    std::transform(heights.begin(), heights.end(), heights.begin(), std::negate<>());

  const std::shared_ptr<const Shape> shape = cell_shape(interpolate_on_cells(mesh, heights));
  if (!leaves_mesh)
    return std::make_shared<ShapeInMesh>(shape, std::vector<Vec3>(), std::vector<CellFace>());
  warnings.emplace_back("The shape leaves the mesh, and only the part in the mesh is taken.");
  if (mesh.has_higher_order())
    warnings.emplace_back("The mesh's boundary is taken as flat between the corners of its cells.");
  return std::make_shared<ShapeInMesh>(shape, std::move(mesh.points), std::move(faces));
}

} // namespace ibim::internal
