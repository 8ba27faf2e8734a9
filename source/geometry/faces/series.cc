#include "geometry/faces/series.h"

#include "base/vec3.h"

#include <map>
#include <numeric>
#include <utility>

namespace ibim::internal {
namespace {

/// Two roots that are closer than this are rounding's, or bound nothing that counts.
constexpr double least_root_distance = 1e-10;

/// The sign between two roots is taken from these shares of the way. One place alone might be a
/// double root.
constexpr std::array<double, 2> sign_probes{0.29, 0.57};

/// A value is a sum of many terms, and so has this many times the noise of one.
constexpr double value_in_noises = 16;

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
  thread_local std::map<std::size_t, std::vector<double>> transforms;
  std::vector<double> &transform = transforms[n];
  if (transform.empty())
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

double Series::magnitude() const {
  return max_norm(c);
}

double Series::tail() const {
  double largest = 0;
  for (std::size_t k = c.size() - std::min(c.size(), spare_terms); k < c.size(); ++k)
    largest = larger(largest, std::abs(c[k]));
  return largest;
}

std::vector<Series::Root> Series::roots(const double zero) const {
  double bend = 0;
  for (std::size_t k = 2; k < c.size(); ++k)
    bend += std::abs(c[k]) * largest_bend(k);
  std::vector<double> found;
  if (c.size() > 1)
    add_roots(-1, 1, bend, found);

  std::vector<Root> roots;
  double last_value = 0;
  std::size_t last = 0; // The stretch that has that value. Stretch i ends at root i.
  for (std::size_t i = 0; i <= found.size() && !found.empty(); ++i) {
    const double low = i == 0 ? -1 : found[i - 1];
    const double high = i == found.size() ? 1 : found[i];
    double value = 0;
    for (std::size_t k = 0; k < sign_probes.size() && std::abs(value) <= zero; ++k)
      value = (*this)(low + sign_probes[k] * (high - low))[0];
    if (std::abs(value) <= zero)
      continue;
    if (last_value != 0 && (last_value < 0) != (value < 0))
      roots.push_back({found[(last + i - 1) / 2], value > 0});
    last_value = value;
    last = i;
  }
  return roots;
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
  noise = std::clamp(2 * tail, least_noise, most_noise);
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
            2 * (noise + std::abs(ratio) * other.noise)))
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
