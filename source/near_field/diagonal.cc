#include "near_field/diagonal.h"
#include "base/machine.h"
#include "near_field/correction_sum.h"

namespace ibim::internal {
namespace {

/// The mollifier's sums over tiles of one grid.
class SheetDensity {
public:
  SheetDensity(const NodeTiles &tiles, const RegularizedKernel &kernel,
               const std::vector<double> &ones)
      : loaded(tiles, kernel, {{}, ones}, 0), mollifier(kernel.diagonal_part()) {
    // A sum takes more terms of the exponential for a longer polynomial, so this one is padded.
    constexpr unsigned int size_for_single_precision = 5;
    mollifier.size = std::max(mollifier.size, size_for_single_precision);
  }

  double operator()(Hits &hits, const Vec3 &target) const {
    if (hits.empty())
      return 0;
    CorrectionSum terms{loaded, hits, target};
    terms.correction[0].jump = mollifier;
    return terms.evaluate(false).value;
  }

private:
  LoadedTiles loaded;
  GaussianPolynomial mollifier;
};

/// Those sums at one node, over all grids.
struct NodeDensity {
  double own = 0;
  double others = 0; ///< Over the other sheets of its component.
};

} // namespace

std::vector<double> edge_diagonal(const Halo &halo, const NearInteractions &other_sheets,
                                  const KernelPointer &kernel, const DiagonalDesign &design) {
  const Boundary &boundary = halo.boundary;
  const std::vector<double> ones(halo.size(), 1);
  std::vector<SheetDensity> sum_over;
  for (std::size_t grid = 0; grid < boundary.grids.size(); ++grid)
    sum_over.emplace_back(halo.tiles(grid),
                          RegularizedKernel(kernel, boundary.grids[grid].regularization), ones);

  std::vector<NodeDensity> densities(boundary.size());
  for_each_tile(boundary, halo, [&](TileSearch &search, const std::vector<std::uint32_t> &nodes) {
    for (std::size_t k = 0; k < sum_over.size(); ++k)
      for (const std::uint32_t i : nodes) {
        const Boundary::SourceGrid &grid = boundary.grids[k];
        const Vec3 &point = boundary.points[i];
        densities[i].own +=
            sum_over[k](search.find_on(k, boundary.rule->components[i], point, grid.reach), point);
      }
  });

  parallel_for(other_sheets.size(), 1, [&](const std::size_t batch, std::size_t /*end*/) {
    TileSearch search(halo);
    for (const NearInteraction &sheet : other_sheets[batch])
      if (halo.component(sheet.node) == boundary.rule->components[sheet.target]) {
        const Boundary::SourceGrid &grid = boundary.grids[sheet.grid];
        const Vec3 &point = boundary.points[sheet.target];
        const double rho = sum_over[sheet.grid](sheet.find_tiles(search, point, grid.reach), point);
        densities[sheet.target].own -= rho;
        densities[sheet.target].others += rho;
      }
  });

  std::vector<double> diagonal(boundary.size());
  for (std::size_t i = 0; i < diagonal.size(); ++i) {
    const NodeDensity &rho = densities[i];
    const double foil_share = rho.own > 0 ? std::clamp(rho.others / rho.own, 0., 1.) : 0;
    const double beta = design.rim_share + foil_share * (design.foil_rim_share - design.rim_share);
    diagonal[i] =
        design.gamma * boundary.delta_at(i) * (rho.own + beta * std::max(1 - rho.own, 0.));
  }
  return diagonal;
}

} // namespace ibim::internal
