#include "io/pictures/view.h"

#include "base/interrupts.h"

#include <algorithm>

namespace ibim::internal {
namespace {

/// A triangle covers the samples within so many pixels of it, which closes the cracks between
/// panels that are divided differently.
constexpr double crack_width = 0.2;

/// From space to a view's own coordinates: pixels, and a depth that grows towards the viewer.
class Camera {
public:
  Camera(const std::vector<ShadedCell> &cells, const Viewpoint viewpoint)
      : origin(cells[0].points[0]) {
    const double sign = viewpoint == Viewpoint::above ? 1 : -1;
    const Vec3 towards = sign * Vec3{{0.48, -0.64, 0.6}};
    const Vec3 right = sign * Vec3{{0.8, 0.6, 0}};
    axes = {right, cross(right, towards), towards};
    Box bounds;
    for (const ShadedCell &cell : cells)
      for (const Vec3 &point : cell.points)
        bounds.include(turned(point - origin));
    zoom = 0.96 * panel_side / std::max(bounds.extent()[0], bounds.extent()[1]);
    shift = Vec3{{panel_side / 2., panel_side / 2., 0}} - zoom * bounds.center();
  }

  ShadedCell seen(ShadedCell cell) const {
    for (unsigned int k = 0; k < 3; ++k) {
      cell.points[k] = zoom * turned(cell.points[k] - origin) + shift;
      cell.normals[k] = turned(cell.normals[k]);
    }
    return cell;
  }

private:
  Vec3 turned(const Vec3 &vector) const {
    return {{dot(vector, axes[0]), dot(vector, axes[1]), dot(vector, axes[2])}};
  }

  Vec3 origin;
  std::array<Vec3, 3> axes{};
  double zoom = 1;
  Vec3 shift{};
};

Color lit(const Color &color, const Vec3 &normal) {
  const Vec3 light{{-0.36, -0.48, 0.8}};
  const double cosine = std::abs(dot(normal, light)) / (norm(normal) + 1e-9);
  return (0.4 + 0.6 * cosine) * color + 0.15 * std::pow(cosine, 30) * paper;
}

/// The barycentric weights of the point of a triangle's sides that is seen nearest to `place`.
Vec3 weights_on_sides(const std::array<Vec3, 3> &corners, const Vec3 &place) {
  const auto flat = [](const Vec3 &vector) { return Vec3{{vector[0], vector[1], 0}}; };
  Vec3 weights{};
  double least = infinity;
  for (unsigned int k = 0; k < 3; ++k) {
    const Vec3 side = flat(corners[(k + 1) % 3] - corners[k]);
    const Vec3 offset = flat(place - corners[k]);
    const double share = std::clamp(dot(offset, side) / norm_square(side), 0., 1.);
    if (const double square = norm_square(offset - share * side); square < least) {
      least = square;
      weights = {};
      weights[k] = 1 - share;
      weights[(k + 1) % 3] = share;
    }
  }
  return weights;
}

/// The colour of the nearest triangle at two by two samples in each pixel.
class DepthBuffer {
public:
  void add(const ShadedCell &cell, const ColorScale &scale) {
    const auto &[a, b, c] = cell.points;
    const double twice_area = cross(b - a, c - a)[2];
    if (twice_area == 0)
      return;
    const auto weights_at = [&](const Vec3 &p) {
      const std::array<Vec3, 3> to{cell.points[0] - p, cell.points[1] - p, cell.points[2] - p};
      return (1 / twice_area) *
             Vec3{{cross(to[1], to[2])[2], cross(to[2], to[0])[2], cross(to[0], to[1])[2]}};
    };
    Box box;
    Vec3 slopes; // Of the weights, to the right.
    Vec3 least_weights;
    for (unsigned int k = 0; k < 3; ++k) {
      box.include(cell.points[k]);
      const Vec3 side = cell.points[(k + 1) % 3] - cell.points[(k + 2) % 3];
      slopes[k] = side[1] / twice_area;
      least_weights[k] = -crack_width * std::hypot(side[0], side[1]) / std::abs(twice_area);
    }
    box = box.widened(crack_width);
    for (std::size_t y = first_sample_from(box.lower[1]); place_of(y) <= box.upper[1]; ++y) {
      const Vec3 room = weights_at({{0, place_of(y), 0}}) - least_weights;
      double first = box.lower[0];
      double last = box.upper[0];
      for (unsigned int k = 0; k < 3; ++k)
        if (slopes[k] > 0)
          first = std::max(first, -room[k] / slopes[k]);
        else if (slopes[k] < 0)
          last = std::min(last, -room[k] / slopes[k]);
      for (std::size_t x = first_sample_from(std::min(first, box.upper[0])); place_of(x) <= last;
           ++x) {
        const Vec3 p{{place_of(x), place_of(y), 0}};
        const Vec3 weights = weights_at(p);
        const bool is_in_crack = std::min({weights[0], weights[1], weights[2]}) < 0;
        add_sample(y * n + x, cell, is_in_crack ? weights_on_sides(cell.points, p) : weights,
                   is_in_crack, scale);
      }
    }
  }

  void paint(Canvas &canvas, const int left) const {
    for (int y = 0; y < panel_side; ++y)
      for (int x = 0; x < panel_side; ++x) {
        const Color *const top = &colors[2 * (y * n + x)];
        canvas.paint(left + x, panel_margin + y, 0.25 * (top[0] + top[1] + top[n] + top[n + 1]));
      }
  }

private:
  static constexpr std::size_t n = std::size_t{2} * panel_side;

  static double place_of(const std::size_t sample) { return (sample + 0.5) / 2; }
  static std::size_t first_sample_from(const double place) {
    return static_cast<std::size_t>(std::lround(2 * place));
  }

  /// @param w Barycentric weights.
  void add_sample(const std::size_t sample, const ShadedCell &cell, const Vec3 &w,
                  const bool is_in_crack, const ColorScale &scale) {
    // What fills a crack stands a pixel back, so that it does not show through a face beside it.
    const double depth =
        dot(w, {{cell.points[0][2], cell.points[1][2], cell.points[2][2]}}) - (is_in_crack ? 1 : 0);
    if (!(depth > depths[sample]))
      return;
    depths[sample] = depth;
    const Vec3 normal = w[0] * cell.normals[0] + w[1] * cell.normals[1] + w[2] * cell.normals[2];
    colors[sample] = lit(scale(dot(w, normal[2] >= 0 ? cell.values : cell.back_values)), normal);
  }

  std::vector<double> depths = std::vector<double>(n * n, -infinity);
  std::vector<Color> colors = std::vector<Color>(n * n, paper);
};

} // namespace

void draw_view(Canvas &canvas, const int left, const std::vector<ShadedCell> &cells,
               const ColorScale &scale, const Viewpoint viewpoint) {
  if (cells.empty())
    return;
  const Camera camera(cells, viewpoint);
  DepthBuffer surface;
  std::vector<ShadedCell> segments;
  for (const ShadedCell &cell : cells) {
    InterruptWatch::poll();
    if (cell.points[1] == cell.points[2])
      segments.push_back(camera.seen(cell));
    else
      surface.add(camera.seen(cell), scale);
  }
  surface.paint(canvas, left);

  std::sort(segments.begin(), segments.end(), [](const ShadedCell &a, const ShadedCell &b) {
    return a.points[0][2] < b.points[0][2];
  });
  const Vec3 corner{{1. * left, panel_margin, 0}};
  for (const ShadedCell &segment : segments)
    canvas.draw_line(segment.points[0] + corner, segment.points[1] + corner, 5,
                     scale(segment.values[0]));
}

} // namespace ibim::internal
