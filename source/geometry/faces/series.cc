#include "geometry/faces/series.h"

#include "base/vec3.h"

namespace ibim::internal {
namespace {

/// Two roots that are closer than this are rounding's, or bound nothing that counts.
constexpr double least_root_distance = 1e-10;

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

/// The largest magnitude of T_k''.
double largest_bend(const std::size_t k) {
  const auto square = static_cast<double>(k * k);
  return square * (square - 1) / 3;
}

/// The matrix from values at n Chebyshev points to coefficients, by rows.
std::vector<double> cosine_transform(const std::size_t n) {
  std::vector<double> matrix(n * n);
  for (std::size_t k = 0; k < n; ++k)
    for (std::size_t j = 0; j < n; ++j)
      matrix[k * n + j] =
          (k == 0 ? 1. : 2.) / n * std::cos(M_PI * (k * (2 * j + 1) % (4 * n)) / (2 * n));
  return matrix;
}

} // namespace

std::vector<double> chebyshev_points(const std::size_t n) {
  std::vector<double> points(n);
  for (std::size_t j = 0; j < n; ++j)
    points[j] = std::sin(M_PI * (n - 1. - 2. * j) / (2. * n));
  return points;
}

Series Series::through(const std::vector<double> &values, const double noise) {
  const std::size_t n = values.size();
  thread_local std::vector<double> transform;
  if (transform.size() != n * n)
    transform = cosine_transform(n);
  std::vector<double> c(n);
  for (std::size_t k = 0; k < n; ++k)
    for (std::size_t j = 0; j < n; ++j)
      c[k] += transform[k * n + j] * values[j];
  while (c.size() > 1 && std::abs(c.back()) <= noise)
    c.pop_back();
  return Series(std::move(c));
}

std::array<double, 2> Series::operator()(const double x) const {
  // Clenshaw's rule, and its derivative.
  std::array<double, 2> last{};
  std::array<double, 2> before{};
  for (std::size_t k = c.size() - 1; k > 0; --k)
    before = std::exchange(
        last, {c[k] + 2 * x * last[0] - before[0], 2 * (last[0] + x * last[1]) - before[1]});
  return {c[0] + x * last[0] - before[0], last[0] + x * last[1] - before[1]};
}

std::vector<double> Series::roots() const {
  double bend = 0;
  for (std::size_t k = 2; k < c.size(); ++k)
    bend += std::abs(c[k]) * largest_bend(k);
  std::vector<double> found;
  if (c.size() > 1)
    add_roots(-1, 1, bend, found);
  return found;
}

void Series::add_roots(const double low, const double high, const double bend,
                       std::vector<double> &found) const {
  const double middle = (low + high) / 2;
  const double r = (high - low) / 2;
  const auto [value, slope] = (*this)(middle);
  if (std::abs(value) > std::abs(slope) * r + bend * r * r / 2)
    return;
  if (std::abs(slope) > bend * r || r < least_root_distance) {
    if (const bool starts_negative = (*this)(low)[0] < 0; starts_negative != ((*this)(high)[0] < 0))
      found.push_back(root_between(low, high, starts_negative));
    return;
  }
  add_roots(low, middle, bend, found);
  add_roots(middle, high, bend, found);
}

double Series::root_between(double low, double high, const bool is_rising) const {
  // Newton's method, with bisection where it would leave the bracket.
  double x = (low + high) / 2;
  for (int iteration = 0; iteration < std::numeric_limits<double>::digits; ++iteration) {
    const auto [value, slope] = (*this)(x);
    ((value < 0) == is_rising ? low : high) = x;
    const double next = x - value / slope;
    if (std::abs(next - x) <= epsilon)
      break;
    x = low < next && next < high ? next : (low + high) / 2;
  }
  return x;
}

SurfaceSeries::SurfaceSeries(const std::vector<double> &values, const double noise) : noise(noise) {
  static const std::vector<double> transform = cosine_transform(n_points);
  const std::size_t n_rows = values.size() / n_points;
  for (std::size_t row = 0; row < n_rows; ++row) {
    std::array<double, n_points> of_row{};
    for (std::size_t l = 0; l < n_points; ++l)
      for (std::size_t j = 0; j < n_points; ++j)
        of_row[l] += transform[l * n_points + j] * values[row * n_points + j];
    for (std::size_t k = 0; k < n_rows; ++k)
      for (std::size_t l = 0; l < n_points; ++l)
        c[k][l] += (n_rows == 1 ? 1 : transform[k * n_points + row]) * of_row[l];
  }
  for (std::size_t k = 0; k < n_rows; ++k)
    for (std::size_t l = 0; l < n_points; ++l)
      if (!(std::abs(c[k][l]) <= noise)) {
        n_u = std::max(n_u, k + 1);
        n_v = std::max(n_v, l + 1);
      }
  find_bend();
}

void SurfaceSeries::find_bend() {
  for (std::size_t k = 0; k < n_u; ++k)
    for (std::size_t l = 0; l < n_v; ++l)
      bend += std::abs(c[k][l]) *
              (largest_bend(k) + 2 * static_cast<double>(k * k * l * l) + largest_bend(l));
}

SurfaceSeries::Jet SurfaceSeries::operator()(const double u, const double v) const {
  const ChebyshevTerms of_u(u, n_u);
  const ChebyshevTerms of_v(v, n_v);
  std::array<double, n_points> values{};
  std::array<double, n_points> slopes{};
  for (std::size_t k = 0; k < n_u; ++k)
    for (std::size_t l = 0; l < n_points; ++l) {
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
  result.find_bend();
  return result;
}

} // namespace ibim::internal
