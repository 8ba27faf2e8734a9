#include "io/tables/table_lines.h"

#include <ibim/base/exceptions.h>

#include "base/text.h"
#include "io/words.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace ibim::internal {
namespace {

using Text = std::string_view;

std::vector<bool> pattern_of(const TableRow &row) {
  std::vector<bool> pattern(row.numbers.size());
  for (std::size_t i = 0; i < pattern.size(); ++i)
    pattern[i] = row.numbers[i].has_value();
  while (!pattern.empty() && !pattern.back())
    pattern.pop_back();
  return pattern;
}

bool has_all_points(const TableRow &row) {
  for (std::size_t i = 0; i < row.fields.size(); ++i)
    if (row.numbers[i] && row.fields[i].find_first_of(".eE") == Text::npos)
      return false;
  return true;
}

std::vector<TableRow> first_rows(const Text text) {
  constexpr std::size_t enough = 1000;
  std::vector<TableRow> rows;
  for (TableLines lines(text); rows.size() < enough && lines.next();)
    if (lines.row.n_numbers() >= 2)
      rows.push_back(lines.row);
  if (rows.empty())
    throw InvalidInput("It has no points: no line holds two numbers. Give a table with the "
                       "coordinates of one point to a line.");
  return rows;
}

} // namespace

bool TableLines::next() {
  constexpr std::size_t max_length = 1 << 16;
  if (rest.empty())
    return false;
  Words words(rest);
  line = words.rest_of_line();
  rest = words.rest;
  ++number;
  if (line.size() > max_length || line.find('\0') != Text::npos)
    throw InvalidInput(concat("Line ", number, " is binary, or has over ", max_length,
                              " characters. Give a text table with one point to a line."));
  row.split(line, n_heading_tabs, separator);
  is_in_table = is_in_table || row.n_numbers() >= 2;
  if (!is_in_table && line.find('\t') != Text::npos && line.find("\t\t") == Text::npos)
    n_heading_tabs = std::count(line.begin(), line.end(), '\t');
  return true;
}

std::string TableLines::quoted() const {
  return concat("Line ", number, ", '", printable(line), "', ");
}

void TableLines::refuse(const std::string &cause) const {
  throw InvalidInput(quoted() + cause);
}

UsualRow::UsualRow(const Text text) {
  std::vector<TableRow> rows = first_rows(text);
  std::map<std::vector<bool>, std::size_t> counts;
  for (const TableRow &row : rows)
    if (const std::vector<bool> pattern = pattern_of(row); ++counts[pattern] >= counts[is_number])
      is_number = pattern;
  rows.erase(
      std::remove_if(rows.begin(), rows.end(), [&](const TableRow &row) { return !matches(row); }),
      rows.end());
  n_numbers = rows[0].n_numbers();
  // One row's name may have misled the guess at its separator.
  std::map<char, std::size_t> votes;
  for (const TableRow &row : rows)
    if (const std::size_t n = ++votes[row.separator]; n > votes[separator])
      separator = row.separator;
  width = std::find_if(rows.begin(), rows.end(), [&](const TableRow &row) {
            return row.separator == separator;
          })->width;
  n_seen = rows.size();
  n_with_points = std::count_if(rows.begin(), rows.end(), has_all_points);

  starts_whole = std::all_of(rows.begin(), rows.end(), [](const TableRow &row) {
    return std::fmod(row.numbers[0].value_or(0), 1) == 0;
  });
  const auto skips = [](const TableRow &a, const TableRow &b) {
    return b.fields[0].find_first_not_of("0123456789") != Text::npos ||
           b.numbers[0] != a.numbers[0].value_or(0) + 1;
  };
  const auto varies = [&](const TableRow &row) { return row.numbers[1] != rows[0].numbers[1]; };
  starts_with_counter = std::adjacent_find(rows.begin(), rows.end(), skips) == rows.end() &&
                        std::any_of(rows.begin(), rows.end(), varies);
  const std::string word(Words(rows[0].label()).next());
  has_one_label = n_seen > 1 && !word.empty() &&
                  std::all_of(rows.begin(), rows.end(), [&](const TableRow &row) {
                    return Words(row.label()).next() == word;
                  });
}

bool UsualRow::matches(const TableRow &row) const {
  return pattern_of(row) == is_number;
}

} // namespace ibim::internal
