#include "io/words.h"

#include <ibim/base/exceptions.h>

#include "base/text.h"
#include "io/to_number.h"

#include <algorithm>

namespace ibim::internal {

std::string_view Words::next() {
  const auto is_blank = [](const char c) { return static_cast<unsigned char>(c) <= ' '; };
  const auto *const first = std::find_if_not(rest.begin(), rest.end(), is_blank);
  const std::string_view word(first, std::find_if(first, rest.end(), is_blank) - first);
  rest.remove_prefix(word.end() - rest.begin());
  return word;
}

std::string_view Words::rest_of_line() {
  const auto *const end =
      std::find_if(rest.begin(), rest.end(), [](const char c) { return c == '\n' || c == '\r'; });
  const std::string_view line = rest.substr(0, end - rest.begin());
  rest.remove_prefix(line.size());
  rest.remove_prefix(rest.substr(0, 2) == "\r\n" ? 2 : rest.empty() ? 0 : 1);
  return line;
}

double Words::to_number(const std::string_view word) const {
  if (const std::optional<double> number = internal::to_number(word))
    return *number;
  const auto line = std::count(text.begin(), word.begin(), '\n') + 1;
  throw InvalidInput(word.empty() ? concat("It is truncated at line ", line,
                                           ", where a number is due. Write or copy it again.")
                                  : concat("Line ", line, " has '", printable(word),
                                           "' where a number is due. Mend it."));
}

} // namespace ibim::internal
