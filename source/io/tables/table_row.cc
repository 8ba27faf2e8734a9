#include "io/tables/table_row.h"

#include "base/text.h"
#include "io/to_number.h"

#include <algorithm>

namespace ibim::internal {
namespace {

using Text = std::string_view;
constexpr std::size_t npos = Text::npos;

/// The first of `marks` from `start` on that is not in quotes.
std::size_t find_unquoted(const Text line, const Text marks, const std::size_t start = 0) {
  bool is_quoted = false;
  for (std::size_t i = start; i < line.size(); ++i)
    if (line[i] == '"') // One that is never closed stands for inches.
      is_quoted = !is_quoted && line.find('"', i + 1) != npos;
    else if (!is_quoted && std::find(marks.begin(), marks.end(), line[i]) != marks.end())
      return i;
  return npos;
}

/// Returns the number of fields, with the empty ones at the end, which are dropped.
std::size_t split_fields(const Text line, const Text marks, const bool keeps_empty,
                         std::vector<Text> &fields) {
  fields.clear();
  for (std::size_t start = 0; start <= line.size();) {
    const std::size_t end = std::min(find_unquoted(line, marks, start), line.size());
    Text field = trimmed(line.substr(start, end - start));
    if (keeps_empty || !field.empty()) {
      if (field.size() >= 2 && field.front() == '"' && field.back() == '"')
        field = trimmed(field.substr(1, field.size() - 2));
      fields.push_back(field);
    }
    start = end + 1;
  }
  const std::size_t width = fields.size();
  while (!fields.empty() && fields.back().empty())
    fields.pop_back();
  return width;
}

/// Whether a word's commas can only be part of a number.
bool has_only_decimal_commas(const Text word) {
  const std::size_t comma = word.find(',');
  return comma == npos || (comma > 0 && comma + 1 < word.size() && is_digit(word[comma + 1]) &&
                           to_number(word).has_value());
}

/// Whether the text starts with what a spreadsheet writes in place of a number.
bool is_failed_cell(const Text text) {
  const std::initializer_list<Text> marks{"#N/A", "#DIV/0!", "#VALUE!", "#NUM!", "#REF!", "#NAME?"};
  return std::any_of(marks.begin(), marks.end(),
                     [&](const Text mark) { return text.substr(0, mark.size()) == mark; });
}

Text without_comment(const Text line) {
  // A colour such as #ff0000 is a field, but nothing that is needed comes after one.
  for (std::size_t i = 0; (i = find_unquoted(line, "#%/", i)) != npos; ++i)
    if ((line[i] == '#' && !is_failed_cell(line.substr(i))) ||
        (line[i] == '%' && trimmed(line.substr(0, i)).empty()) || line.substr(i, 2) == "//")
      if (i == 0 || line[i - 1] == ' ' || line[i - 1] == '\t' || is_digit(line[i - 1]))
        return line.substr(0, i);
  return line;
}

/// The separator that a line seems to have by itself. `fields` is room to work in.
char likely_separator(const Text line, const std::ptrdiff_t n_heading_tabs,
                      std::vector<Text> &fields) {
  if (const std::size_t mark = find_unquoted(line, ";|"); mark != npos)
    return line[mark];
  const bool has_comma = find_unquoted(line, ",") != npos;
  const auto n_tabs = std::count(line.begin(), line.end(), '\t');
  if (!has_comma && n_tabs == 0)
    return ' ';
  split_fields(line, " \t", false, fields);
  if (has_comma &&
      (fields.size() == 1 || !std::all_of(fields.begin(), fields.end(), has_only_decimal_commas)))
    return ',';
  const bool has_label_with_blanks =
      line.find(' ') != npos && !std::all_of(fields.begin(), fields.end(), to_number);
  return n_tabs > 0 && (n_tabs == n_heading_tabs || has_label_with_blanks) ? '\t' : ' ';
}

/// Without a comment, brackets around it, or a semicolon that only ends it.
Text bare_row(Text line) {
  line = without_comment(line);
  if (const Text bare = trimmed(line); bare.size() > 2 && (bare[0] == '(' || bare[0] == '['))
    line = bare.substr(1, bare.find_last_not_of(")],"));
  const std::size_t mark = find_unquoted(line, ";|");
  return mark != npos && trimmed(line.substr(mark + 1)).empty() ? line.substr(0, mark) : line;
}

} // namespace

void TableRow::split_at(const Text line, const char mark) {
  separator = mark;
  width = split_fields(line, mark == ' ' ? " \t" : Text(&separator, 1), mark != ' ', fields);
  numbers.resize(fields.size());
  std::transform(fields.begin(), fields.end(), numbers.begin(), to_number);
}

void TableRow::split(const Text line, const std::ptrdiff_t n_heading_tabs, const char usual) {
  const Text bare = bare_row(line);
  split_at(bare, likely_separator(bare, n_heading_tabs, fields));

  // A name may hold any mark: that of another kind of table, or that of a comment. The reading
  // that finds more numbers is the right one; and of a heading, the one that finds more names.
  const auto consider = [&](const Text text, const char mark) {
    TableRow other;
    other.split_at(text, mark);
    if (other.n_numbers() > std::max<std::size_t>(n_numbers(), 1) ||
        (mark == usual && mark != ' ' && n_numbers() == 0 && other.fields.size() > fields.size()))
      *this = std::move(other);
  };
  if (usual != 0 && usual != separator)
    consider(bare, usual);
  if (n_numbers() < 2 && !fields.empty())
    for (const char mark : Text(";|\t,"))
      consider(line, mark);
  if (n_numbers() < 2 && usual == 0 && separator != '\t')
    consider(bare, ' ');
}

std::string TableRow::label() const {
  std::string text;
  for (std::size_t i = 0; i < fields.size() && (text.empty() || !numbers[i]); ++i)
    if (!numbers[i] && !fields[i].empty())
      text.append(text.empty() ? "" : " ").append(lower_case(fields[i]));
  return text;
}

bool says_missing(const Text field) {
  const std::string word = lower_case(field);
  const std::initializer_list<Text> words{"na", "n/a", "#n/a", "<na>", "null", "none", "missing"};
  return std::find(words.begin(), words.end(), word) != words.end();
}

std::size_t TableRow::n_numbers() const {
  return numbers.size() - std::count(numbers.begin(), numbers.end(), std::nullopt);
}

} // namespace ibim::internal
