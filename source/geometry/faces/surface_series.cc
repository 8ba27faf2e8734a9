#include "geometry/faces/surface_series.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace ibim::internal {
namespace {

/// A value is a sum of many terms, and so has this many times the noise of one.
constexpr double value_in_noises = 16;

/// Terms scatter about the noise, so the largest of them is taken to be within this factor of that
/// of a few.
constexpr double noise_scatter = 2;

/// T_k(x) and T_k'(x) for k < n.
struct ChebyshevTerms {
  ChebyshevTerms(const double x, const std::size_t n) {
    values[0] = slopes[1] = 1;
    values[1] = x;
    slopes[0] = 0;
    for (std::size_t k = 2; k < n; ++k) {
      values[k] = 2 * x * values[k - 1] - values[k - 2];
      slopes[k] = 2 * (values[k - 1] + x * slopes[k - 1]) - slopes[k - 2];
    }
  }

  std::array<double, SurfaceSeries::n_points> values;
  std::array<double, SurfaceSeries::n_points> slopes;
};

} // namespace

SurfaceSeries::SurfaceSeries(const std::vector<double> &values, const double least_noise,
                             const double most_noise) {
  static const std::vector<double> transform = cosine_transform(n_points);
  // Stored by columns too, so that the innermost loops run along memory.
  static const auto columns = [] {
    std::array<std::array<double, n_points>, n_points> result{};
    for (std::size_t i = 0; i < transform.size(); ++i)
      result[i % n_points][i / n_points] = transform[i];
    return result;
  }();
  const std::size_t n_rows = values.size() / n_points;
  for (std::size_t row = 0; row < n_rows; ++row) {
    std::array<double, n_points> of_row{};
    for (std::size_t j = 0; j < n_points; ++j)
      for (std::size_t l = 0; l < n_points; ++l)
        of_row[l] += columns[j][l] * values[row * n_points + j];
    for (std::size_t k = 0; k < n_rows; ++k)
      for (std::size_t l = 0; l < n_points; ++l)
        c[k][l] += (n_rows == 1 ? 1 : columns[row][k]) * of_row[l];
  }

  double tail = 0;
  for (std::size_t k = 0; k < n_points; ++k)
    for (std::size_t l = n_points - spare_terms; l < n_points; ++l)
      tail = std::max({tail, std::abs(c[k][l]), std::abs(c[l][k])});
  noise = std::clamp(noise_scatter * tail, least_noise, most_noise);
  zero = value_in_noises * noise;
  for (std::size_t k = 0; k < n_rows; ++k)
    for (std::size_t l = 0; l < n_points; ++l)
      if (!(std::abs(c[k][l]) <= noise)) {
        n_u = std::max(n_u, k + 1);
        n_v = std::max(n_v, l + 1);
      }
  for (std::size_t k = 0; k < n_rows; ++k)
    std::fill(c[k].begin() + (k < n_u ? n_v : 0), c[k].end(), 0);
  bend = bend_of_difference(0, *this);
}

double SurfaceSeries::bend_of_difference(const double factor, const SurfaceSeries &other) const {
  static const auto weights = [] {
    std::array<std::array<double, n_points>, n_points> result{};
    for (std::size_t k = 0; k < n_points; ++k)
      for (std::size_t l = 0; l < n_points; ++l)
        result[k][l] = largest_bend(k) + 2 * static_cast<double>(k * k * l * l) + largest_bend(l);
    return result;
  }();
  std::array<double, n_points> sums{};
  for (std::size_t k = 0; k < std::max(n_u, other.n_u); ++k)
    for (std::size_t l = 0; l < n_points; ++l)
      sums[l] += std::abs(c[k][l] - factor * other.c[k][l]) * weights[k][l];
  return std::accumulate(sums.begin(), sums.end(), 0.);
}

double SurfaceSeries::steepest_slope() const {
  double sum = 0;
  for (std::size_t k = 0; k < n_u; ++k)
    for (std::size_t l = 0; l < n_v; ++l)
      sum += std::abs(c[k][l]) * static_cast<double>(k * k + l * l);
  return sum;
}

std::optional<double> SurfaceSeries::ratio_to(const SurfaceSeries &other) const {
  const std::size_t rows = std::max(n_u, other.n_u);
  const std::size_t columns = std::max(n_v, other.n_v);
  double product = 0;
  double square = 0;
  for (std::size_t k = 0; k < rows; ++k)
    for (std::size_t l = 0; l < columns; ++l) {
      product += c[k][l] * other.c[k][l];
      square += other.c[k][l] * other.c[k][l];
    }
  const double ratio = product / square;
  for (std::size_t k = 0; k < rows; ++k)
    for (std::size_t l = 0; l < columns; ++l)
      if (!(std::abs(c[k][l] - ratio * other.c[k][l]) <=
            noise_scatter * (noise + std::abs(ratio) * other.noise)))
        return {};
  return ratio;
}

SurfaceSeries::Jet SurfaceSeries::operator()(const double u, const double v) const {
  const ChebyshevTerms of_u(u, n_u);
  const ChebyshevTerms of_v(v, n_v);
  std::array<double, n_points> values{};
  std::array<double, n_points> slopes{};
  for (std::size_t k = 0; k < n_u; ++k)
    for (std::size_t l = 0; l < n_v; ++l) {
      values[l] += of_u.values[k] * c[k][l];
      slopes[l] += of_u.slopes[k] * c[k][l];
    }
  Jet jet{};
  for (std::size_t l = 0; l < n_v; ++l) {
    jet.value += values[l] * of_v.values[l];
    jet.by_u += slopes[l] * of_v.values[l];
    jet.by_v += values[l] * of_v.slopes[l];
  }
  return jet;
}

Series SurfaceSeries::along_v(const double u) const {
  const ChebyshevTerms of_u(u, n_u);
  std::vector<double> coefficients(n_v);
  for (std::size_t k = 0; k < n_u; ++k)
    for (std::size_t l = 0; l < n_v; ++l)
      coefficients[l] += of_u.values[k] * c[k][l];
  return Series(std::move(coefficients));
}

Series SurfaceSeries::along_u(const double v) const {
  const ChebyshevTerms of_v(v, n_v);
  std::vector<double> coefficients(n_u);
  for (std::size_t k = 0; k < n_u; ++k)
    for (std::size_t l = 0; l < n_v; ++l)
      coefficients[k] += of_v.values[l] * c[k][l];
  return Series(std::move(coefficients));
}

SurfaceSeries SurfaceSeries::transposed() const {
  SurfaceSeries result = *this;
  std::swap(result.n_u, result.n_v);
  for (std::size_t k = 0; k < n_points; ++k)
    for (std::size_t l = 0; l < n_points; ++l)
      result.c[k][l] = c[l][k];
  return result;
}

SurfaceSeries SurfaceSeries::deflated() const {
  for (const double side : {-1., 1.}) {
    if (n_u == 1 || along_v(side).magnitude() > zero)
      continue;
    // Clenshaw's rule at the side gives the quotient's terms on its way.
    SurfaceSeries result = *this;
    result.c = {};
    result.n_u = n_u - 1;
    for (std::size_t l = 0; l < n_v; ++l) {
      double last = 0;
      double before = 0;
      for (std::size_t k = n_u - 1; k > 0; --k) {
        before = std::exchange(last, c[k][l] + 2 * side * last - before);
        result.c[k - 1][l] = -side * (k == 1 ? 1 : 2) * last;
      }
    }
    result.noise *= static_cast<double>(n_u);
    result.zero *= static_cast<double>(n_u);
    result.bend = result.bend_of_difference(0, result);
    return result.deflated();
  }
  return *this;
}

SurfaceSeries SurfaceSeries::by_v() const {
  // T_l' = 2 l (T_(l - 1) + T_(l - 3) + ...), with half of T_0.
  SurfaceSeries result;
  result.n_u = n_u;
  result.n_v = std::max<std::size_t>(n_v - 1, 1);
  result.noise = noise * static_cast<double>(n_v * n_v);
  for (std::size_t k = 0; k < n_u; ++k)
    for (int l = 1; l < static_cast<int>(n_v); ++l)
      for (int j = l - 1; j >= 0; j -= 2)
        result.c[k][j] += (j == 0 ? 1 : 2) * l * c[k][l];
  result.zero = value_in_noises * result.noise;
  result.bend = result.bend_of_difference(0, result);
  return result;
}

} // namespace ibim::internal
