#include "io/point_table.h"

#include <ibim/base/exceptions.h>

#include "base/text.h"
#include "io/table_row.h"

#include <map>

namespace ibim::internal {
namespace {

using Text = std::string_view;
constexpr std::size_t max_line_length = 1 << 16;

/// The lines of a text with any system's line ends.
class Lines {
public:
  explicit Lines(const Text text) : rest(text) {}

  bool next() {
    if (rest.empty())
      return false;
    const std::size_t end =
        std::find_if(rest.begin(), rest.end(), [](char c) { return c == '\n' || c == '\r'; }) -
        rest.begin();
    line = rest.substr(0, end);
    rest.remove_prefix(std::min(rest.size(), end + (rest.substr(end, 2) == "\r\n" ? 2 : 1)));
    ++number;
    if (line.size() > max_line_length || line.find('\0') != Text::npos)
      throw InvalidInput(concat("Line ", number, " is binary, or has over ", max_line_length,
                                " characters. Give a text table with one point to a line."));
    row.split(line);
    return true;
  }

  [[noreturn]] void refuse(const std::string &cause) const {
    throw InvalidInput(concat("Line ", number, ", '", printable(line), "', ", cause));
  }

  Text line;
  TableRow row;
  std::size_t number = 0;

private:
  Text rest;
};

/// Which of a row's fields are numbers, up to the last that is.
std::string pattern_of(const TableRow &row) {
  std::string pattern;
  for (const std::optional<double> &number : row.numbers)
    pattern += number ? 'n' : 't';
  return pattern.substr(0, pattern.rfind('n') + 1);
}

/// The most common among the first rows that hold two numbers or more.
std::string usual_pattern(const Text text) {
  constexpr std::size_t enough_rows = 1000;
  std::map<std::string, std::size_t> counts;
  std::string usual;
  Lines lines(text);
  for (std::size_t n_rows = 0; n_rows < enough_rows && lines.next();)
    if (lines.row.n_numbers() >= 2) {
      const std::string pattern = pattern_of(lines.row);
      usual = ++counts[pattern] >= counts[usual] ? pattern : usual;
      ++n_rows;
    }
  if (usual.empty())
    throw InvalidInput("It has no points: no line holds two numbers. Give a table with the "
                       "coordinates of one point to a line.");
  return usual;
}

/// In lower case, without a comment's mark, and without units that stand apart.
std::vector<std::string> headings_in(Text line) {
  line.remove_prefix(std::min(line.find_first_not_of("#%/ "), line.size()));
  TableRow row;
  row.split(line);
  std::vector<std::string> headings;
  for (const Text field : row.fields)
    if (row.separator != ' ' || field.find_first_of("([") != 0)
      headings.push_back(lower_case(field));
  return headings;
}

/// The heading that is just this axis, or else one such as "x (mm)", "pos_x" or "Points:0".
std::optional<std::size_t> column_of(const std::vector<std::string> &headings, const char axis) {
  const auto is_apart = [](const char c) { return c < 'a' || c > 'z'; };
  std::optional<std::size_t> found;
  for (std::size_t i = headings.size(); i-- > 0;) {
    const Text name = trimmed(Text(headings[i]).substr(0, headings[i].find_first_of("([")));
    if (name == Text(&axis, 1))
      return i;
    if (name == concat("points:", axis - 'x') ||
        (name.size() > 1 && ((name[0] == axis && is_apart(name[1])) ||
                             (name.back() == axis && is_apart(name[name.size() - 2])))))
      found = i;
  }
  return found;
}

class TableParser {
public:
  TableParser(const Text text, const std::vector<std::string> &wanted)
      : lines(text), pattern(usual_pattern(text)), wanted(wanted) {}

  PointTable parse() {
    read_preamble();
    choose_columns();
    PointTable table{static_cast<unsigned int>(columns.size()), {}};
    const std::size_t n_numbers = std::count(pattern.begin(), pattern.end(), 'n');
    do {
      const TableRow &row = lines.row;
      if (promised == static_cast<double>(table.points.size()) && is_count(row))
        promised = *promised + row.numbers[0].value_or(0);
      else if (!row.fields.empty() && lines.line != heading_line && !is_end_mark()) {
        if (row.separator == ' ' && row.n_numbers() != n_numbers)
          lines.refuse(concat("has ", row.n_numbers(), " numbers, and others have ", n_numbers,
                              ". Mend it or remove it."));
        table.points.push_back(read_point());
      }
    } while (lines.next());
    if (promised > static_cast<double>(table.points.size()))
      throw InvalidInput(concat("A line before the table promises ", promised.value_or(0),
                                " points, and there are ", table.points.size(),
                                ". If the file is not truncated, remove that line."));
    return table;
  }

private:
  static bool is_count(const TableRow &row) {
    return row.fields.size() == 1 && row.numbers[0] &&
           row.fields[0].find_first_not_of("0123456789") == Text::npos;
  }

  bool is_end_mark() const {
    const std::string word = lower_case(trimmed(lines.line));
    return word == "end" || word == "eof";
  }

  /// Stops at the first row of the table proper.
  void read_preamble() {
    while (lines.next() && pattern_of(lines.row) != pattern) {
      const TableRow &row = lines.row;
      const bool is_numbered_heading =
          row.numbers.size() > 1 && row.fields[0].empty() && row.numbers[1] == 0;
      // A row with a gap or a fault in it is not to be skipped as if it were a title.
      if (row.n_numbers() >= 2 && !is_numbered_heading &&
          (row.numbers[0].has_value() == (pattern[0] == 'n')) &&
          2 * row.n_numbers() > row.fields.size())
        return;
      if (is_count(row))
        promised = row.numbers[0];
      else if (const std::vector<std::string> names = headings_in(lines.line);
               names.size() >= 2 && (!has_axes(headings) || has_axes(names))) {
        headings = names;
        heading_line = lines.line;
      }
    }
  }

  static bool has_axes(const std::vector<std::string> &names) {
    return column_of(names, 'x') && column_of(names, 'y');
  }

  void choose_columns() {
    const std::size_t n_fields = lines.row.fields.size();
    // R leaves the column of row names without a heading.
    if (has_axes(headings) && headings.size() + 1 == n_fields && pattern[0] == 't')
      headings.insert(headings.begin(), "");
    const bool fits =
        headings.size() == n_fields || (lines.row.separator != ' ' && headings.size() > n_fields);
    if (lines.row.separator == ',' && lines.line.find('.') == Text::npos && has_axes(headings) &&
        n_fields > headings.size())
      lines.refuse("has more fields than headings, so its commas may be decimal ones too. Save "
                   "the table with semicolons, or with decimal points.");
    if (!fits)
      headings.clear();

    for (const std::string &name : wanted)
      columns.push_back(find_column(name, n_fields));
    for (char axis = 'x'; wanted.empty() && has_axes(headings) && axis <= 'z'; ++axis)
      if (const auto column = column_of(headings, axis))
        columns.push_back(*column);
    const auto is_index = [&](const std::size_t i) {
      constexpr std::array<Text, 7> names{"", "id", "index", "no", "nr", "n", "i"};
      return i == 0 && !headings.empty() && std::count(names.begin(), names.end(), headings[0]) > 0;
    };
    const bool is_chosen = !columns.empty();
    for (std::size_t i = 0; !is_chosen && i < pattern.size() && columns.size() < 3; ++i)
      if (pattern[i] == 'n' && !is_index(i))
        columns.push_back(i);
    if (columns.size() != 2 && columns.size() != 3)
      throw InvalidInput(
          concat("It gives ", columns.size(), " coordinates. Name two or three columns."));
  }

  std::size_t find_column(const std::string &name, const std::size_t n_fields) const {
    for (std::size_t i = 0; i < n_fields; ++i)
      if (name == concat(i + 1))
        return i;
    const auto found = std::find(headings.begin(), headings.end(), lower_case(name));
    if (found == headings.end())
      throw InvalidInput(concat("It has no column '", name,
                                "'. Give a heading, or a number from 1 to ", n_fields, "."));
    return found - headings.begin();
  }

  Vec3 read_point() const {
    const TableRow &row = lines.row;
    Vec3 point{};
    for (std::size_t axis = 0; axis < columns.size(); ++axis) {
      const std::size_t column = columns[axis];
      point[axis] =
          column < row.numbers.size() ? row.numbers[column].value_or(not_a_number) : not_a_number;
      if (!std::isfinite(point[axis]))
        lines.refuse(
            concat("has no finite number in column ", column + 1, ". Mend it or remove it."));
      if (const Text field = row.fields[column];
          row.separator == ',' && axis > 0 && field.size() > 1 && field[0] == '0' &&
          field.find_first_not_of("0123456789") == Text::npos && lines.line.find('.') == Text::npos)
        lines.refuse("seems to have commas both in its numbers and between them. Save the table "
                     "with semicolons, or with decimal points.");
    }
    return point;
  }

  Lines lines;
  const std::string pattern;
  const std::vector<std::string> &wanted;
  std::vector<std::string> headings;
  std::optional<Text> heading_line;
  std::optional<double> promised; ///< By a line with just a count on it.
  std::vector<std::size_t> columns;
};

} // namespace

PointTable parse_point_table(Text text, const std::vector<std::string> &columns) {
  constexpr Text byte_order_mark = "\xef\xbb\xbf";
  while (text.substr(0, 3) == byte_order_mark)
    text.remove_prefix(3);
  return TableParser(text, columns).parse();
}

} // namespace ibim::internal
