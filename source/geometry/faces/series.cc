#include "geometry/faces/series.h"

#include "base/vec3.h"

#include <map>
#include <utility>

namespace ibim::internal {
namespace {

/// Two roots that are closer than this are rounding's, or bound nothing that counts.
constexpr double least_root_distance = 1e-10;

/// The sign between two roots is taken from these shares of the way. One place alone might be a
/// double root.
constexpr std::array<double, 2> sign_probes{0.29, 0.57};

} // namespace

double largest_bend(const std::size_t k) {
  const auto square = static_cast<double>(k * k);
  return square * (square - 1) / 3;
}

std::vector<double> cosine_transform(const std::size_t n) {
  std::vector<double> matrix(n * n);
  for (std::size_t k = 0; k < n; ++k)
    for (std::size_t j = 0; j < n; ++j)
      matrix[k * n + j] =
          (k == 0 ? 1. : 2.) / n * std::cos(M_PI * (k * (2 * j + 1) % (4 * n)) / (2 * n));
  return matrix;
}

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

} // namespace ibim::internal
