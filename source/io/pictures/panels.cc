#include "io/pictures/panels.h"

#include "base/text.h"

#include <iomanip>

namespace ibim::internal {
namespace {

std::string label_of(const double value, const double step) {
  const double digits = std::log10(std::abs(value) / step + 1) + 2;
  return concat(std::setprecision(static_cast<int>(std::clamp(digits, 3., 7.))),
                std::abs(value) < 1e-3 * step ? 0 : value);
}

} // namespace

ColorScale::ColorScale(std::vector<double> values, const bool is_diverging)
    : is_diverging(is_diverging) {
  values.erase(std::remove_if(values.begin(), values.end(),
                              [](const double value) { return !std::isfinite(value); }),
               values.end());
  std::sort(values.begin(), values.end());
  if (!values.empty()) {
    const double low = values[values.size() / 300];
    const double high = values[values.size() - 1 - values.size() / 300];
    least = std::max(values.front(), low - (high - low) / 10);
    greatest = std::min(values.back(), high + (high - low) / 10);
  }
  if (is_diverging) {
    greatest = std::max(-least, greatest);
    least = -greatest;
  }
  // What is constant but for rounding gets one colour.
  if (const double size = std::max(-least, greatest); greatest - least <= 1e-6 * size) {
    least -= size > 0 ? size / 2 : 1;
    greatest += size > 0 ? size / 2 : 1;
  }
  step = std::pow(10, std::floor(std::log10((greatest - least) / 4)));
  step *= greatest - least > 20 * step ? 5 : greatest - least > 10 * step ? 2 : 1;
}

Color ColorScale::operator()(const double value) const {
  // Ever lighter, so that it reads in grey too.
  constexpr std::array<Color, 5> rising{{{{0.16, 0.18, 0.5}},
                                         {{0.15, 0.45, 0.68}},
                                         {{0.25, 0.68, 0.62}},
                                         {{0.68, 0.83, 0.4}},
                                         {{1, 0.93, 0.5}}}};
  constexpr std::array<Color, 5> red_to_blue{{{{0.7, 0.1, 0.15}},
                                              {{0.95, 0.55, 0.45}},
                                              {{0.97, 0.97, 0.97}},
                                              {{0.5, 0.7, 0.88}},
                                              {{0.13, 0.33, 0.68}}}};
  const std::array<Color, 5> &stops = is_diverging ? red_to_blue : rising;
  const double place = 4 * std::clamp((value - least) / (greatest - least), 0., 1.);
  const std::size_t k = place >= 3 ? 3 : place >= 0 ? static_cast<std::size_t>(place) : 0;
  return std::isnan(place)
             ? paper
             : stops[k] + (place - static_cast<double>(k)) * (stops[k + 1] - stops[k]);
}

void ColorScale::draw_bar(Canvas &canvas, const int left, const std::string &title) const {
  for (int y = 0; y < panel_side; ++y)
    for (int x = 16; x < 36; ++x)
      canvas.paint(left + x, panel_margin + y,
                   (*this)(greatest - (y + 0.5) / panel_side * (greatest - least)));
  for (double k = std::ceil(least / step); k * step <= greatest; ++k) {
    const Vec3 place{
        {left + 36., panel_margin + panel_side * (greatest - k * step) / (greatest - least), 0}};
    canvas.draw_line(place, place + Vec3{{5, 0, 0}}, 1, ink);
    canvas.write(place + Vec3{{10, 0, 0}}, label_of(k * step, step));
  }
  canvas.write({{left + 20., panel_margin / 2. - 2, 0}}, title);
}

Vec3 Section::sample(const std::size_t number, const std::size_t n) const {
  const std::size_t row = number / n;
  Vec3 point = center;
  point[axes[0]] += side * ((static_cast<double>(number % n) + 0.5) / n - 0.5);
  point[axes[1]] -= side * ((static_cast<double>(row) + 0.5) / n - 0.5);
  return point;
}

Vec3 Section::project(const Vec3 &point, const int left) const {
  const Vec3 offset = (panel_side / side) * (point - center);
  return {{left + panel_side / 2. + offset[axes[0]],
           panel_margin + panel_side / 2. - offset[axes[1]], offset[axes[2]]}};
}

void draw_field(Canvas &canvas, const int left, const std::vector<double> &samples,
                const std::size_t n, const ColorScale &scale) {
  const double per_pixel = static_cast<double>(n) / panel_side;
  const double interval = scale.step / 2;
  for (int y = 0; y < panel_side; ++y)
    for (int x = 0; x < panel_side; ++x) {
      const double u = std::clamp((x + 0.5) * per_pixel - 0.5, 0., n - 1.001);
      const double v = std::clamp((y + 0.5) * per_pixel - 0.5, 0., n - 1.001);
      const double *const top =
          &samples[static_cast<std::size_t>(v) * n + static_cast<std::size_t>(u)];
      const double s = u - std::floor(u);
      const double t = v - std::floor(v);
      const double twist = top[n + 1] - top[n] - top[1] + top[0];
      const Vec3 slope{{top[1] - top[0] + t * twist, top[n] - top[0] + s * twist, 0}};
      const double value = top[0] + s * (top[1] - top[0]) + t * slope[1];
      // Beside the boundary the nearest sample stands in.
      canvas.paint(left + x, panel_margin + y,
                   scale(std::isnan(value) ? top[std::lround(t) * n + std::lround(s)] : value));
      const double change = per_pixel * norm(slope);
      if (change < interval / 3 && change > 1e-5 * interval && value > scale.least &&
          value < scale.greatest)
        canvas.paint(left + x, panel_margin + y, ink,
                     0.5 * (1 - std::abs(std::remainder(value, interval)) / change));
    }
}

void draw_outline(Canvas &canvas, const int left, const Section &section,
                  const std::vector<ShadedCell> &cells, const unsigned int spacedim,
                  const ColorScale *scale) {
  for (const ShadedCell &cell : cells) {
    std::vector<Vec3> ends;
    for (unsigned int k = 0; k < spacedim; ++k) {
      const Vec3 a = section.project(cell.points[k], left);
      const Vec3 b = section.project(cell.points[(k + 1) % 3], left);
      if (spacedim == 2 || (a[2] < 0) != (b[2] < 0))
        ends.push_back(spacedim == 2 ? a : a + a[2] / (a[2] - b[2]) * (b - a));
    }
    if (ends.size() == 2)
      canvas.draw_line(ends[0], ends[1], scale != nullptr ? 5 : 2.2,
                       scale != nullptr ? (*scale)(cell.values[0]) : ink);
  }
  std::string ranges;
  for (unsigned int k = 0; k < spacedim; ++k) {
    const double middle = section.center[section.axes[k]];
    const double half = section.side / 2;
    ranges += concat("xyz"[section.axes[k]], " = ",
                     k < 2 ? label_of(middle - half, half) + " .. " + label_of(middle + half, half)
                           : label_of(middle, half),
                     "   ");
  }
  canvas.write({{left + 2., 1.5 * panel_margin + panel_side, 0}}, ranges);
}

} // namespace ibim::internal
