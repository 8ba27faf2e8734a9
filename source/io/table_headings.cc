#include "io/table_headings.h"

#include "base/text.h"
#include "io/table_row.h"

#include <algorithm>
#include <array>

namespace ibim::internal {
namespace {

using Text = std::string_view;

bool is_apart(const char c) {
  return c < 'a' || c > 'z';
}

/// How surely a heading names the coordinate on this axis: from 0, not at all, to 3.
int likeness(const Text heading, const char axis) {
  const Text name = trimmed(heading.substr(0, heading.find_first_of("([")));
  if (name.size() < 2)
    return name == Text(&axis, 1) ? 3 : 0;
  const auto has = [&](const Text part) { return name.find(part) != Text::npos; };
  const bool is_position = has("pos") || has("point") || has("coord") || has("loc");
  const bool is_set_off = is_apart(name[name.size() - 2]);
  if (is_position && is_set_off && name.back() == '0' + (axis - 'x') && has("points"))
    return 2;
  if ((name[0] == axis && is_apart(name[1])) || (name.back() == axis && is_set_off))
    return is_position ? 2 : 1;
  return 0;
}

std::vector<int> likenesses(const std::vector<std::string> &names, const char axis) {
  std::vector<int> all(names.size());
  std::transform(names.begin(), names.end(), all.begin(),
                 [&](const Text name) { return likeness(name, axis); });
  return all;
}

} // namespace

Headings::Headings(Text line) {
  line.remove_prefix(std::min(line.find_first_not_of("#%/ "), line.size()));
  TableRow row;
  row.split(line);
  for (const Text field : row.fields)
    if (row.separator == ' ' && !field.empty() && field.back() == ':' && !has_axes())
      names.clear(); // As in "Columns: x y z".
    else if (row.separator != ' ' || field.find_first_of("([") != 0)
      names.push_back(lower_case(field));
}

std::optional<std::size_t> Headings::column_of(const char axis) const {
  const std::vector<int> all = likenesses(names, axis);
  const auto best = std::max_element(all.begin(), all.end());
  return best != all.end() && *best > 0 ? std::optional(best - all.begin()) : std::nullopt;
}

bool Headings::has_rivals() const {
  const std::vector<int> all = likenesses(names, 'x');
  const std::optional<std::size_t> best = column_of('x');
  return best && all[*best] < 3 && std::count(all.begin(), all.end(), all[*best]) > 1;
}

bool Headings::is_index(const std::size_t column) const {
  constexpr std::array<Text, 8> known{"", "id", "index", "idx", "no", "nr", "n", "i"};
  if (column >= names.size())
    return false;
  const Text name = names[column];
  return std::count(known.begin(), known.end(), name.substr(name.find_last_of(" _") + 1)) > 0;
}

bool Headings::fit(const std::size_t n_fields, const bool starts_with_label) {
  const std::size_t x = column_of('x').value_or(0);
  if (names.size() < n_fields && x == 0 && starts_with_label) {
    // R leaves the column of row names without a heading.
    names.insert(names.begin(), "");
  } else if (names.size() > n_fields && x > (is_index(0) ? 1 : 0)) {
    const std::size_t excess = names.size() - n_fields;
    if (excess > x || (excess < x && !starts_with_label && !is_index(0) && !is_index(x - 1)))
      return false;
    names.erase(names.begin(), names.begin() + excess);
  }
  names.resize(n_fields, "?");
  return has_axes();
}

} // namespace ibim::internal
