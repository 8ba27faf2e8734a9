#include <ibim/quadrature/cell_quadratures.h>

#include <ibim/base/exceptions.h>

#include "base/bounds_tree.h"
#include "base/conversions.h"
#include "parallel/route.h"
#include "quadrature/rule.h"

#include <deal.II/fe/fe_nothing.h>
#include <deal.II/fe/fe_values.h>

namespace ibim {
namespace {
using namespace internal;

struct Node {
  Vec3 point;
  Vec3 normal;
  double weight;
  std::size_t number;
};

/// The nodes of all ranks that are in this rank's `bounds`, and perhaps more.
std::vector<Node> nodes_in(const Rule &rule, const Box &bounds) {
  const auto node = [&](const std::size_t i) {
    return Node{rule.nodes[i].point, rule.nodes[i].normal, rule.weights[i], rule.first_node + i};
  };
  const std::vector<Box> boxes = rule.comm().gather<Box>({&bounds, 1});
  std::vector<Route::Parcel> parcels;
  add_parcels_near(
      boxes, 0, 0, rule.size(), [&](const std::size_t i) { return rule.nodes[i].point; }, parcels);
  if (!rule.comm().is_alone())
    return Route(rule.comm(), parcels).send(node);
  std::vector<Node> nodes(parcels.size());
  std::transform(parcels.begin(), parcels.end(), nodes.begin(),
                 [&](const Route::Parcel &parcel) { return node(parcel.item); });
  return nodes;
}

/// Finds the cell of each node. Ghost cells take part, so that all ranks agree on a node that is on
/// a face between two.
template <int dim>
class Locator {
public:
  /// In cells: how far a node may lie outside the mesh, and the distance within which it is on a
  /// cell's face, so that the cells' numbers decide between them and not rounding.
  static constexpr double largest_excess = 0.5;
  static constexpr double least_excess = 1e-10;

  using Cell = typename dealii::Triangulation<dim>::cell_iterator;

  Locator(const dealii::Triangulation<dim> &triangulation, const dealii::Mapping<dim> &mapping)
      : mapping(mapping) {
    // A curved cell may bulge beyond its box by this share of it.
    constexpr double bulge = 0.1;
    std::vector<Box> boxes;
    for (const auto &cell : triangulation.active_cell_iterators())
      if (!cell->is_artificial()) {
        const auto [lower, upper] = mapping.get_bounding_box(cell).get_boundary_points();
        const Box box{to_vec3(lower), to_vec3(upper)};
        cells.emplace_back(cell);
        boxes.push_back(
            box.widened((cell->at_boundary() ? largest_excess : bulge) * box.longest_side()));
        bounds.include(boxes.back());
      }
    tree = BoundsTree(boxes);
  }

  /// For each cell of this rank, its nodes and their places in the reference cell.
  std::map<Cell, std::vector<std::pair<Node, dealii::Point<dim>>>>
  locate(const std::vector<Node> &nodes) const {
    std::map<std::uint32_t, std::vector<std::size_t>> candidates;
    for (std::size_t i = 0; i < nodes.size(); ++i)
      tree.for_each_near(nodes[i].point, 0,
                         [&](const std::uint32_t cell, double /*distance_square*/) {
                           candidates[cell].push_back(i);
                         });

    struct Place {
      double excess = largest_excess;
      const Cell *cell = nullptr;
      dealii::Point<dim> point;
    };
    std::vector<Place> places(nodes.size());
    for (const auto &[number, members] : candidates) {
      const Cell &cell = cells[number];
      std::vector<dealii::Point<dim>> points;
      for (const std::size_t i : members)
        points.push_back(to_point<dim>(nodes[i].point));
      std::vector<dealii::Point<dim>> local(points.size());
      mapping.transform_points_real_to_unit_cell(cell, points, local);
      for (std::size_t k = 0; k < members.size(); ++k) {
        Place &best = places[members[k]];
        const double excess =
            std::max(dealii::GeometryInfo<dim>::distance_to_unit_cell(local[k]), least_excess);
        if (excess < best.excess ||
            (excess == best.excess && best.cell != nullptr && cell->id() < (*best.cell)->id()))
          best = {excess, &cell, local[k]};
      }
    }
    std::map<Cell, std::vector<std::pair<Node, dealii::Point<dim>>>> result;
    for (std::size_t i = 0; i < nodes.size(); ++i)
      if (places[i].cell != nullptr && (*places[i].cell)->is_locally_owned())
        result[*places[i].cell].emplace_back(nodes[i], places[i].point);
    return result;
  }

  Box bounds;

private:
  const dealii::Mapping<dim> &mapping;
  std::vector<Cell> cells;
  BoundsTree tree;
};

} // namespace

template <int dim>
CellQuadratures<dim>::CellQuadratures(const ImplicitSurfaceQuadrature<dim - 1, dim> &quadrature,
                                      const dealii::Triangulation<dim> &triangulation,
                                      const dealii::Mapping<dim> &mapping) {
  const Rule &whole = *quadrature.internal_rule();
  if (!whole.shape->is_oriented || !triangulation.all_reference_cells_are_hyper_cube())
    throw InvalidInput("Rules by cell need a shape with normals, and a mesh of quadrilaterals or "
                       "hexahedra. Take point() and weight() instead.");
  const Locator<dim> locator(triangulation, mapping);
  const dealii::FE_Nothing<dim> no_element;
  for (const auto &[cell, members] :
       locator.locate(whole.comm().together([&] { return nodes_in(whole, locator.bounds); }))) {
    std::vector<dealii::Point<dim>> points;
    for (const auto &member : members)
      points.push_back(member.second);
    dealii::FEValues<dim> geometry(mapping, no_element, dealii::Quadrature<dim>(points),
                                   dealii::update_jacobians);
    geometry.reinit(cell);

    // By Nanson's formula, backwards.
    Entry &found = entries[cell];
    for (unsigned int q = 0; q < points.size(); ++q) {
      const Node &node = members[q].first;
      const dealii::Tensor<2, dim> jacobian = geometry.jacobian(q);
      const dealii::Tensor<1, dim> normal = transpose(jacobian) * to_point<dim>(node.normal);
      found.rule.push_back(points[q], node.weight * normal.norm() / std::abs(determinant(jacobian)),
                           normal / normal.norm());
      found.nodes.push_back(node.number);
    }
  }
}

template class CellQuadratures<2>;
template class CellQuadratures<3>;

} // namespace ibim
