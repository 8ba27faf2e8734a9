#include "io/images/raster.h"

#include "base/text.h"

namespace ibim::internal {
namespace {

/// By ITU-R BT.601. Whole numbers stay whole, so that flat colours can be chosen as labels.
double brightness(const double *pixel, const PixelKind &kind) {
  if (!kind.is_color || (pixel[0] == pixel[1] && pixel[1] == pixel[2]))
    return pixel[0];
  const double luma = 0.299 * pixel[0] + 0.587 * pixel[1] + 0.114 * pixel[2];
  return kind.white > 1 ? std::round(luma) : luma;
}

/// What a picture makes use of.
struct PixelSurvey {
  PixelSurvey(const SampleView &view, const PixelKind &kind) {
    const std::size_t n = kind.n_channels();
    std::vector<double> row(view.size[0] * n);
    std::optional<double> shade;
    for (std::size_t first = 0; first < view.count() * n; first += row.size()) {
      view.read(first, row.size(), row.data());
      for (const double *pixel = row.data(); pixel != row.data() + row.size(); pixel += n) {
        const double opacity = kind.has_alpha ? pixel[n - 1] : kind.white;
        has_transparency = has_transparency || opacity < kind.white;
        has_colors =
            has_colors || (kind.is_color && (pixel[0] != pixel[1] || pixel[1] != pixel[2]));
        // Drawing programs round the colours of faint pixels coarsely.
        if (opacity >= kind.white / 2) {
          const double own = brightness(pixel, kind);
          has_shades = has_shades || std::abs(own - shade.value_or(own)) > kind.white / 100;
          shade = shade.value_or(own);
        }
      }
    }
  }

  bool has_transparency = false;
  bool has_colors = false;
  bool has_shades = false;
};

} // namespace

void merge_channels(Volume &volume, const PixelKind &kind, const Reading &reading) {
  if (kind.n_channels() == 1 || reading.options.layer)
    return;
  const PixelSurvey survey(volume.view, kind);
  const std::size_t last = kind.n_channels() - 1;
  if (survey.has_transparency && !survey.has_shades) {
    reading.warnings.emplace_back(
        "The picture is of one shade on a transparent ground, so its values are the opacity.");
    volume.merge_layers([last](const double *pixel) { return pixel[last]; });
    return;
  }
  if (survey.has_colors || survey.has_transparency)
    reading.warnings.push_back(concat(
        "The picture's values are its brightness", survey.has_transparency ? " on white" : "",
        ". One channel can be chosen instead (on the command line, with --layer)."));
  volume.merge_layers([kind, last](const double *pixel) {
    const double own = brightness(pixel, kind);
    if (!kind.has_alpha || pixel[last] >= kind.white)
      return own;
    const double on_white = kind.white + (own - kind.white) * pixel[last] / kind.white;
    return kind.white > 1 ? std::round(on_white) : on_white;
  });
}

PixelSize from_resolution(const double x, const double y, const std::string &unit,
                          const double inch) {
  // Programs write these whatever a picture shows: those of screens, and Matplotlib's 100.
  const std::initializer_list<double> defaults{72, 96, 100, 144};
  const auto is_it = [&](const double dpi) { return std::abs(x * inch - dpi) < 0.05; };
  if (!(x > 0 && y > 0) || (x == y && std::any_of(defaults.begin(), defaults.end(), is_it)))
    return {};
  return {{{1 / x, 1 / y, 0}}, unit};
}

void place_pixels(Volume &volume, PixelSize size, const Reading &reading) {
  volume.has_coordinates = false;
  volume.is_picture = true;
  if (!reading.options.box.empty())
    return;
  const bool is_stack = volume.view.size[2] > 1;
  const auto is_given = [](const double side) { return side > 0 && side < infinity; };
  const bool lacks_depth = is_stack && !is_given(size.sides[2]);
  for (unsigned int axis = 0; axis < 3; ++axis) {
    if (!is_given(size.sides[axis]))
      size.sides[axis] = axis > 0 ? size.sides[0] : 1;
    volume.view.steps[axis][axis] = size.sides[axis];
  }
  if (size.sides[0] == 1 && size.sides[1] == 1 && (!is_stack || size.sides[2] == 1))
    return;
  volume.has_coordinates = true;
  reading.warnings.push_back(
      concat("The file gives a spacing of ", point_text(size.sides, is_stack ? 3 : 2),
             size.unit.empty() ? "" : ", in the unit '" + printable(size.unit) + "'",
             lacks_depth ? "; that of its pages is not given, and is taken as a pixel's width" : "",
             ". A box can replace it (on the command line, --box)."));
}

} // namespace ibim::internal
