#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ibim::internal {

/// One line of a text table, split at whichever separator it uses.
struct TableRow {
  /// Takes the next line, which must outlive its use. Comments are left out. In a line with just
  /// `n_heading_tabs` tabs, if that is any, each of them ends a field.
  /// @param usual The separator of the table's other lines, if that is known.
  void split(std::string_view line, std::ptrdiff_t n_heading_tabs = 0, char usual = 0);

  /// The same at a given separator, and with no regard to comments.
  void split_at(std::string_view line, char mark);

  std::size_t n_numbers() const;

  /// The first run of fields that are no numbers, in lower case and with blanks between them.
  std::string label() const;

  std::vector<std::string_view> fields;
  /// With the empty ones at its end, which are not among the fields.
  std::size_t width = 0;
  /// For each field.
  std::vector<std::optional<double>> numbers;
  /// A blank stands for any white space, which cannot show an empty field.
  char separator = ' ';
};

/// Whether a field is what programs write in place of a number that they lack, such as "NA".
bool says_missing(std::string_view field);

} // namespace ibim::internal
