#pragma once

#include <array>
#include <vector>

namespace ibim::internal {

/// A series has converged if so many of its last terms are noise. One is too few, since a function
/// that is even or odd has every other term zero.
constexpr std::size_t spare_terms = 2;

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

  /// The largest magnitude among its terms, and among the last spare_terms of them.
  double magnitude() const;
  double tail() const;

  struct Root {
    double x;
    bool is_rising;
  };

  /// Where it changes sign, in rising order. Stretches on which it stays within `zero` have no
  /// sign, so a double root is never two.
  std::vector<Root> roots(double zero) const;

private:
  void add_roots(double low, double high, double bend, std::vector<double> &found) const;
  double root_between(double low, double high, bool is_rising) const;

  std::vector<double> c;
};

/// The zeros of T_n, from high to low.
std::vector<double> chebyshev_points(std::size_t n);

/// The matrix from values at n Chebyshev points to coefficients, by rows.
std::vector<double> cosine_transform(std::size_t n);

/// The largest magnitude of T_k''.
double largest_bend(std::size_t k);

} // namespace ibim::internal
