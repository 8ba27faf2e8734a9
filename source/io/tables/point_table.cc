#include "io/tables/point_table.h"

#include <ibim/base/exceptions.h>

#include "base/text.h"
#include "io/tables/doubtful_rows.h"
#include "io/tables/table_headings.h"
#include "io/tables/table_lines.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ibim::internal {
namespace {

using Text = std::string_view;

/// A pattern that holds for so many rows is no chance.
constexpr std::size_t many_rows = 20;

bool is_whole(const Text field) {
  return !field.empty() && field.find_first_not_of("0123456789") == Text::npos;
}

bool is_count(const TableRow &row) {
  return row.fields.size() == 1 && is_whole(row.fields[0]);
}

class TableParser {
public:
  TableParser(const Text text, const std::vector<std::string> &wanted, const MissingPoints missing)
      : usual(text), lines(text, usual.separator), doubts(usual), wanted(wanted), missing(missing) {
  }

  PointTable parse(Warnings &warnings) {
    while (lines.next() && (is_numbered_heading() || !is_row()))
      read_before_table();
    fit_headings();
    choose_columns();
    PointTable table{static_cast<unsigned int>(columns.size()), {}};
    do {
      const TableRow &row = lines.row;
      if (promised == static_cast<double>(table.points.size()) && is_count(row))
        promised = *promised + row.numbers[0].value_or(0);
      else if (row.fields.empty())
        doubts.skip(lines);
      else if (lines.line != heading_line && !is_end_mark() && !doubts.leave_out_summary(lines)) {
        reserve_more(table.points, 1);
        table.points.push_back(read_point());
        doubts.take(lines, table.points.back());
      }
    } while (lines.next());
    if (table.points.empty())
      throw InvalidInput("It has no points, only rows of totals. Give them other names.");
    doubts.report(warnings);
    if (promised > static_cast<double>(table.points.size()))
      throw InvalidInput(concat("A line before the table promises ", promised.value_or(0),
                                " points, and there are ", table.points.size(),
                                ". If the file is not truncated, remove that line."));
    return table;
  }

private:
  bool is_end_mark() const {
    const std::string word = lower_case(trimmed(lines.line));
    return word == "end" || word == "eof";
  }

  /// Pandas heads columns that have no names "0,1,2", after an empty field if it numbers the rows.
  bool is_numbered_heading() const {
    const TableRow &row = lines.row;
    if (row.fields.size() < 2 || heading_line)
      return false;
    const bool has_index = row.fields[0].empty();
    for (std::size_t i = has_index ? 1 : 0; i < row.fields.size(); ++i)
      if (row.fields[i] != concat(has_index ? i - 1 : i))
        return false;
    if (has_index)
      return !usual.matches(row);
    const bool stands_out = usual.n_seen > many_rows && usual.n_with_points + 1 == usual.n_seen;
    if (stands_out && row.fields.size() == 2)
      lines.refuse("may be a point or the columns' numbers. Put the line 'x,y' above a point, or "
                   "in place of the numbers.");
    return stands_out;
  }

  /// A row with a gap or a fault in it is not to be skipped as if it were a title.
  bool is_row() const {
    const TableRow &row = lines.row;
    if (usual.matches(row) || row.n_numbers() == 0)
      return row.n_numbers() > 0;
    std::size_t n_in_place = 0; // Of the first three numbers that are due.
    std::size_t n_due = 0;
    for (std::size_t i = 0; i < usual.is_number.size() && n_due < 3; ++i)
      if (usual.is_number[i]) {
        ++n_due;
        n_in_place += i < row.numbers.size() && row.numbers[i] ? 1 : 0;
      }
    const bool starts_alike = row.numbers[0].has_value() == usual.is_number[0];
    const bool is_laid_out_alike = row.separator == usual.separator && row.width == usual.width;
    return (n_in_place == n_due && (starts_alike || is_laid_out_alike)) ||
           (starts_alike && row.n_numbers() >= 2 && 2 * row.n_numbers() > row.fields.size()) ||
           (is_laid_out_alike && n_in_place > 0 &&
            ((starts_alike && row.separator != ' ') || may_lack_its_first_number()));
  }

  /// As in "n/a,1.5,2.5". Lines such as "Scan 3 2024" and "Version 1.0" are titles.
  bool may_lack_its_first_number() const {
    TableLines ahead = lines;
    while (ahead.next() && ahead.row.fields.empty()) {
    }
    const TableRow &row = lines.row;
    const bool has_fraction = std::any_of(row.numbers.begin(), row.numbers.end(), [](auto number) {
      return std::fmod(number.value_or(0), 1) != 0;
    });
    return usual.matches(ahead.row) &&
           (headings.has_axes() || row.fields[0].empty() || says_missing(row.fields[0]) ||
            (has_fraction && (row.separator != ' ' || row.n_numbers() > 1)));
  }

  void read_before_table() {
    if (!is_numbered_heading())
      doubts.skip(lines);
    if (is_count(lines.row))
      promised = lines.row.numbers[0];
    else if (const Headings found(lines.line, usual.separator);
             found.names.size() >= 2 && (!headings.has_axes() || found.has_axes())) {
      headings = found;
      heading_line = lines.line;
    }
  }

  void fit_headings() {
    const TableRow &row = lines.row;
    const std::size_t n_names = headings.names.size();
    if (n_names == row.fields.size() || (row.separator != ' ' && n_names > row.fields.size()))
      return;
    const bool starts_with_label =
        !usual.is_number[0] || (usual.starts_with_counter && usual.n_seen > 2);
    if (row.separator == ',' && lines.line.find('.') == Text::npos && headings.has_axes() &&
        !starts_with_label)
      lines.refuse("has more fields than headings, so its commas may be decimal ones too. Save "
                   "the table with semicolons, or with decimal points.");
    // With no more numbers than axes there is no choice, and the words may be a title.
    if (!headings.has_axes() || usual.n_numbers <= (headings.column_of('z') ? 3 : 2))
      headings = {};
    else if (!headings.fit(row.fields.size(), starts_with_label)) {
      if (wanted.empty())
        refuse_choice(concat("has ", row.fields.size(), " fields under ", n_names, " headings"));
      headings = {};
    }
  }

  [[noreturn]] void refuse_choice(const std::string &cause) const {
    lines.refuse(cause + ", so its coordinates could be read in two ways. Name their columns (on "
                         "the command line, with --columns).");
  }

  void choose_columns() {
    if (!wanted.empty())
      for (const std::string &name : wanted)
        columns.push_back(find_column(name));
    else if (headings.has_axes())
      choose_by_headings();
    else
      choose_first_numbers();
    if (columns.size() != 2 && columns.size() != 3)
      throw InvalidInput(
          concat("It gives ", columns.size(), " coordinates. Name two or three columns."));
  }

  void choose_by_headings() {
    if (headings.leave_doubt(usual.is_number))
      refuse_choice("is under headings whose x, y or z may be those of another quantity");
    for (char axis = 'x'; axis <= 'z'; ++axis)
      if (const auto column = headings.column_of(axis))
        columns.push_back(*column);
  }

  void choose_first_numbers() {
    bool has_index = headings.is_index(0) && usual.starts_whole;
    if (!has_index && usual.starts_with_counter && usual.n_numbers > 3 && usual.n_seen > 2) {
      if (usual.n_seen < many_rows)
        refuse_choice("starts with what may be the row's number");
      has_index = true;
    }
    for (std::size_t i = has_index ? 1 : 0; i < usual.is_number.size() && columns.size() < 3; ++i)
      if (usual.is_number[i])
        columns.push_back(i);
  }

  std::size_t find_column(const std::string &name) const {
    const std::size_t n_fields = lines.row.fields.size();
    for (std::size_t i = 0; i < n_fields; ++i)
      if (name == concat(i + 1))
        return i;
    const auto found = std::find(headings.names.begin(), headings.names.end(), lower_case(name));
    if (found == headings.names.end())
      throw InvalidInput(concat("It has no column '", name,
                                "'. Give a heading, or a number from 1 to ", n_fields, "."));
    return found - headings.names.begin();
  }

  /// Whether a coordinate is not finite or says that it is missing, or all are empty.
  bool lacks_its_point() const {
    const TableRow &row = lines.row;
    bool is_empty = row.width == usual.width;
    for (const std::size_t column : columns)
      if (column < row.fields.size()) {
        if (row.numbers[column] ? !std::isfinite(row.numbers[column].value_or(0))
                                : says_missing(row.fields[column]))
          return true;
        is_empty = is_empty && row.fields[column].empty();
      }
    return is_empty;
  }

  Vec3 read_point() const {
    const TableRow &row = lines.row;
    if (missing == MissingPoints::keep && lacks_its_point())
      return {{not_a_number, 0, 0}};
    if (row.width != usual.width && row.n_numbers() != usual.n_numbers)
      lines.refuse(concat("has ", row.n_numbers(), " numbers, and others have ", usual.n_numbers,
                          ". Mend it or remove it."));
    Vec3 point{};
    for (std::size_t axis = 0; axis < columns.size(); ++axis) {
      const std::size_t column = columns[axis];
      point[axis] =
          column < row.numbers.size() ? row.numbers[column].value_or(not_a_number) : not_a_number;
      if (!std::isfinite(point[axis]))
        lines.refuse(
            concat("has no finite number in column ", column + 1, ". Mend it or remove it."));
    }
    require_one_decimal_mark();
    return point;
  }

  void require_one_decimal_mark() const {
    const TableRow &row = lines.row;
    char mark = 0;
    for (const std::size_t column : columns) {
      const Text field = row.fields[column];
      const auto last = std::find_if(field.rbegin(), field.rend(),
                                     [](const char c) { return c == '.' || c == ','; });
      if (last != field.rend() && std::exchange(mark, *last) == (*last == '.' ? ',' : '.'))
        lines.refuse("has both points and commas for decimal marks, so one of them may part "
                     "thousands. Save the table with one kind, and no digit groups.");
      if (row.separator == ',' && column != columns[0] && field.size() > 1 && field[0] == '0' &&
          is_whole(field) && lines.line.find('.') == Text::npos)
        lines.refuse("seems to have commas both in its numbers and between them. Save the table "
                     "with semicolons, or with decimal points.");
    }
  }

  const UsualRow usual;
  TableLines lines;
  DoubtfulRows doubts;
  const std::vector<std::string> &wanted;
  MissingPoints missing;
  Headings headings;
  std::optional<Text> heading_line;
  std::optional<double> promised; ///< By a line with just a count on it.
  std::vector<std::size_t> columns;
};

} // namespace

PointTable parse_point_table(const Text text, const std::vector<std::string> &columns,
                             const MissingPoints missing, Warnings &warnings) {
  return TableParser(text, columns, missing).parse(warnings);
}

} // namespace ibim::internal
