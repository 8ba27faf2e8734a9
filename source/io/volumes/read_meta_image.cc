// MetaIO reads the header. The data are read here, since it takes a short compressed file for
// whole.

#include <ibim/base/exceptions.h>

#include "base/text.h"
#include "io/files.h"
#include "io/tables/table_row.h"
#include "io/volumes/payload.h"
#include "io/volumes/volume.h"

#include <vtkmetaio/metaImage.h>

#include <map>

namespace ibim::internal {
namespace {

/// The header's entries, and its length in bytes. MetaIO prints if one that it needs is missing,
/// and trusts the number of dimensions and the length of a line.
std::pair<std::map<std::string, std::string>, std::size_t>
checked_header(const std::filesystem::path &file) {
  std::ifstream stream = open_input(file);
  std::map<std::string, std::string> entries;
  std::size_t length = 0;
  std::array<char, 4096> line{};
  while (entries.count("ElementDataFile") == 0 && stream.getline(line.data(), line.size())) {
    length += stream.gcount();
    std::string_view text = line.data();
    text = text.substr(0, text.find('\r'));
    if (const std::size_t mark = text.find('='); mark < 200)
      entries[std::string(trimmed(text.substr(0, mark)))] = trimmed(text.substr(mark + 1));
    else if (!trimmed(text).empty())
      break;
  }
  for (const char *key : {"NDims", "DimSize", "ElementType", "ElementDataFile"})
    if (entries[key].empty() || entries[key].size() > 250)
      throw InvalidInput(
          concat("Its header has no ", key, ": it is truncated or damaged. Write it again."));
  if (entries["NDims"].size() != 1 || entries["NDims"] < "1")
    throw InvalidInput("Its NDims is " + entries["NDims"] +
                       ". Give samples in two or three dimensions.");
  TableRow sizes;
  sizes.split(entries["DimSize"]);
  std::vector<double> lengths;
  for (const std::optional<double> &size : sizes.numbers)
    lengths.push_back(size.value_or(0));
  lengths.resize(entries["NDims"][0] - '0');
  Volume().set_size(lengths);
  return {entries, length};
}

NumberType type_of(const vtkmetaio::MetaImage &image, const std::string &name) {
  int width = 0;
  vtkmetaio::MET_SizeOfType(image.ElementType(), &width);
  const char kind = name == "MET_FLOAT" || name == "MET_DOUBLE" ? 'f'
                    : name.rfind("MET_U", 0) == 0               ? 'u'
                                                                : 'i';
  const NumberType type{kind, static_cast<std::size_t>(width), image.BinaryDataByteOrderMSB()};
  if (!type.is_known() || image.ElementType() > vtkmetaio::MET_DOUBLE ||
      image.ElementNumberOfChannels() != 1)
    throw InvalidInput(concat("It has ", image.ElementNumberOfChannels(), " channels of ", name,
                              ". Save one real number or integer for each sample."));
  return type;
}

} // namespace

Volume read_meta_image(const std::filesystem::path &file) {
  auto [entries, header_length] = checked_header(file);
  vtkmetaio::MetaImage image;
  if (!image.Read(file.c_str(), false))
    throw InvalidInput("Its header is damaged. Write it again.");
  const std::string &place = entries["ElementDataFile"];
  if (lower_case(entries["BinaryData"]) == "false" || place.rfind("LIST", 0) == 0 ||
      place.find('%') != std::string::npos)
    throw InvalidInput("Its data are text, or in several files. Save them in binary, in one.");

  Volume volume;
  const std::size_t count = volume.set_size({image.DimSize(), image.DimSize() + image.NDims()});
  for (int axis = 0; axis < std::min(image.NDims(), 3); ++axis) {
    volume.view.origin[axis] = image.Offset(axis);
    for (int k = 0; k < std::min(image.NDims(), 3); ++k)
      volume.view.steps[axis][k] = image.ElementSpacing(axis) * image.TransformMatrix(axis, k);
  }

  const NumberType type = type_of(image, entries["ElementType"]);
  const bool is_local = lower_case(place) == "local";
  const std::filesystem::path data = is_local ? file : file.parent_path() / place;
  std::size_t offset = image.HeaderSize() > 0 ? image.HeaderSize() : is_local ? header_length : 0;
  if (std::error_code error; image.HeaderSize() < 0 && !image.CompressedData())
    offset = std::max(std::filesystem::file_size(data, error), offset + count * type.width) -
             count * type.width;
  volume.set_values(type, read_payload(data, {offset, count * type.width, image.CompressedData()}));
  return volume;
}

} // namespace ibim::internal
