// NumPy's format: a magic string, a version, the length of a header, the header as a Python
// dictionary, and the array's bytes.

#include <ibim/base/exceptions.h>

#include "base/text.h"
#include "io/volumes/volume.h"

#include <charconv>

namespace ibim::internal {
namespace {

constexpr std::size_t max_header_bytes = 1 << 16;

std::string_view take(std::string_view &rest, const std::size_t count) {
  if (count > rest.size())
    throw InvalidInput(concat("It is truncated: ", count, " more bytes are due, and ", rest.size(),
                              " are left. Write or copy it again."));
  const std::string_view taken = rest.substr(0, count);
  rest.remove_prefix(count);
  return taken;
}

/// Without blanks, and with single quotes.
std::string take_header(std::string_view &rest) {
  const std::string_view start = take(rest, 8);
  if (start.substr(0, 6) != "\x93NUMPY" || start[6] < 1 || start[6] > 3)
    throw InvalidInput(
        "It does not start as a NumPy array of version 1 to 3 does. Write it with numpy.save().");
  const NumberType length_type{'u', start[6] == 1 ? 2U : 4U, false};
  const auto length =
      static_cast<std::size_t>(length_type.decode(take(rest, length_type.width).data()));
  if (length > max_header_bytes)
    throw InvalidInput(concat("Its header has ", length, " bytes, and the limit is ",
                              max_header_bytes, ". Save a plain array of numbers."));
  std::string header(take(rest, length));
  header.erase(std::remove_if(header.begin(), header.end(),
                              [](const char c) { return c == ' ' || c == '\t'; }),
               header.end());
  std::replace(header.begin(), header.end(), '"', '\'');
  return header;
}

/// The text from `'key':opening` up to the first of `closings`.
std::string entry(const std::string &header, const std::string &key, const std::string &opening,
                  const char *closings) {
  const std::string start = "'" + key + "':" + opening;
  const std::size_t at = header.find(start);
  const std::size_t end =
      at == std::string::npos ? at : header.find_first_of(closings, at + start.size());
  if (end == std::string::npos)
    throw InvalidInput("Its header has no '" + key +
                       "' as a plain array of numbers has. Write one with numpy.save().");
  return header.substr(at + start.size(), end - at - start.size());
}

/// Without the axes of one sample.
std::vector<double> lengths_of(const std::string &header) {
  std::vector<double> lengths;
  std::istringstream items(entry(header, "shape", "(", ")"));
  for (std::string item; std::getline(items, item, ',');) {
    std::size_t length = 0;
    const auto [end, error] = std::from_chars(item.data(), item.data() + item.size(), length);
    if (error != std::errc() || (*end != '\0' && *end != 'L'))
      throw InvalidInput(
          "Its shape is not a list of sizes: the header is damaged. Write it again.");
    if (length != 1)
      lengths.push_back(static_cast<double>(length));
  }
  return lengths;
}

NumberType type_of(const std::string &header) {
  const std::string text = entry(header, "descr", "'", "'");
  const std::string code = text.substr(std::min(text.find_first_not_of("<>|="), text.size()));
  NumberType type;
  if (code.size() == 2)
    type = {code == "b1" ? 'u' : code[0], static_cast<std::size_t>(code[1] - '0'),
            text[0] == '>' || (text[0] != '<' && type.is_big_endian)};
  if (!type.is_known())
    throw InvalidInput("Its type is '" + text.substr(0, 20) +
                       "'. Save real numbers, integers or booleans.");
  return type;
}

} // namespace

Volume parse_npy(const std::shared_ptr<const std::string> &bytes) {
  std::string_view rest = *bytes;
  const std::string header = take_header(rest);
  const NumberType type = type_of(header);
  const std::string order = entry(header, "fortran_order", "", ",}");
  if (order != "True" && order != "False")
    throw InvalidInput(
        "Its 'fortran_order' is neither True nor False: the header is damaged. Write it again.");

  Volume volume;
  volume.has_coordinates = false;
  volume.is_reversed = order == "False";
  std::vector<double> lengths = lengths_of(header);
  const std::size_t count = volume.set_size(lengths);
  if (volume.is_reversed) {
    std::reverse(volume.view.size.begin(), volume.view.size.begin() + lengths.size());
    std::reverse(volume.view.steps.begin(), volume.view.steps.begin() + lengths.size());
  }
  volume.set_values(type, {bytes, take(rest, count * type.width).data()});
  return volume;
}

} // namespace ibim::internal
