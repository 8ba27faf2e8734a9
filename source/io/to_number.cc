#include "io/to_number.h"

#include <charconv>
#include <limits>
#include <string>

namespace ibim::internal {
namespace {

using Text = std::string_view;

/// Without the marks between groups of three digits, and with a decimal point.
std::optional<std::string> ungrouped(const Text text) {
  const std::size_t decimal = text.find_last_of(".,");
  std::string result;
  for (std::size_t i = 0; i < text.size(); ++i)
    if (i == decimal)
      result += '.';
    else if (text[i] != '.' && text[i] != ',')
      result += text[i] == 'D' || text[i] == 'd' ? 'e' : text[i];
    else if (text[i] == text[decimal] || text.find_first_of(".,", i + 1) != i + 4)
      return {};
  return result;
}

} // namespace

std::optional<double> to_number(Text text) {
  constexpr Text minus_sign = "\xe2\x88\x92";
  const bool is_negated = text.substr(0, minus_sign.size()) == minus_sign;
  text.remove_prefix(is_negated ? minus_sign.size() : text.substr(0, 1) == "+" ? 1 : 0);
  const auto parse = [&](const Text digits) -> std::optional<double> {
    double value = 0;
    const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
    if (end != digits.data() + digits.size() || error == std::errc::invalid_argument)
      return {};
    if (error == std::errc::result_out_of_range)
      value = digits.find('-', 1) != Text::npos ? 0 : std::numeric_limits<double>::infinity();
    return is_negated ? -value : value;
  };
  if (const std::optional<double> plain = parse(text))
    return plain;
  // Older C libraries on Windows print 1.#INF, and for NaN 1.#IND, 1.#QNAN or 1.#SNAN.
  if (const std::size_t mark = text.find("1.#"); mark == 0 || (mark == 1 && text[0] == '-'))
    return parse(text.substr(mark + 3, 3) != "INF" ? "nan" : mark == 0 ? "inf" : "-inf");
  const std::optional<std::string> mended = ungrouped(text);
  return mended ? parse(*mended) : std::nullopt;
}

} // namespace ibim::internal
