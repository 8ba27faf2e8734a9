#include "io/vtk/legacy_arrays.h"

#include "base/text.h"
#include "io/reading.h"

#include <cmath>
#include <map>
#include <optional>

namespace ibim::internal {
namespace {

NumberType legacy_type(const std::string &name) {
  static const std::map<std::string_view, std::string_view> codes{
      {"char", "i1"},          {"signed_char", "i1"},    {"unsigned_char", "u1"},
      {"short", "i2"},         {"unsigned_short", "u2"}, {"int", "i4"},
      {"unsigned_int", "u4"},  {"long", "i8"},           {"unsigned_long", "u8"},
      {"float", "f4"},         {"double", "f8"},         {"vtkidtype", "i4"},
      {"vtktypeint8", "i1"},   {"vtktypeuint8", "u1"},   {"vtktypeint16", "i2"},
      {"vtktypeuint16", "u2"}, {"vtktypeint32", "i4"},   {"vtktypeuint32", "u4"},
      {"vtktypeint64", "i8"},  {"vtktypeuint64", "u8"},  {"bit", "u1"}};
  const auto found = codes.find(name);
  if (found == codes.end())
    refuse_damaged("it has an array of the type '" + printable(name) + "'");
  return number_type(found->second, true);
}

} // namespace

LegacyArrays::LegacyArrays(std::shared_ptr<const std::string> given)
    : words(*given), bytes(std::move(given)) {
  if (words.next().substr(0, 1) != "#" ||
      lower_case(words.rest_of_line()).find("datafile") == std::string::npos)
    throw InvalidInput("It does not start as a legacy VTK file does, with '# vtk DataFile'. Write "
                       "it again, or give it the ending of its format.");
  // The title may say anything, or be left out. The last such line before the data set counts.
  std::optional<Words> after_format;
  while (!words.rest.empty() && !(after_format && words.peek() == "dataset")) {
    Words line(words.rest_of_line());
    if (const std::string word = lower_case(line.next()); word == "ascii" || word == "binary") {
      is_binary = word == "binary";
      after_format = words;
    }
  }
  if (!after_format)
    refuse_damaged("it says neither ASCII nor BINARY");
  words = *after_format;
}

std::string_view LegacyArrays::take(const std::size_t n_bytes) {
  if (n_bytes > words.rest.size())
    refuse_damaged(concat(n_bytes, " bytes are due, and ", words.rest.size(), " are left"));
  const std::string_view taken = words.rest.substr(0, n_bytes);
  words.rest.remove_prefix(n_bytes);
  return taken;
}

/// In binary the two highest bits of its length say if that has 8, 4, 2 or 1 bytes.
void LegacyArrays::pass_string() {
  if (!is_binary) {
    words.rest_of_line();
    return;
  }
  const auto first = static_cast<unsigned char>(take(1)[0]);
  std::size_t length = first & 63;
  for (const char byte : take((8 >> (first >> 6)) - 1))
    length = length << 8 | static_cast<unsigned char>(byte);
  take(length);
}

/// Names of components and ranges of values, which end with an empty line.
void LegacyArrays::pass_metadata(const double width) {
  if (words.peek() != "metadata")
    return;
  words.next();
  words.rest_of_line();
  for (std::string key; !(key = Words(words.rest_of_line()).peek()).empty();)
    // A component with no name has an empty line too.
    for (double n = key == "component_names" ? width : 0; n > 0 && !words.rest.empty(); --n)
      words.rest_of_line();
}

std::function<NumberArray()> LegacyArrays::pass_numbers(const std::string &type,
                                                        const std::size_t count) {
  const NumberType stored = legacy_type(type);
  if (!is_binary) {
    const Words start = words;
    for (std::size_t i = 0; i + 1 < count; ++i)
      words.next();
    if (count > 0)
      words.number();
    return [start, count, text = bytes] {
      Words numbers = start;
      return parse_numbers(numbers, count);
    };
  }
  words.rest_of_header_line();
  const bool is_packed = type == "bit";
  const char *const first = take(is_packed ? (count + 7) / 8 : count * stored.width).data();
  return [array = NumberArray{stored, count, {bytes, first}}, is_packed] {
    return is_packed ? unpack_flags(array.bytes.get(), array.size) : array;
  };
}

std::function<NumberArray()> LegacyArrays::pass(const std::string_view type, const double n_tuples,
                                                const double width) {
  const double count = n_tuples * width;
  if (count > 8 * static_cast<double>(words.rest.size()))
    refuse_damaged(concat(count, " values are due, and ", words.rest.size(), " bytes are left"));
  const std::string name = lower_case(type);
  std::function<NumberArray()> read;
  if (name == "string" || name == "utf8_string") {
    words.rest_of_header_line();
    for (auto n = static_cast<std::size_t>(count); n > 0; --n)
      pass_string();
  } else
    read = pass_numbers(name, static_cast<std::size_t>(count));
  pass_metadata(width);
  return read;
}

std::function<NumberArray()> LegacyArrays::pass_colors(const double n_tuples, const double width) {
  std::function<NumberArray()> read = pass("unsigned_char", n_tuples, width);
  if (is_binary)
    return read;
  return [read] {
    const NumberArray fractions = read();
    const std::shared_ptr<char> levels = allocate_data(static_cast<double>(fractions.size));
    for (std::size_t i = 0; i < fractions.size; ++i)
      levels.get()[i] = static_cast<char>(std::lround(255 * std::clamp(fractions[i], 0., 1.)));
    return NumberArray{{'u', 1}, fractions.size, levels};
  };
}

NumberArray LegacyArrays::read(const std::string_view type, const double n_tuples,
                               const double width) {
  const std::function<NumberArray()> numbers = pass(type, n_tuples, width);
  if (!numbers)
    refuse_damaged("it has strings where numbers are due");
  return numbers();
}

} // namespace ibim::internal
