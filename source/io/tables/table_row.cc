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
    if (line[i] == '"')
      is_quoted = !is_quoted;
    else if (!is_quoted && std::find(marks.begin(), marks.end(), line[i]) != marks.end())
      return i;
  return npos;
}

/// Returns the number of fields, with the empty ones at the end, which are dropped.
std::size_t split_at(const Text line, const Text marks, const bool keeps_empty,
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

} // namespace

void TableRow::split(Text line, const std::ptrdiff_t n_heading_tabs) {
  line = without_comment(line);
  if (const Text bare = trimmed(line); bare.size() > 2 && (bare[0] == '(' || bare[0] == '['))
    line = bare.substr(1, bare.find_last_not_of(")],"));
  const std::size_t mark = find_unquoted(line, ";|");
  separator = mark != npos && !trimmed(line.substr(mark + 1)).empty() ? line[mark] : ' ';
  if (separator == ' ') {
    line = line.substr(0, mark);
    width = split_at(line, " \t", false, fields);
    if (find_unquoted(line, ",") != npos &&
        (fields.size() == 1 || !std::all_of(fields.begin(), fields.end(), has_only_decimal_commas)))
      separator = ',';
    else if (const auto n_tabs = std::count(line.begin(), line.end(), '\t'); n_tabs > 0) {
      const bool has_label_with_blanks =
          line.find(' ') != npos && !std::all_of(fields.begin(), fields.end(), to_number);
      if (n_tabs == n_heading_tabs || has_label_with_blanks)
        separator = '\t';
    }
  }
  if (separator != ' ')
    width = split_at(line, {&separator, 1}, true, fields);
  numbers.resize(fields.size());
  std::transform(fields.begin(), fields.end(), numbers.begin(), to_number);
}

std::size_t TableRow::n_numbers() const {
  return numbers.size() - std::count(numbers.begin(), numbers.end(), std::nullopt);
}

} // namespace ibim::internal
