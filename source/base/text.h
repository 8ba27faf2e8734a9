#pragma once

#include <locale>
#include <sstream>
#include <string>

namespace ibim::internal {

/// The parts as a stream would print them, whatever locale the host has set.
template <typename... Parts>
std::string concat(const Parts &...parts) {
  std::ostringstream stream;
  stream.imbue(std::locale::classic());
  (stream << ... << parts);
  return stream.str();
}

/// Whatever the locale.
inline std::string lower_case(const std::string_view text) {
  std::string result(text);
  for (char &c : result)
    c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return result;
}

/// The start of some text from a file, fit to be shown in a message.
inline std::string printable(const std::string_view text) {
  std::string shown(text.substr(0, 60));
  for (char &c : shown)
    c = c < ' ' || c > '~' ? ' ' : c;
  return shown;
}

/// An error or a size to two digits.
inline std::string rounded(const double value) {
  std::ostringstream stream;
  stream.imbue(std::locale::classic());
  stream.precision(2);
  stream << value;
  return stream.str();
}

/// The first `dim` coordinates as "(x, y, z)".
template <typename Coordinates>
std::string point_text(const Coordinates &point, const unsigned int dim) {
  std::string text = "(";
  for (unsigned int axis = 0; axis < dim; ++axis)
    text += concat(axis > 0 ? ", " : "", point[axis]);
  return text + ")";
}

} // namespace ibim::internal
