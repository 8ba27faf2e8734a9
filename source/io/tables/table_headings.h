#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ibim::internal {

/// The words of a line that may name a table's columns.
struct Headings {
  Headings() = default;
  /// @param separator That of the rows.
  Headings(std::string_view line, char separator);

  /// The heading that is just this axis, or else the likeliest such as "pos_x" or "Points:0".
  std::optional<std::size_t> column_of(char axis) const;

  /// Whether other columns are as likely to be the coordinates as those of column_of().
  bool leave_doubt(const std::vector<bool> &is_number) const;

  bool has_axes() const { return column_of('x') && column_of('y'); }

  /// Whether this column's name is one for the number of a row.
  bool is_index(std::size_t column) const;

  /**
   * Makes names with axes among them as many as a row's fields. Blanks cannot show an empty field,
   * and a heading may have several words. False if that cannot be done in just one way.
   *
   * @param starts_with_label Whether the first field is seen to be no coordinate.
   */
  bool fit(std::size_t n_fields, bool starts_with_label);

  /// In lower case, without a comment's mark, and without units that stand apart.
  std::vector<std::string> names;
};

} // namespace ibim::internal
