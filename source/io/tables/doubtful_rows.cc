#include "io/tables/doubtful_rows.h"

#include "base/text.h"
#include "io/to_number.h"

namespace ibim::internal {
namespace {

/// A spreadsheet shows a sum to three digits at the least.
constexpr double sum_rounding = 2e-3;

/// What spreadsheets and statistics packages call a row that sums up the others, in English,
/// German, French, Spanish, Italian and Dutch.
bool names_a_summary(const std::string_view name) {
  const std::initializer_list<std::string_view> names{"total",
                                                      "totals",
                                                      "subtotal",
                                                      "grand total",
                                                      "sum",
                                                      "sums",
                                                      "mean",
                                                      "average",
                                                      "avg",
                                                      "median",
                                                      "std",
                                                      "stdev",
                                                      "std dev",
                                                      "variance",
                                                      "count",
                                                      "summe",
                                                      "gesamt",
                                                      "gesamtergebnis",
                                                      "somme",
                                                      "mittelwert",
                                                      "durchschnitt",
                                                      "moyenne",
                                                      "suma",
                                                      "promedio",
                                                      "totale",
                                                      "somma",
                                                      "totaal",
                                                      "gemiddelde",
                                                      "standard deviation"};
  return std::find(names.begin(), names.end(), name) != names.end();
}

/// The pieces of a text between any of these marks.
std::vector<std::string_view> pieces_between(std::string_view text, const std::string_view marks) {
  std::vector<std::string_view> pieces;
  while (!text.empty()) {
    const std::string_view piece = text.substr(0, text.find_first_of(marks));
    if (!piece.empty())
      pieces.push_back(piece);
    text.remove_prefix(std::min(piece.size() + 1, text.size()));
  }
  return pieces;
}

/// "Total of A" and "Max" may, but a surveyor has a "Total station" too.
bool may_name_a_summary(const std::string &label) {
  const std::vector<std::string_view> words = pieces_between(label, " :=()");
  return std::any_of(words.begin(), words.end(), [](const std::string_view word) {
    return names_a_summary(word) || word == "min" || word == "max" || word == "minimum" ||
           word == "maximum";
  });
}

} // namespace

void DoubtfulRows::Tally::add(const TableLines &lines) {
  if (count++ == 0)
    first = lines.quoted();
}

void DoubtfulRows::Tally::report(const char *doubt, Warnings &warnings) const {
  if (count > 0)
    warnings.push_back(first + doubt + (count > 1 ? concat(" Lines like it: ", count, ".") : ""));
}

void DoubtfulRows::skip(const TableLines &lines) {
  const TableRow &row = lines.row;
  if (row.fields.empty()) {
    // A name such as "#1" looks like a comment. One that is put before a row of numbers is meant.
    TableRow whole;
    whole.split_at(lines.line, usual.separator);
    if (usual.matches(whole))
      skipped.add(lines);
    return;
  }
  // A point has two numbers at the least. With one of them damaged, it has the layout of a row.
  const std::vector<std::string_view> pieces = pieces_between(lines.line, " \t,;|\"");
  if (std::count_if(pieces.begin(), pieces.end(), to_number) >= 2 ||
      (row.n_numbers() > 0 && row.separator == usual.separator && row.width == usual.width))
    skipped.add(lines);
}

bool DoubtfulRows::leave_out_summary(const TableLines &lines) {
  const std::string label = lines.row.label();
  if (label.empty() || usual.has_one_label ||
      !names_a_summary(
          trimmed(std::string_view(label).substr(0, label.find_last_not_of(":.=") + 1))))
    return false;
  left_out.add(lines);
  return true;
}

void DoubtfulRows::take(const TableLines &lines, const Vec3 &point) {
  if (!is_finite(point))
    return;
  repeats_sum.reset();
  if (!usual.has_one_label && may_name_a_summary(lines.row.label()))
    taken.add(lines);
  else if (n_points >= 2 && max_norm(point - sum) < sum_rounding * max_norm(sum))
    repeats_sum = lines;
  sum = sum + point;
  ++n_points;
}

void DoubtfulRows::report(Warnings &warnings) const {
  skipped.report("has numbers, but was skipped as a title or a comment.", warnings);
  left_out.report("is named as a total or a statistic of the other rows, and was left out.",
                  warnings);
  taken.report("may be a total or a statistic by its name, but was taken as a point.", warnings);
  if (repeats_sum)
    warnings.push_back(repeats_sum->quoted() +
                       "is the total of the rows above it, but was taken as a point.");
}

} // namespace ibim::internal
