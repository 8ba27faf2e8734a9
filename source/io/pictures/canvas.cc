#include "io/pictures/canvas.h"

#include "io/files.h"

#include <png.h>

#include <map>

namespace ibim::internal {
namespace {

/// Strokes through points of a grid 5 wide and 9 high, each point as two digits, x and then y up.
/// Fonts would be a dependency at run time, for two dozen signs.
const std::map<char, std::string> glyphs{{'0', "103041473818070110"},
                                         {'1', "072820 0040"},
                                         {'2', "0718384745010040"},
                                         {'3', "071838474635 15354441301001"},
                                         {'4', "30380242"},
                                         {'5', "480805354441301001"},
                                         {'6', "3828060110304144351504"},
                                         {'7', "084810"},
                                         {'8', "15060718384746351504011030414435"},
                                         {'9', "1020424738180704133344"},
                                         {'.', "2020"},
                                         {'-', "0444"},
                                         {'+', "0444 2226"},
                                         {'e', "034344351504011040"},
                                         {'u', "0501103041 4540"},
                                         {'d', "4840 4435150401103041"},
                                         {'n', "0500 0415354440"},
                                         {'/', "0048"},
                                         {'f', "10172838 0535"},
                                         {'x', "0045 0540"},
                                         {'y', "0522 451000"},
                                         {'z', "05450040"},
                                         {'=', "0343 0545"}};

} // namespace

void Canvas::paint(const int x, const int y, const Color &color, const double opacity) {
  if (x >= 0 && x < width && y >= 0 && y < height && opacity > 0) {
    Color &pixel = pixels[static_cast<std::size_t>(y) * width + x];
    pixel = pixel + std::min(opacity, 1.) * (color - pixel);
  }
}

void Canvas::draw_line(const Vec3 &from, const Vec3 &to, const double thickness,
                       const Color &color) {
  const Vec3 start{{from[0], from[1], 0}};
  const Vec3 way{{to[0] - from[0], to[1] - from[1], 0}};
  Box box{start, start};
  box.include(start + way);
  box = box.widened(thickness + 1);
  for (auto y = static_cast<int>(box.lower[1]); y <= box.upper[1]; ++y)
    for (auto x = static_cast<int>(box.lower[0]); x <= box.upper[0]; ++x) {
      const Vec3 offset = Vec3{{x + 0.5, y + 0.5, 0}} - start;
      const double along = std::clamp(dot(offset, way) / (norm_square(way) + 1e-9), 0., 1.);
      paint(x, y, color, thickness / 2 + 0.5 - norm(offset - along * way));
    }
}

void Canvas::write(Vec3 place, const std::string &text) {
  constexpr double unit = 1.6;
  for (const char sign : text) {
    const std::string strokes = glyphs.count(sign) > 0 ? glyphs.at(sign) : "";
    const auto at = [&](const std::size_t k) {
      return place + unit * Vec3{{1. * (strokes[k] - '0'), 1. * ('4' - strokes[k + 1]), 0}};
    };
    for (std::size_t k = 0; k + 3 < strokes.size(); k += strokes[k + 2] == ' ' ? 3 : 2)
      if (strokes[k + 2] != ' ')
        draw_line(at(k), at(k + 2), sign == '.' ? 2 : 1.2, ink);
    place[0] += 6.2 * unit;
  }
}

void Canvas::save_png(const std::filesystem::path &file) const {
  std::vector<png_byte> bytes;
  for (const Color &pixel : pixels)
    for (const double part : pixel)
      bytes.push_back(static_cast<png_byte>(std::lround(255 * std::clamp(part, 0., 1.))));
  png_image image{};
  image.version = PNG_IMAGE_VERSION;
  image.width = width;
  image.height = height;
  image.format = PNG_FORMAT_RGB;
  png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
  std::vector<char> encoded(size);
  if (png_image_write_to_memory(&image, encoded.data(), &size, 0, bytes.data(), 0, nullptr) == 0)
    throw std::bad_alloc();
  write_whole(file, [&](std::ostream &stream) {
    stream.write(encoded.data(), static_cast<std::streamsize>(size));
  });
}

} // namespace ibim::internal
