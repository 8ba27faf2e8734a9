#pragma once

#include <optional>
#include <string_view>
#include <vector>

namespace ibim::internal {

/// One line of a text table, split at whichever separator it uses.
struct TableRow {
  /// Takes the next line, which must outlive its use. Comments are left out. In a line with just
  /// `n_heading_tabs` tabs, if that is any, each of them ends a field.
  void split(std::string_view line, std::ptrdiff_t n_heading_tabs = 0);

  std::size_t n_numbers() const;

  std::vector<std::string_view> fields;
  /// With the empty ones at its end, which are not among the fields.
  std::size_t width = 0;
  /// For each field.
  std::vector<std::optional<double>> numbers;
  /// A blank stands for any white space, which cannot show an empty field.
  char separator = ' ';
};

} // namespace ibim::internal
