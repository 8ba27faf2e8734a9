#include "cli/numbers.h"

#include <ibim/base/exceptions.h>

#include "base/text.h"

#include <charconv>
#include <cmath>

namespace ibim::cli {

std::vector<std::string> split(const std::string &text, const char separator) {
  std::vector<std::string> parts;
  std::istringstream stream(text + separator);
  for (std::string part; std::getline(stream, part, separator);)
    parts.emplace_back(internal::trimmed(part));
  return parts;
}

std::vector<double> numbers(const std::string &option, const std::string &text) {
  std::vector<double> result;
  for (const std::string &item : split(text, ',')) {
    const char *const end = item.data() + item.size();
    double value = 0;
    const auto [last, error] = std::from_chars(item.data() + (item[0] == '+' ? 1 : 0), end, value);
    if (error != std::errc() || last != end || !std::isfinite(value))
      throw InvalidInput(internal::concat("In ", option, " ", text, ", '", item,
                                          "' is not a finite number. Write numbers like -1.5 or "
                                          "2e-3, with commas between several."));
    result.push_back(value);
  }
  return result;
}

} // namespace ibim::cli
