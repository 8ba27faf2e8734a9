#include "io/images/stack_description.h"

#include "base/text.h"
#include "io/to_number.h"

#include <map>

namespace ibim::internal {
namespace {

/// ImageJ shows up to this many channels together. More are slices that tifffile has called so,
/// as it does unless it is told an array's axes.
constexpr double most_channels = 7;

/// The text after `key`, up to one of `ends`.
std::string_view value_after(const std::string_view text, const std::string &key,
                             const char *ends) {
  const std::size_t at = text.find(key);
  const std::string_view rest = at == text.npos ? "" : text.substr(at + key.size());
  return trimmed(rest.substr(0, rest.find_first_of(ends)));
}

/// An axis that pages run through, by its letter: Z for depth, C for channels and T for time.
using PageAxes = std::vector<std::pair<char, double>>;

PageAxes imagej_axes(const std::string_view text, PixelSize &pixel) {
  const auto number = [&](const std::string &key, const double otherwise) {
    return to_number(value_after(text, "\n" + key + "=", "\r\n")).value_or(otherwise);
  };
  pixel.unit = value_after(text, "\nunit=", "\r\n");
  // ImageJ leaves out a spacing of 1.
  pixel.sides[2] = std::abs(number("spacing", pixel.unit.empty() ? 0 : 1));
  const double n_images = number("images", 1);
  const double n_channels = number("channels", 1);
  const double n_times = number("frames", 1);
  return {{'C', n_channels},
          {'Z', number("slices", n_images / (n_channels * n_times))},
          {'T', n_times}};
}

PageAxes ome_axes(const std::string_view text, const double n_pages, PixelSize &pixel) {
  const std::string tag = concat(" ", value_after(text, "Pixels ", ">"));
  const auto attribute = [&](const std::string &name) {
    return std::string(value_after(tag, " " + name + "=\"", "\""));
  };
  // Each side has a unit of its own.
  static const std::map<std::string, double> micrometres{
      {"nm", 1e-3}, {"mm", 1e3}, {"cm", 1e4}, {"m", 1e6}};
  const auto scale = [&](const char axis) {
    const auto found = micrometres.find(attribute(concat("PhysicalSize", axis, "Unit")));
    return found == micrometres.end() ? 1 : found->second;
  };
  for (unsigned int axis = 0; axis < 3; ++axis)
    pixel.sides[axis] = to_number(attribute(concat("PhysicalSize", "XYZ"[axis]))).value_or(0) *
                        scale("XYZ"[axis]) / scale('X');
  if (pixel.sides[0] > 0)
    pixel.unit = scale('X') == 1 ? "um" : attribute("PhysicalSizeXUnit");

  const auto size = [&](const char axis) {
    return to_number(attribute(concat("Size", axis))).value_or(1);
  };
  PageAxes axes;
  for (const char axis : attribute("DimensionOrder"))
    if (axis != 'X' && axis != 'Y') // SizeC also counts the colours within a page.
      axes.emplace_back(axis,
                        axis == 'C' ? std::ceil(n_pages / (size('Z') * size('T'))) : size(axis));
  return axes;
}

/// As in {"shape": [5, 30, 200, 200], "axes": "TZYX"}. The first axes are those of the pages.
PageAxes tifffile_axes(const std::string_view text, const double n_pages) {
  std::string shape(value_after(text, "\"shape\": [", "]"));
  std::replace(shape.begin(), shape.end(), ',', ' ');
  const std::string_view names = value_after(text, "\"axes\": \"", "\"");
  PageAxes axes;
  double count = 1;
  for (Words words(shape); count < n_pages && !words.peek().empty(); count *= axes[0].second) {
    const char name = axes.size() < names.size() ? names[axes.size()] : '?';
    axes.insert(axes.begin(), {name, to_number(words.next()).value_or(0)});
  }
  // Pages that were written one at a time each have the shape of one.
  if (count != n_pages)
    return {{'Z', n_pages}};
  axes.erase(
      std::remove_if(axes.begin(), axes.end(), [](const auto &axis) { return axis.second == 1; }),
      axes.end());
  if (axes.size() == 1 && axes[0].first != 'C' && axes[0].first != 'T')
    axes[0].first = 'Z';
  return axes;
}

} // namespace

StackDescription::StackDescription(const std::string_view text, const std::size_t n_pages,
                                   Warnings &warnings) {
  const auto n = static_cast<double>(n_pages);
  PageAxes axes = text.substr(0, 7) == "ImageJ="           ? imagej_axes(text, pixel)
                  : text.find("<OME") != text.npos         ? ome_axes(text, n, pixel)
                  : text.find("\"shape\": [") != text.npos ? tifffile_axes(text, n)
                                                           : PageAxes{{'Z', n}};
  if (n > most_channels && std::count(axes.begin(), axes.end(), std::pair('C', n)) > 0) {
    warnings.push_back(concat("The file calls its ", n_pages,
                              " pages channels. As they are so many, they are taken as slices."));
    std::replace(axes.begin(), axes.end(), std::pair('C', n), std::pair('Z', n));
  }
  double count = 1;
  for (const auto &[name, length] : axes) {
    count *= length;
    if (length == 1)
      continue;
    if (name != 'Z' && (layers || (name != 'C' && name != 'T')))
      throw InvalidInput("Its pages run through too many dimensions, or through some that have no "
                         "name. Save one stack of slices.");
    if (name != 'Z')
      layers = {lengths.size(), name == 'C' ? "channels" : "times"};
    lengths.push_back(length);
  }
  // To save room, ImageJ and tifffile may list only the first page of a very large stack.
  if (count != n || text.find("\"truncated\": true") != text.npos)
    throw InvalidInput(concat("Its description tells of other pages than the ", n_pages,
                              " that it lists: it is truncated, or over 4 GB as ImageJ saves it. "
                              "Write it again, as a BigTIFF if it is so large."));
}

} // namespace ibim::internal
