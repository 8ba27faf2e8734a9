#pragma once

#include "base/vec3.h"

#include <filesystem>
#include <string>
#include <vector>

namespace ibim::internal {

/// Red, green and blue, from 0 to 1.
using Color = Vec3;

constexpr Color paper{{1, 1, 1}};
constexpr Color ink{{0.1, 0.1, 0.1}};

/// An image in memory. Places are in pixels, to the right and down from its corner.
class Canvas {
public:
  Canvas(const int width, const int height)
      : width(width), height(height), pixels(static_cast<std::size_t>(width) * height, paper) {}

  /// Lays so much of a colour over a pixel, if there is one there.
  void paint(int x, int y, const Color &color, double opacity = 1);

  void draw_line(const Vec3 &from, const Vec3 &to, double thickness, const Color &color);

  /// With its left end at `place`, half way up. It knows digits and the few letters of our labels.
  void write(Vec3 place, const std::string &text);

  /// @throws InvalidInput if that fails. An older file of that name is then untouched.
  void save_png(const std::filesystem::path &file) const;

  const int width;
  const int height;

private:
  std::vector<Color> pixels;
};

} // namespace ibim::internal
