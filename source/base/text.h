#pragma once

#include <algorithm>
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

inline bool is_digit(const char c) {
  return c >= '0' && c <= '9';
}

/// Without blanks, tabs and no-break spaces around it, or the end mark of DOS.
inline std::string_view trimmed(std::string_view text) {
  constexpr std::string_view no_break_space = "\xc2\xa0";
  for (std::size_t size = std::string_view::npos; size != text.size();) {
    size = text.size();
    text.remove_prefix(std::min(text.find_first_not_of(" \t"), text.size()));
    text = text.substr(0, text.find_last_not_of(" \t\x1a") + 1);
    if (text.substr(0, 2) == no_break_space)
      text.remove_prefix(2);
    if (text.size() >= 2 && text.substr(text.size() - 2) == no_break_space)
      text.remove_suffix(2);
  }
  return text;
}

/// The start of some text from a file, fit to be shown in a message.
inline std::string printable(const std::string_view text) {
  constexpr std::size_t most_shown = 60; // With its message, that fills about a line.
  std::string shown(text.substr(0, most_shown));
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
