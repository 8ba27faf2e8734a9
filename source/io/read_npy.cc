// NumPy's format: a magic string, a version, the length of a header, the header as a Python
// dictionary, and the array's bytes.
#include "base/text.h"
#include "io/files.h"
#include "io/raw_samples.h"

#include <charconv>
#include <cstring>
#include <map>

namespace ibim::internal {
namespace {
namespace fs = std::filesystem;

constexpr std::size_t max_header_bytes = 1 << 16;

std::string read_bytes(std::istream &stream, const std::size_t count, const fs::path &file) {
  const std::uintmax_t left = fs::file_size(file) - static_cast<std::uintmax_t>(stream.tellg());
  if (count > left)
    refuse_file(file, concat("It is truncated: ", count, " more bytes are due, and ", left,
                             " are left. Write or copy it again."));
  std::string bytes(count, '\0');
  if (!stream.read(bytes.data(), static_cast<std::streamsize>(count)))
    refuse_file(file, "Reading failed part of the way. Check the disk, and try again.");
  return bytes;
}

std::string read_header(std::istream &stream, const fs::path &file) {
  const std::string start = read_bytes(stream, 8, file);
  if (start.compare(0, 6, "\x93NUMPY") != 0 || start[6] < 1 || start[6] > 3)
    refuse_file(
        file,
        "It does not start as a NumPy array of version 1 to 3 does. Write it with numpy.save().");
  const std::string digits = read_bytes(stream, start[6] == 1 ? 2 : 4, file);
  std::size_t length = 0;
  for (auto digit = digits.rbegin(); digit != digits.rend(); ++digit)
    length = 256 * length + static_cast<unsigned char>(*digit);
  if (length > max_header_bytes)
    refuse_file(file, concat("Its header has ", length, " bytes, and the limit is ",
                             max_header_bytes, ". Save a plain array of numbers."));
  std::string header = read_bytes(stream, length, file);
  header.erase(std::remove_if(header.begin(), header.end(),
                              [](const char c) { return c == ' ' || c == '\t'; }),
               header.end());
  std::replace(header.begin(), header.end(), '"', '\'');
  return header;
}

/// The text from `'key':opening` up to the first of `closings`.
std::string entry(const std::string &header, const std::string &key, const std::string &opening,
                  const char *closings, const fs::path &file) {
  const std::string start = "'" + key + "':" + opening;
  const std::size_t at = header.find(start);
  const std::size_t end =
      at == std::string::npos ? at : header.find_first_of(closings, at + start.size());
  if (end == std::string::npos)
    refuse_file(file, "Its header has no '" + key +
                          "' as a plain array of numbers has. Write one with numpy.save().");
  return header.substr(at + start.size(), end - at - start.size());
}

RawGrid grid_of(const std::string &header, const fs::path &file) {
  const std::string shape = entry(header, "shape", "(", ")", file);
  std::vector<std::size_t> lengths;
  double count = 1;
  std::istringstream items(shape);
  for (std::string item; std::getline(items, item, ',');) {
    std::size_t length = 0;
    const auto [end, error] = std::from_chars(item.data(), item.data() + item.size(), length);
    if (error != std::errc() || (*end != '\0' && *end != 'L'))
      refuse_file(file, "Its shape is not a list of sizes: the header is damaged. Write it again.");
    count *= static_cast<double>(length);
    if (length != 1)
      lengths.push_back(length);
  }
  require_sample_count(file, count);
  if (lengths.size() > 3)
    refuse_file(file,
                concat("It has ", lengths.size(), " dimensions. Save one 2D or 3D slice of it."));

  const std::string order = entry(header, "fortran_order", "", ",}", file);
  if (order != "True" && order != "False")
    refuse_file(
        file,
        "Its 'fortran_order' is neither True nor False: the header is damaged. Write it again.");
  RawGrid grid;
  std::copy(lengths.begin(), lengths.end(), grid.size.begin());
  const auto [nx, ny, nz] = grid.size;
  grid.strides = order == "True" ? std::array<std::size_t, 3>{1, nx, nx * ny}
                                 : std::array<std::size_t, 3>{ny * nz, nz, 1};
  return grid;
}

template <typename Number>
double decode(const char *bytes) {
  Number number;
  std::memcpy(&number, bytes, sizeof number);
  return static_cast<double>(number);
}

double decode_half(const char *bytes) {
  const auto bits = static_cast<int>(decode<std::uint16_t>(bytes));
  const int exponent = bits >> 10 & 31;
  const double magnitude = exponent == 31 ? not_a_number
                                          : std::ldexp((bits & 1023) + (exponent > 0 ? 1024 : 0),
                                                       std::max(exponent, 1) - 25);
  return bits >> 15 != 0 ? -magnitude : magnitude;
}

} // namespace

SampleFile read_npy(const fs::path &file) {
  static const std::map<std::string, double (*)(const char *)> decoders{
      {"f2", decode_half},           {"f4", decode<float>},         {"f8", decode<double>},
      {"b1", decode<std::uint8_t>},  {"i1", decode<std::int8_t>},   {"i2", decode<std::int16_t>},
      {"i4", decode<std::int32_t>},  {"i8", decode<std::int64_t>},  {"u1", decode<std::uint8_t>},
      {"u2", decode<std::uint16_t>}, {"u4", decode<std::uint32_t>}, {"u8", decode<std::uint64_t>}};

  std::ifstream stream = open_input(file);
  const std::string header = read_header(stream, file);
  const std::string type = entry(header, "descr", "'", "'", file);
  const auto decoder =
      decoders.find(type.substr(std::min(type.find_first_not_of("<>|="), type.size())));
  if (decoder == decoders.end())
    refuse_file(file, "Its type is '" + type.substr(0, 20) +
                          "'. Save real numbers, integers or booleans.");
  const RawGrid grid = grid_of(header, file);

  const std::ptrdiff_t width = type.back() - '0';
  std::string bytes = read_bytes(stream, grid.size[0] * grid.size[1] * grid.size[2] * width, file);
  if (type[0] == (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? '>' : '<'))
    for (auto number = bytes.begin(); number != bytes.end(); number += width)
      std::reverse(number, number + width);
  return to_samples(file, grid,
                    [&](const std::size_t i) { return decoder->second(&bytes[i * width]); });
}

} // namespace ibim::internal
