#pragma once

#include <array>
#include <vector>

namespace ibim::internal {

/// A Chebyshev series on [-1, 1].
class Series {
public:
  Series() = default;
  explicit Series(std::vector<double> coefficients) : c(std::move(coefficients)) {}

  /// Through values at the chebyshev_points() of their number, without the last terms below
  /// `noise`.
  static Series through(const std::vector<double> &values, double noise);

  /// The value and the derivative.
  std::array<double, 2> operator()(double x) const;

  std::size_t size() const { return c.size(); }

  /// Where it changes sign, in rising order.
  std::vector<double> roots() const;

private:
  void add_roots(double low, double high, double bend, std::vector<double> &found) const;
  double root_between(double low, double high, bool is_rising) const;

  std::vector<double> c;
};

/// The zeros of T_n, from high to low.
std::vector<double> chebyshev_points(std::size_t n);

/// A Chebyshev series on the square of u and v from -1 to 1.
class SurfaceSeries {
public:
  /// The points along each side that it is fitted to. A chart of half the radius of curvature then
  /// converges to rounding.
  static constexpr std::size_t n_points = 20;

  /// Through values at the chebyshev_points(), with v running fastest. If they are just one row, it
  /// does not depend on u. The last terms below `noise` are left out.
  SurfaceSeries(const std::vector<double> &values, double noise);

  struct Jet {
    double value;
    double by_u;
    double by_v;
  };

  Jet operator()(double u, double v) const;

  Series along_v(double u) const;
  SurfaceSeries by_v() const;

  /// Whether its terms have fallen to the noise well before the last.
  bool has_converged() const { return std::max(n_u, n_v) + spare_terms <= n_points; }

  std::size_t degree() const { return std::max(n_u, n_v) - 1; }
  bool depends_on_v() const { return n_v > 1; }

  /// Within r of any point along both axes, it is within this times r^2 / 2 of its tangent plane
  /// there.
  double bend = 0;

  double noise = 0;

private:
  /// A function that is even or odd has every other term zero.
  static constexpr std::size_t spare_terms = 2;

  SurfaceSeries() = default;
  void find_bend();

  std::size_t n_u = 1;
  std::size_t n_v = 1;
  std::array<std::array<double, n_points>, n_points> c{}; ///< By the degree in u, then in v.
};

} // namespace ibim::internal
