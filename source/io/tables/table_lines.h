#pragma once

#include "io/tables/table_row.h"

#include <string>

namespace ibim::internal {

/// The lines of a table with any system's line ends, one after the other.
class TableLines {
public:
  /// @param separator That of most rows, if it is known.
  explicit TableLines(const std::string_view text, const char separator = 0)
      : rest(text), separator(separator) {}

  /// False at the end. @throws InvalidInput if the line is binary or too long.
  bool next();

  /// The present line with its number, to start a sentence.
  std::string quoted() const;

  /// Throws InvalidInput, with that.
  [[noreturn]] void refuse(const std::string &cause) const;

  std::string_view line;
  TableRow row;

private:
  std::string_view rest;
  char separator;
  std::size_t number = 0;
  bool is_in_table = false;
  /// Tabs may line numbers up, or part fields that are empty. The headings tell which.
  std::ptrdiff_t n_heading_tabs = 0;
};

/// What most of a table's first rows are like, among those that hold two numbers or more.
struct UsualRow {
  /// @throws InvalidInput if there are none.
  explicit UsualRow(std::string_view text);

  bool matches(const TableRow &row) const;

  /// For each field up to the last number, whether it is one.
  std::vector<bool> is_number;
  std::size_t n_numbers = 0;
  std::size_t width = 0;
  char separator = ' ';

  std::size_t n_seen = 0;
  /// Of those, the rows with a decimal point in each number.
  std::size_t n_with_points = 0;
  /// Whether no first field has a fraction.
  bool starts_whole = false;
  /// Whether the first field counts the rows, and the second is not the same in all.
  bool starts_with_counter = false;
  /// Whether there are several, and all have a label that starts with the same word.
  bool has_one_label = false;
};

} // namespace ibim::internal
