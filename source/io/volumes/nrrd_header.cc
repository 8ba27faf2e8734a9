#include "io/volumes/nrrd_header.h"

#include "base/text.h"
#include "io/reading.h"

#include <map>

namespace ibim::internal {
namespace {

/// In an order in which each comes after those that it depends on.
constexpr std::array<std::string_view, 18> nrrd_fields{
    "type",         "block size", "dimension", "space",     "space dimension", "sizes",
    "kinds",        "centers",    "spacings",  "axis mins", "axis maxs",       "space directions",
    "space origin", "endian",     "encoding",  "line skip", "byte skip",       "data file"};

/// Fields that change neither the samples nor their places.
constexpr std::array<std::string_view, 12> nrrd_remarks{
    "content", "min",   "max",         "old min",      "old max",           "thicknesses",
    "labels",  "units", "space units", "sample units", "measurement frame", "number"};

std::string words_joined(const std::string_view text, const char *between) {
  std::string joined;
  for (Words words(text); !words.peek().empty();)
    joined.append(joined.empty() ? "" : between).append(words.next());
  return joined;
}

/// The format allows "data file" and "datafile" alike.
std::string without_blanks(const std::string_view name) {
  const std::string joined = lower_case(words_joined(name, ""));
  return joined == "centerings" ? "centers" : joined;
}

/// The values by their names without blanks, up to the empty line that ends the header.
std::map<std::string, std::string> read_nrrd_fields(TextHeader &lines) {
  std::map<std::string, std::string> fields;
  for (std::string_view line; !(line = lines.next_line().value_or("")).empty();) {
    const std::size_t colon = line.find(':');
    if (line[0] == '#' || (colon != line.npos && line.substr(colon, 2) == ":="))
      continue;
    const std::string name = without_blanks(line.substr(0, colon));
    const auto is_it = [&](const std::string_view known) { return without_blanks(known) == name; };
    if (colon == line.npos || (std::none_of(nrrd_fields.begin(), nrrd_fields.end(), is_it) &&
                               std::none_of(nrrd_remarks.begin(), nrrd_remarks.end(), is_it))) {
      if (line.find(":=") != line.npos) // The user's own key, with a colon in it.
        continue;
      refuse_damaged("its header has the line '" + printable(line) + "', which is no field");
    }
    const std::string_view given = trimmed(line.substr(colon + 1));
    const std::string value = name == "datafile" ? std::string(given) : words_joined(given, " ");
    if (fields.try_emplace(name, value).first->second != value)
      refuse_damaged("its header gives '" + printable(line.substr(0, colon)) + "' in two ways");
    if (name == "datafile" && Words(value).next() == "LIST")
      while (!(line = lines.next_line().value_or("")).empty())
        fields[name].append("\n").append(line);
  }
  return fields;
}

} // namespace

NrrdHeader::NrrdHeader(TextHeader &lines) {
  if (lines.next_line().value_or("").substr(0, 4) != "NRRD")
    throw InvalidInput("It does not start as an NRRD file does. Write it again.");
  std::map<std::string, std::string> fields = read_nrrd_fields(lines);
  if (fields.count("space") > 0)
    fields.erase("spacedimension");
  if (fields.count("spacedirections") > 0) {
    spare_spacings = fields["spacings"];
    fields.erase("spacings");
  }
  has_data_file = fields.count("datafile") > 0;
  has_skips = fields.count("lineskip") + fields.count("byteskip") > 0;

  // The last version has all the fields of the earlier ones.
  text = "NRRD0005\n";
  for (const std::string_view name : nrrd_fields)
    if (const auto found = fields.find(without_blanks(name)); found != fields.end())
      text += concat(name, ": ", found->second, "\n");
  if (!has_data_file)
    text += "\n";
}

} // namespace ibim::internal
