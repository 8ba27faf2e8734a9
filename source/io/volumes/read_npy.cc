// NumPy's format: a magic string, a version, the length of a header, the header as a Python
// dictionary, and the array's bytes.

#include "base/text.h"
#include "io/files.h"
#include "io/to_number.h"
#include "io/volumes/volume_formats.h"

#include <charconv>
#include <numeric>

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
    type = number_type(code == "b1" ? "u1" : code,
                       text[0] == '>' || (text[0] != '<' && type.is_big_endian));
  if (!type.is_known())
    throw InvalidInput("Its type is '" + text.substr(0, 20) +
                       "'. Save real numbers, integers or booleans.");
  return type;
}

} // namespace

NpyArray::NpyArray(const std::shared_ptr<const std::string> &bytes) {
  std::string_view rest = *bytes;
  const std::string header = take_header(rest);
  numbers.type = type_of(header);
  const std::string order = entry(header, "fortran_order", "", ",}");
  if (order != "True" && order != "False")
    throw InvalidInput(
        "Its 'fortran_order' is neither True nor False: the header is damaged. Write it again.");
  is_row_major = order == "False";
  lengths = lengths_of(header);
  const double count = std::accumulate(lengths.begin(), lengths.end(), 1., std::multiplies<>());
  if (count == 0)
    throw InvalidInput("Its array is empty. Save one with samples or points.");
  require_sample_count(count, 1);
  if (lengths.size() > 3)
    throw InvalidInput(concat("It has ", lengths.size(), " dimensions. Give two or three."));
  numbers.size = static_cast<std::size_t>(count);
  numbers.bytes = {bytes, take(rest, numbers.size * numbers.type.width).data()};
}

Volume NpyArray::to_volume() const {
  Volume volume;
  volume.has_coordinates = false;
  volume.is_reversed = is_row_major;
  volume.set_size(lengths);
  if (volume.is_reversed) {
    std::reverse(volume.view.size.begin(), volume.view.size.begin() + lengths.size());
    std::reverse(volume.view.steps.begin(), volume.view.steps.begin() + lengths.size());
  }
  volume.set_values(numbers.type, numbers.bytes);
  return volume;
}

bool NpyArray::holds_points() const {
  return lengths.size() == 2 && std::min(lengths[0], lengths[1]) <= 3;
}

PointTable NpyArray::to_points(const std::vector<std::string> &columns, Warnings &warnings) const {
  if (lengths.empty() || lengths.size() > 2)
    throw InvalidInput(
        concat("It has ", lengths.size(), " dimensions. Give N x 2 or N x 3 numbers."));
  std::size_t width = static_cast<std::size_t>(lengths.back());
  const bool is_transposed = columns.empty() && width > 3 && holds_points();
  if (is_transposed) {
    width = static_cast<std::size_t>(lengths[0]);
    warnings.push_back(
        concat("The array has ", width, " rows, so each column is taken as a point."));
  }
  const std::size_t dim = columns.empty() ? width : columns.size();
  if (dim != 2 && dim != 3)
    throw InvalidInput(concat("It gives ", dim,
                              " coordinates. Name two or three columns (on the "
                              "command line, with --columns)."));

  PointTable table{static_cast<unsigned int>(dim), {}};
  const std::size_t n_points = numbers.size / width;
  reserve_more(table.points, static_cast<double>(n_points));
  table.points.resize(n_points);
  for (std::size_t axis = 0; axis < dim; ++axis) {
    const double number = columns.empty() ? axis + 1. : to_number(columns[axis]).value_or(0);
    if (!(number >= 1 && number <= static_cast<double>(width)))
      throw InvalidInput(
          concat("It has no column '", columns[axis], "'. Give a number from 1 to ", width, "."));
    const auto column = static_cast<std::size_t>(number) - 1;
    for (std::size_t i = 0; i < n_points; ++i)
      table.points[i][axis] =
          numbers[is_row_major != is_transposed ? i * width + column : column * n_points + i];
  }
  return table;
}

NpyArray read_npy(const std::filesystem::path &file) {
  return NpyArray(std::make_shared<std::string>(read_bytes(file, 1)));
}

} // namespace ibim::internal
