#include "io/words.h"

#include <ibim/base/exceptions.h>

#include "base/text.h"
#include "io/to_number.h"

#include <algorithm>
#include <cmath>

namespace ibim::internal {
namespace {

/// The bytes of the blank that a text starts with, or zero.
std::size_t blank_length(const std::string_view text) {
  if (const auto first = static_cast<unsigned char>(text[0]); first < 0x80)
    return first <= ' ' ? 1 : 0;
  // In UTF-8: the no-break space, its narrow form, the space of no width, the byte order mark.
  for (const std::string_view blank : {"\xc2\xa0", "\xe2\x80\xaf", "\xe2\x80\x8b", "\xef\xbb\xbf"})
    if (text.substr(0, blank.size()) == blank)
      return blank.size();
  return 0;
}

bool ends_lines_with_cr(const std::string_view text) {
  const std::size_t end = text.find_first_of("\r\n");
  const std::size_t after = text.find_first_not_of('\r', end);
  return end != text.npos && (after == text.npos || text[after] != '\n');
}

} // namespace

std::string_view Words::next() {
  for (std::size_t blank = 0; !rest.empty() && (blank = blank_length(rest)) > 0;)
    rest.remove_prefix(blank);
  const char *const first = rest.data();
  while (!rest.empty() && blank_length(rest) == 0)
    rest.remove_prefix(1);
  return {first, static_cast<std::size_t>(rest.data() - first)};
}

std::string Words::peek() const {
  constexpr std::size_t longest_keyword = 32;
  return lower_case(Words(rest).next().substr(0, longest_keyword));
}

std::string_view Words::rest_of_line() {
  const auto *const end =
      std::find_if(rest.begin(), rest.end(), [](const char c) { return c == '\n' || c == '\r'; });
  const std::string_view line = rest.substr(0, end - rest.begin());
  rest.remove_prefix(line.size());
  rest.remove_prefix(rest.substr(0, 2) == "\r\n" ? 2 : rest.empty() ? 0 : 1);
  return line;
}

std::string_view Words::rest_of_header_line() {
  const std::string_view line = rest.substr(0, rest.find(ends_lines_with_cr(text) ? '\r' : '\n'));
  rest.remove_prefix(std::min(line.size() + 1, rest.size()));
  return line.substr(0, line.find_last_not_of('\r') + 1);
}

double Words::to_number(const std::string_view word) const {
  if (const std::optional<double> number = internal::to_number(word))
    return *number;
  throw InvalidInput(line_of(word) +
                     (word.empty()
                          ? " ends where a number is due: it is truncated. Write or copy it again."
                          : " has '" + printable(word) + "' where a number is due. Mend it."));
}

std::size_t Words::to_count(const std::string_view word) const {
  const double number = to_number(word);
  if (!(number >= 0 && number < 0x1p53 && number == std::floor(number)))
    throw InvalidInput(line_of(word) + " has '" + printable(word) +
                       "' where a count is due: it is damaged. Mend it.");
  return static_cast<std::size_t>(number);
}

std::string Words::line_of(const std::string_view part) const {
  const char end = ends_lines_with_cr(text) ? '\r' : '\n';
  return concat("Line ", std::count(text.data(), part.data(), end) + 1);
}

std::vector<double> entry_numbers(const std::string &key, const std::string_view value,
                                  const std::size_t count) {
  std::vector<double> numbers;
  for (Words words(value); numbers.size() < count;) {
    const std::optional<double> number = to_number(words.next());
    if (!number || !std::isfinite(*number))
      throw InvalidInput(concat("Its ", key, " is '", printable(value), "'. Give ", count,
                                " numbers, with decimal points and with spaces between them."));
    numbers.push_back(*number);
  }
  return numbers;
}

} // namespace ibim::internal
