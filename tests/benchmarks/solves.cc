#include <ibim/ibim.h>

#include "benchmarks/measure.h"
#include "mullins_sekerka.h"
#include "shapes.h"

#include <benchmark/benchmark.h>

namespace ibim::test {
namespace {

const Charge<3> charge{{1.5, 0.4, 0.6}};

/// The largest error at points all over the torus, where it is largest, over the largest value.
double error_on_torus(const LaplaceSolution<3> &u) {
  std::vector<Point<3>> points;
  for (int i = 0; i < 20'000; ++i) {
    const double ring = 0.75 + 0.25 * std::cos(0.7 * i);
    points.emplace_back(ring * std::cos(i), ring * std::sin(i), 0.25 * std::sin(0.7 * i));
  }
  const std::vector<double> values = u.evaluate(points).values;
  double error = 0;
  for (std::size_t i = 0; i < points.size(); ++i)
    error = larger(error, std::abs(values[i] - charge(points[i])));
  return error / max_norm(u.boundary_values());
}

LaplaceSolution<3> solve_on_one_grid(const LevelSet<3> &shape, const double design,
                                     const double solver_tolerance) {
  const ImplicitSurfaceQuadrature<2> quadrature(
      shape, Resolution::for_layer_potentials(Tolerance(design)));
  return LaplaceSolver<3>(quadrature, Tolerance(solver_tolerance))
      .solve(Side::inside, Dirichlet<3>(charge));
}

/// A solution that is within the tolerance everywhere, with its estimate, and the same on the
/// coarsest fixed grid that is as good.
void to_a_tolerance(benchmark::State &state) {
  const double tolerance = std::pow(10, -static_cast<double>(state.range(0)));
  const LevelSet<3> shape = torus();
  const auto solve = [&] {
    return solve_laplace(shape, Side::inside, Dirichlet<3>(charge), Tolerance(tolerance));
  };
  for ([[maybe_unused]] auto iteration : state)
    solve();
  const LaplaceSolution<3> u = solve();
  state.counters["error"] = error_on_torus(u);
  state.counters["estimate"] = u.report().error_estimate.value_or(0);
  state.counters["nodes"] = static_cast<double>(u.report().n_nodes);

  double design = tolerance;
  while (error_on_torus(solve_on_one_grid(shape, design, tolerance)) > tolerance)
    design /= 1.3;
  state.counters["over_fixed_grid"] =
      seconds_of(solve, 2) / seconds_of([&] { solve_on_one_grid(shape, design, tolerance); }, 2);
}
BENCHMARK(to_a_tolerance)->Arg(4)->Arg(6)->Arg(8)->Iterations(1);

/// The rule and the solve, with the errors that meshed solvers are compared by. The arguments are
/// the shape, and the digits that the grid is designed for, times ten.
void on_one_grid(benchmark::State &state) {
  const bool is_torus = state.range(0) == 0;
  const LevelSet<3> shape = is_torus ? torus() : ellipsoid();
  const double design = std::pow(10, -0.1 * static_cast<double>(state.range(1)));
  const LaplaceSolution<3> u = solve_on_one_grid(shape, design, design);
  for ([[maybe_unused]] auto iteration : state)
    solve_on_one_grid(shape, design, design);

  const ImplicitSurfaceQuadrature<2> quadrature = u.quadrature();
  const LayerPotentials<3> layers(quadrature);
  const dealii::Vector<double> values = quadrature.values(charge);
  dealii::Vector<double> defect =
      layers.single_layer() * quadrature.values([](const SurfacePoint<3> &at) {
        return charge.gradient(at.point) * at.normal;
      }) -
      layers.double_layer() * values;
  defect.add(-0.5, values);
  state.counters["green"] = max_norm(defect) / max_norm(values);

  using Points = std::vector<Point<3>>;
  double error = 0;
  for (const Point<3> &point : is_torus ? Points{{0.75, 0, 0}, {0, -0.7, 0.05}, {-0.5, 0.55, -0.03}}
                                        : Points{{0, 0, 0}, {0.3, 0.2, 0.1}, {-0.5, 0.1, -0.05}})
    error = larger(error, std::abs(u.value(point) - charge(point)));
  state.counters["far_error"] = error / max_norm(values);
  state.counters["nodes"] = static_cast<double>(quadrature.size());
}
BENCHMARK(on_one_grid)->ArgsProduct({{0, 1}, {30, 40, 48, 60, 70, 78, 90}})->Iterations(2);

/// The problem of deal.II's step-34, with the error that it reports: that in L2 on the sphere.
void flow_round_a_sphere(benchmark::State &state) {
  const LevelSet<3> shape = sphere();
  const auto solve = [&] {
    const Tolerance design(std::pow(10, -0.1 * static_cast<double>(state.range(0))));
    const ImplicitSurfaceQuadrature<2> quadrature(shape, Resolution::for_layer_potentials(design));
    return LaplaceSolver<3>(quadrature, design).solve(Side::outside, Neumann<3>("-nx - ny - nz"));
  };
  const LaplaceSolution<3> u = solve();
  for ([[maybe_unused]] auto iteration : state)
    solve();
  dealii::Vector<double> error = u.boundary_values();
  error -= u.quadrature().values("(x + y + z)/2");
  error.scale(dealii::Vector<double>(error));
  state.counters["error"] = std::sqrt(integrate(u.quadrature(), error).value);
}
BENCHMARK(flow_round_a_sphere)->DenseRange(55, 70, 5)->Iterations(5);

/// A step of the tutorial's two drops, on 256 x 256 samples.
void moving_interface(benchmark::State &state) {
  MullinsSekerka flow(256, [](const Point<2> &p) {
    return std::min(p.distance({-0.3, -0.1}) - 0.45, p.distance({0.55, 0.25}) - 0.17);
  });
  for ([[maybe_unused]] auto iteration : state)
    flow.step(2e-5);
}
BENCHMARK(moving_interface)->Iterations(10);

/// Other problems, and as many targets as nodes, over the Dirichlet solve on the same grid.
void other_conditions(benchmark::State &state) {
  const auto quadrature = torus_rule(1e5);
  const auto dirichlet = [&] {
    return LaplaceSolver<3>(quadrature).solve(Side::inside, Dirichlet<3>(charge));
  };
  for ([[maybe_unused]] auto iteration : state)
    dirichlet();
  const double seconds = seconds_of(dirichlet, 3);
  const auto record = [&](const char *name, const auto &work) {
    state.counters[name] = seconds_of(work, 3) / seconds;
  };

  const Neumann<3> neumann(
      [](const SurfacePoint<3> &at) { return charge.gradient(at.point) * at.normal; });
  record("neumann", [&] { LaplaceSolver<3>(quadrature).solve(Side::inside, neumann); });
  const Dielectric<3> dielectric(4, 80, {{charge.position, 1}});
  record("dielectric", [&] { LaplaceSolver<3>(quadrature).solve(dielectric); });

  const LaplaceSolution<3> u = dirichlet();
  std::vector<Point<3>> near(quadrature.size());
  for (std::size_t i = 0; i < near.size(); ++i)
    near[i] = quadrature.point(i) -
              std::abs(std::sin(i)) * u.report().spacing * quadrature.normal_vector(i);
  record("near_targets", [&] { u.evaluate(near); });
}
BENCHMARK(other_conditions)->Iterations(1);

} // namespace
} // namespace ibim::test
