// The potential inside a torus, from its values on the boundary. These come from a point charge
// outside, so the exact answer is known everywhere.
#include <ibim/ibim.h>

#include <iostream>

int main() try {
  using dealii::Point;

  // All that ibim needs of the shape: a function that is negative inside, and where to look.
  const dealii::BoundingBox<3> box({Point<3>(-1.25, -1.25, -0.5), Point<3>(1.25, 1.25, 0.5)});
  const ibim::LevelSet<3> torus("(sqrt(x^2 + y^2) - 0.75)^2 + z^2 - 0.25^2", box);

  const auto exact = [](const Point<3> &p) { return 1 / p.distance(Point<3>(1.5, 0.4, 0.6)); };
  const ibim::Tolerance tolerance(1e-6);
  const auto u =
      ibim::solve_laplace(torus, ibim::Side::inside, ibim::Dirichlet<3>(exact), tolerance);

  const ibim::Report &report = u.report();
  std::cout << report.n_nodes << " nodes, estimated error " << report.error_estimate.value_or(0)
            << '\n';

  // The solution is a dealii::Function, as accurate at the boundary as it is far from it.
  bool is_right = report.within_tolerance;
  for (const double depth : {0.25, 1e-2, 1e-6, 0.}) {
    const Point<3> p(1 - depth, 0, 0);
    const double error = std::abs(u.value(p) - exact(p));
    std::cout << "depth " << depth << ": u = " << u.value(p) << ", error " << error << '\n';
    is_right = is_right && error < tolerance.value();
  }
  return is_right ? 0 : 1;
} catch (const std::exception &error) {
  std::cerr << error.what() << '\n';
  return 1;
}
