// MetaImage: lines of "Key = Value", up to the one that says where the data are. MetaIO is not
// used, since it overruns its buffers on long values, prints, and takes a short compressed file for
// whole.

#include "base/text.h"
#include "io/files.h"
#include "io/volumes/payload.h"
#include "io/volumes/text_header.h"
#include "io/volumes/volume_formats.h"

#include <map>

namespace ibim::internal {
namespace {

class MetaEntries {
public:
  explicit MetaEntries(TextHeader &header) {
    while (!has("ElementDataFile")) {
      const std::optional<std::string_view> line = header.next_line();
      if (!line)
        refuse_damaged("its header has no ElementDataFile");
      const std::string_view key = Words(line->substr(0, line->find_first_of("=:"))).next();
      std::string_view value = trimmed(line->substr(key.size()));
      value.remove_prefix(value.find_first_of("=:") == 0 ? 1 : 0);
      values[lower_case(key)] = trimmed(value);
    }
  }

  bool has(const char *key) const { return values.count(lower_case(key)) > 0; }

  const std::string &text(const char *key) const {
    if (!has(key))
      refuse_damaged(concat("its header has no ", key));
    return values.at(lower_case(key));
  }

  /// Those of the first of some synonyms that is there, or else `otherwise`, which gives the count.
  std::vector<double> numbers(const std::initializer_list<const char *> keys,
                              const std::vector<double> &otherwise) const {
    for (const char *key : keys)
      if (has(key))
        return entry_numbers(key, text(key), otherwise.size());
    return otherwise;
  }

  bool flag(const char *key, const bool otherwise) const {
    return has(key) ? text(key).find_first_of("Tt1") == 0 : otherwise;
  }

private:
  std::map<std::string, std::string> values;
};

NumberType meta_type(const MetaEntries &entries) {
  static const std::map<std::string, std::string_view> codes{
      {"met_char", "i1"},      {"met_uchar", "u1"},      {"met_short", "i2"}, {"met_ushort", "u2"},
      {"met_int", "i4"},       {"met_uint", "u4"},       {"met_long", "i4"},  {"met_ulong", "u4"},
      {"met_long_long", "i8"}, {"met_ulong_long", "u8"}, {"met_float", "f4"}, {"met_double", "f8"}};
  const std::string &name = entries.text("ElementType");
  // Older writers add this to the type of an image with several channels.
  const auto found = codes.find(lower_case(name.substr(0, name.find("_ARRAY"))));
  if (found == codes.end())
    throw InvalidInput("Its ElementType is '" + printable(name) +
                       "'. Save real numbers or integers.");
  return number_type(found->second, entries.flag("BinaryDataByteOrderMSB",
                                                 entries.flag("ElementByteOrderMSB", false)));
}

/// Sets the size and the place of the samples. Returns the number of values.
std::size_t describe_meta_image(const MetaEntries &entries, Volume &volume) {
  constexpr double max_dimensions = 10;
  const double n_dims = entry_numbers("NDims", entries.text("NDims"), 1)[0];
  if (n_dims < 1 || n_dims > max_dimensions)
    throw InvalidInput(
        concat("Its NDims is ", n_dims, ". Give samples in two or three dimensions."));
  const auto n = static_cast<std::size_t>(n_dims);

  std::vector<double> identity(n * n);
  for (std::size_t axis = 0; axis < n; ++axis)
    identity[axis * n + axis] = 1;
  const auto axes = entries.numbers({"TransformMatrix", "Rotation", "Orientation"}, identity);
  const auto spacing = entries.numbers({"ElementSpacing", "ElementSize"}, std::vector(n, 1.));
  const auto origin =
      entries.numbers({"ImagePosition", "Origin", "Offset", "Position"}, std::vector(n, 0.));
  for (std::size_t axis = 0; axis < std::min<std::size_t>(n, 3); ++axis) {
    volume.view.origin[axis] = origin[axis];
    for (std::size_t k = 0; k < std::min<std::size_t>(n, 3); ++k)
      volume.view.steps[axis][k] = spacing[axis] * axes[axis * n + k];
  }

  std::vector<double> lengths = entry_numbers("DimSize", entries.text("DimSize"), n);
  const double n_channels = entries.numbers({"ElementNumberOfChannels"}, {1})[0];
  if (n_channels == 1)
    return volume.set_size(lengths, Layers{3, "times or layers"});
  lengths.insert(lengths.begin(), n_channels);
  return volume.set_size(lengths, Layers{0, "channels"});
}

} // namespace

Volume read_meta_image(const Reading &reading) {
  TextHeader header(reading.file);
  const MetaEntries entries(header);
  Volume volume;
  const std::size_t count = describe_meta_image(entries, volume);
  const NumberType type = meta_type(entries);

  const std::string &place = entries.text("ElementDataFile");
  if (Words(place).next() == "LIST" || place.find('%') != std::string::npos)
    throw InvalidInput("Its data are in several files. Save them in one.");
  const bool is_local = lower_case(place) == "local";
  const std::filesystem::path data = is_local ? reading.file : reading.file.parent_path() / place;
  if (!entries.flag("BinaryData", true)) {
    const std::string text =
        is_local ? header.read_rest() : naming_the_file(data, [&] { return read_text(data); });
    Words words(text);
    const NumberArray numbers = parse_numbers(words, count);
    volume.set_values(numbers.type, numbers.bytes);
    return volume;
  }

  const bool is_compressed = entries.flag("CompressedData", false);
  const std::size_t n_bytes = count * type.width;
  const double skipped = std::min(entries.numbers({"HeaderSize"}, {0})[0], 0x1p53);
  std::size_t offset = skipped > 0 ? static_cast<std::size_t>(skipped)
                       : is_local  ? header.data_offset()
                                   : 0;
  // A negative size says that the data end with the file.
  if (std::error_code error; skipped < 0 && !is_compressed)
    offset = std::max(std::filesystem::file_size(data, error), offset + n_bytes) - n_bytes;
  volume.set_values(type, read_payload(data, {offset, n_bytes, is_compressed}));
  return volume;
}

} // namespace ibim::internal
