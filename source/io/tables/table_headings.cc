#include "io/tables/table_headings.h"

#include "base/text.h"
#include "io/tables/table_row.h"

#include <algorithm>

namespace ibim::internal {
namespace {

using Text = std::string_view;

/// How surely a heading names a coordinate: as "mass", "normal_x", "pos_x" and "x" do.
enum class Likeness { none, any_vector, position, exact };

bool is_apart(const char c) {
  return c < 'a' || c > 'z';
}

bool is_among(const Text word, const std::initializer_list<Text> words) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

bool is_position_word(const Text word) {
  return is_among(word, {"p", "pt", "point", "points", "pos", "position", "coord", "coords",
                         "coordinate", "coordinates", "loc", "location", "vertex", "node", "center",
                         "centre", "centroid"});
}

/// Whether each word is one for a position or for a unit of length.
bool says_only_position(Text words) {
  while (!words.empty()) {
    const Text word =
        words.substr(0, std::find_if(words.begin(), words.end(), is_apart) - words.begin());
    if (!is_position_word(word) && !is_among(word, {"", "in", "nm", "um", "mm", "cm", "m", "km",
                                                    "ft", "px", "meters", "metres"}))
      return false;
    words.remove_prefix(std::min(word.size() + 1, words.size()));
  }
  return true;
}

Text without_unit(const Text heading) {
  return trimmed(heading.substr(0, heading.find_first_of("([")));
}

Likeness likeness(const Text heading, const char axis) {
  const Text name = without_unit(heading);
  if (name.size() < 2)
    return name == Text(&axis, 1) ? Likeness::exact : Likeness::none;
  const Text head = name.substr(0, name.size() - 1);
  if (name.back() == '0' + (axis - 'x') && head.substr(0, head.size() - 1) == "points")
    return Likeness::position;
  const auto beside = [](const Text rest, const bool is_set_off) {
    if (is_set_off ? says_only_position(rest) : is_position_word(rest))
      return Likeness::position;
    return is_set_off ? Likeness::any_vector : Likeness::none;
  };
  return std::max(name[0] == axis ? beside(name.substr(1), is_apart(name[1])) : Likeness::none,
                  name.back() == axis ? beside(head, is_apart(head.back())) : Likeness::none);
}

std::vector<Likeness> likenesses(const std::vector<std::string> &names, const char axis) {
  std::vector<Likeness> all(names.size());
  std::transform(names.begin(), names.end(), all.begin(),
                 [&](const Text name) { return likeness(name, axis); });
  return all;
}

Likeness best_of(const std::vector<Likeness> &all) {
  return all.empty() ? Likeness::none : *std::max_element(all.begin(), all.end());
}

/// The same, where a word for height stands in for a z that is no match for the x.
std::vector<Likeness> candidates(const std::vector<std::string> &names, const char axis) {
  std::vector<Likeness> all = likenesses(names, axis);
  if (axis == 'z' && best_of(all) < std::min(best_of(likenesses(names, 'x')), Likeness::position))
    for (std::size_t i = 0; i < names.size(); ++i)
      if (is_among(without_unit(names[i]), {"elevation", "elev", "altitude", "alt", "height"}))
        all[i] = Likeness::position;
  return all;
}

} // namespace

Headings::Headings(Text line, const char separator) {
  line.remove_prefix(std::min(line.find_first_not_of("#%/ "), line.size()));
  TableRow row;
  row.split(line, 0, separator);
  for (const Text field : row.fields)
    if (row.separator == ' ' && !field.empty() && field.back() == ':' && !has_axes())
      names.clear(); // As in "Columns: x y z".
    else if (row.separator != ' ' || field.find_first_of("([") != 0)
      names.push_back(lower_case(field));
}

std::optional<std::size_t> Headings::column_of(const char axis) const {
  const std::vector<Likeness> all = candidates(names, axis);
  if (best_of(all) == Likeness::none)
    return {};
  return std::max_element(all.begin(), all.end()) - all.begin();
}

bool Headings::leave_doubt(const std::vector<bool> &is_number) const {
  const Likeness of_x = best_of(candidates(names, 'x'));
  for (char axis = 'x'; axis <= 'z'; ++axis) {
    const std::vector<Likeness> all = candidates(names, axis);
    const Likeness best = best_of(all);
    if (best != Likeness::none && best != Likeness::exact &&
        (std::count(all.begin(), all.end(), best) > 1 || best < std::min(of_x, Likeness::position)))
      return true;
  }
  std::size_t n_before = 0;
  for (std::size_t i = 0; i < std::min(column_of('x').value_or(0), is_number.size()); ++i)
    n_before += is_number[i] && !is_index(i) ? 1 : 0;
  return of_x == Likeness::any_vector && n_before >= 2;
}

bool Headings::is_index(const std::size_t column) const {
  if (column >= names.size())
    return false;
  const Text name = names[column];
  return is_among(name.substr(name.find_last_of(" _") + 1),
                  {"", "id", "index", "idx", "no", "nr", "n", "i"});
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
