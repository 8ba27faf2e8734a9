#include "summation/window_shape.h"

namespace ibim::internal {
namespace {

/// The main lobe ends where the first alias of the band begins.
double lobe_end(const double band) {
  return 2 * M_PI - band;
}

} // namespace

WindowShape::WindowShape(const unsigned int width, const double band)
    : width(width), band(band), shape(lobe_end(band) * width / 2) {}

std::pair<double, double> WindowShape::piece(const unsigned int j, const double t) const {
  const double scale = 2. / width;
  const double argument = scale * (j + (t + 1) / 2) - 1;
  return {scale * shape.value(argument), -scale * scale * shape.derivative(argument)};
}

std::vector<double> WindowShape::two_scale_filter() const {
  // The inverse transform of the quotient of the two windows' transforms, by the midpoint rule.
  const unsigned int n_points = 3 * width;
  const double dk = lobe_end(band) / 2 / n_points;
  std::vector<double> filter(std::size_t{3} * width);
  for (unsigned int i = 0; i < n_points; ++i) {
    const double k = (i + 0.5) * dk;
    const double quotient = 2 * transform(2 * k) / transform(k);
    for (std::size_t j = 0; j < filter.size(); ++j)
      filter[j] += quotient * std::cos(k * static_cast<double>(j) / 2) * dk / M_PI;
  }
  return filter;
}

} // namespace ibim::internal
