// One-sided Mullins-Sekerka flow of a level set in the plane. doc/ripening.md explains it.
#pragma once

#include <ibim/ibim.h>

class MullinsSekerka {
public:
  /// On `n` x `n` samples of the square from -1 to 1.
  MullinsSekerka(const unsigned int n,
                 const std::function<double(const dealii::Point<2> &)> &level_set)
      : h(2. / (n - 1)),
        phi(dealii::Table<2, double>(n, n), dealii::BoundingBox<2>({{-1, -1}, {1, 1}})) {
    for_each_sample([&](const dealii::Point<2> &x, double &value) { value = level_set(x); });
    solve();
  }

  /// Moves the drops on by at most `longest`, and by at most a third of a cell.
  void step(const double longest) {
    const ibim::ImplicitSurfaceQuadrature<1, 2> nodes = potential().quadrature();
    const dealii::Vector<double> speeds = potential().normal_derivatives();
    std::vector<dealii::Point<2>> points(nodes.size());
    for (std::size_t i = 0; i < nodes.size(); ++i)
      points[i] = nodes.point(i);

    // A ripple of wave number k decays at the rate k^3. Averaging the speed over this width keeps
    // the short ones from overshooting, and carries it to the samples beside the boundary.
    const double width = std::max(std::cbrt(0.6 * longest), 2 * h);
    std::vector<std::pair<double *, double>> moves;
    double fastest = 0;
    for_each_sample([&](const dealii::Point<2> &x, double &value) {
      if (std::abs(value) >= band * h)
        return;
      const double range = value * value + 25 * width * width;
      double sum = 0;
      double total = 1e-300;
      for (std::size_t i = 0; i < points.size(); ++i)
        if (const double square = x.distance_square(points[i]); square < range) {
          const double weight = nodes.weight(i) * std::exp(-square / (2 * width * width));
          sum += weight * speeds[i];
          total += weight;
        }
      moves.emplace_back(&value, sum / total);
      fastest = std::max(fastest, std::abs(sum / total));
    });

    const double dt = std::min(longest, h / (3 * fastest));
    for (const auto &[value, speed] : moves)
      *value -= dt * speed;
    time += dt;
    solve();
  }

  /// Outside the drops, as they are now.
  const ibim::LaplaceSolution<2> &potential() const { return solution.value(); }

  double time = 0;

private:
  template <typename Work>
  void for_each_sample(const Work &work) {
    for (unsigned int i = 0; i < phi.values.size(0); ++i)
      for (unsigned int j = 0; j < phi.values.size(1); ++j)
        work(dealii::Point<2>(h * i - 1, h * j - 1), phi.values(i, j));
  }

  void solve() {
    phi = ibim::redistance(phi, ibim::DistanceOrder::high, band * h);
    const ibim::SampledLevelSet<2> drops(phi);
    const ibim::Tolerance tolerance(1e-4);
    ibim::Resolution resolution = ibim::Resolution::for_layer_potentials(tolerance);
    resolution.spacing = h;
    ibim::LaplaceSolver<2> solver({drops, resolution}, tolerance);
    solution.emplace(solver.solve(ibim::Side::outside, ibim::Dirichlet<2>("curvature")));
  }

  /// In cells. The distance is cut off beyond it.
  static constexpr double band = 8;

  double h;
  ibim::Samples<2> phi;
  std::optional<ibim::LaplaceSolution<2>> solution;
};
