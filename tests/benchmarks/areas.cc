#include <ibim/ibim.h>

#include "benchmarks/measure.h"
#include "shapes.h"

#include <benchmark/benchmark.h>
#include <deal.II/base/quadrature_lib.h>
#include <deal.II/hp/q_collection.h>
#include <deal.II/non_matching/quadrature_generator.h>

namespace ibim::test {
namespace {

/// The torus or the ellipsoid, written out by hand for deal.II.
class Compiled : public dealii::Function<3> {
public:
  explicit Compiled(const bool is_torus) : is_torus(is_torus) {}

  double value(const Point<3> &p, unsigned int /*component*/) const override {
    if (!is_torus)
      return p[0] * p[0] + p[1] * p[1] * (1 / 0.36) + p[2] * p[2] * (1 / 0.16) - 1;
    const double ring = std::sqrt(p[0] * p[0] + p[1] * p[1]) - 0.75;
    return ring * ring + p[2] * p[2] - 0.0625;
  }

  dealii::Tensor<1, 3> gradient(const Point<3> &p, unsigned int /*component*/) const override {
    const double factor = is_torus ? 2 - 1.5 / std::sqrt(p[0] * p[0] + p[1] * p[1]) : 2;
    return Point<3>(factor * p[0], (is_torus ? factor : 2 / 0.36) * p[1],
                    (is_torus ? 2 : 2 / 0.16) * p[2]);
  }

  dealii::SymmetricTensor<2, 3> hessian(const Point<3> &p,
                                        unsigned int /*component*/) const override {
    if (!is_torus)
      return dealii::SymmetricTensor<2, 3>({2, 2 / 0.36, 2 / 0.16, 0, 0, 0});
    const double square = p[0] * p[0] + p[1] * p[1];
    const double factor = 1.5 / (square * std::sqrt(square));
    return dealii::SymmetricTensor<2, 3>(
        {2 - factor * p[1] * p[1], 2 - factor * p[0] * p[0], 2, factor * p[0] * p[1], 0, 0});
  }

private:
  bool is_torus;
};

/// Both sides get a box that favours neither's grid.
const dealii::BoundingBox<3> uneven_box({{-1.137, -1.071, -1.113}, {1.113, 1.179, 1.137}});

double area_by_deal_ii(const Compiled &function, const unsigned int n_cells,
                       const unsigned int n_points) {
  const dealii::hp::QCollection<1> rules{dealii::QGauss<1>(n_points)};
  dealii::NonMatching::QuadratureGenerator<3> generator(rules);
  const double h = uneven_box.side_length(0) / n_cells;
  double area = 0;
  for (unsigned int cell = 0; cell < n_cells * n_cells * n_cells; ++cell) {
    const std::array<unsigned int, 3> index{cell % n_cells, cell / n_cells % n_cells,
                                            cell / n_cells / n_cells};
    const Point<3> corner =
        uneven_box.get_boundary_points().first + h * Point<3>(index[0], index[1], index[2]);
    generator.generate(function, dealii::BoundingBox<3>({corner, corner + Point<3>(h, h, h)}));
    for (const double weight : generator.get_surface_quadrature().get_weights())
      area += weight;
  }
  return area;
}

/// The least time in which one of `settings` gives the area to `accuracy`, as do the next two of
/// its row, so that luck does not count. Each row runs from coarse to fine.
double best_seconds(const std::vector<std::vector<std::function<double()>>> &settings,
                    const double exact, const double accuracy) {
  double best = std::numeric_limits<double>::infinity();
  for (const auto &row : settings)
    for (std::size_t i = 0, in_a_row = 0; i < row.size() && in_a_row < 3; ++i) {
      double area = 0;
      if (seconds_of([&] { area = row[i](); }) > 3 * best)
        break;
      in_a_row = std::abs(area / exact - 1) < accuracy ? in_a_row + 1 : 0;
      if (in_a_row == 3)
        best = std::min(best, seconds_of(row[i - 2], 5));
    }
  return best;
}

/// Times the tolerance-driven integral, and compares fixed grids at their best settings.
void area(benchmark::State &state, const bool is_torus, const double accuracy) {
  const double exact = is_torus ? torus_area : ellipsoid_area(1, 0.6, 0.4);
  const LevelSet<3> shape(is_torus ? torus_formula : ellipsoid_formula, uneven_box);
  for ([[maybe_unused]] auto iteration : state)
    benchmark::DoNotOptimize(integrate(shape, 1., Tolerance(accuracy)).value);

  std::vector<std::vector<std::function<double()>>> ours;
  for (const double factor : {1.05, 1., 1.1, 0.95}) {
    Resolution resolution = Resolution::for_integrals(Tolerance(accuracy));
    resolution.half_width_in_cells *= factor;
    ours.emplace_back();
    for (int step = 0; step < 25; ++step) {
      resolution.cells_per_radius = resolution.half_width_in_cells * std::pow(1.04, step);
      ours.back().emplace_back(
          [=] { return integrate(ImplicitSurfaceQuadrature<2>(shape, resolution), 1.).value; });
    }
  }
  const Compiled function(is_torus);
  std::vector<std::vector<std::function<double()>>> theirs;
  for (const unsigned int n_cells : {8, 12, 6, 4, 3, 2, 1, 16, 24}) {
    theirs.emplace_back();
    for (unsigned int n_points = 3; n_points <= 24; ++n_points)
      theirs.back().emplace_back(
          [=, &function] { return area_by_deal_ii(function, n_cells, n_points); });
  }
  const double fixed = best_seconds(ours, exact, accuracy);
  const double peer = best_seconds(theirs, exact, accuracy);
  state.counters["fixed_ms"] = 1e3 * fixed;
  state.counters["deal_II_ms"] = 1e3 * peer;
  state.counters["times_deal_II"] = peer / fixed;
  state.counters["driven_over_fixed"] =
      seconds_of([&] { integrate(shape, 1., Tolerance(accuracy)); }, 5) / fixed;
}
BENCHMARK_CAPTURE(area, torus_9_digits, true, 1e-9)->Iterations(10);
BENCHMARK_CAPTURE(area, torus_12_digits, true, 1e-12)->Iterations(10);
BENCHMARK_CAPTURE(area, ellipsoid_9_digits, false, 1e-9)->Iterations(10);
BENCHMARK_CAPTURE(area, ellipsoid_12_digits, false, 1e-12)->Iterations(10);

void large_rule(benchmark::State &state) {
  Resolution resolution = Resolution::for_integrals(Tolerance(1e-9));
  resolution.spacing = 0.005;
  reset_peak_memory();
  const double before = peak_memory();
  double n_nodes = 0;
  for ([[maybe_unused]] auto iteration : state)
    n_nodes = static_cast<double>(ImplicitSurfaceQuadrature<2>(torus(), resolution).size());
  state.counters["nodes"] = n_nodes;
  state.counters["peak_bytes_per_node"] = (peak_memory() - before) / n_nodes;
}
BENCHMARK(large_rule)->Iterations(1);

} // namespace
} // namespace ibim::test
