#pragma once

// The parts of a picture. Each is drawn in a square, with its left side at `left`.

#include "io/pictures/canvas.h"

namespace ibim::internal {

constexpr int panel_side = 600;
constexpr int panel_margin = 30;
constexpr int bar_width = 150; ///< With its labels.

/// From values to colours.
class ColorScale {
public:
  /// Over the finite values, but for a few that are far out, as next to a pole.
  /// @param is_diverging Whether it is to be white at zero, and as long on both sides.
  explicit ColorScale(std::vector<double> values, bool is_diverging = false);

  Color operator()(double value) const;

  void draw_bar(Canvas &canvas, int left, const std::string &title) const;

  bool is_diverging;
  double least = 0;
  double greatest = 0;
  double step = 1; ///< Between ticks: a round number.
};

/// A triangle or a segment of the boundary, with a value at each corner.
struct ShadedCell {
  std::array<Vec3, 3> points;
  std::array<Vec3, 3> normals;
  Vec3 values; ///< On the side that the normals point to.
  Vec3 back_values;
};

/// A square of a plane that is along two axes.
struct Section {
  /// The place at the middle of one of n x n samples, by rows from the top.
  Vec3 sample(std::size_t number, std::size_t n) const;

  /// In pixels.
  Vec3 project(const Vec3 &point, int left) const;

  Vec3 center;
  double side;
  std::array<unsigned int, 3> axes; ///< To the right, up, and across the plane.
};

/// Colours and contours from n x n samples, of which those that are NaN are left blank.
void draw_field(Canvas &canvas, int left, const std::vector<double> &samples, std::size_t n,
                const ColorScale &scale);

/// The boundary where it meets the section, in ink or else by a scale, and the axes' ranges.
void draw_outline(Canvas &canvas, int left, const Section &section,
                  const std::vector<ShadedCell> &cells, unsigned int spacedim,
                  const ColorScale *scale);

} // namespace ibim::internal
