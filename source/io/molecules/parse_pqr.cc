#include "io/molecules/parse_pqr.h"

#include "base/text.h"
#include "io/to_number.h"
#include "io/words.h"

namespace ibim::internal {
namespace {

/// Of a coordinate, which fills its eight columns from 1000 on.
constexpr std::size_t pqr_decimals = 3;

bool is_digit_in_pqr(const char c) {
  return c >= '0' && c <= '9';
}

/// The words of a line, with numbers that have run together taken apart.
std::vector<std::string_view> pqr_fields(const std::string_view line) {
  std::vector<std::string_view> fields;
  Words words(line);
  for (std::string_view word = words.next(); !word.empty(); word = words.next())
    while (!word.empty()) {
      const std::size_t point = word.find_first_of(".,");
      std::size_t end = word.size();
      for (std::size_t k = 1; k < end && point != std::string_view::npos; ++k)
        if (word[k] == '-' && is_digit_in_pqr(word[k - 1]))
          end = k;
      if (point < end && word.substr(0, end).find(word[point], point + 1) != std::string_view::npos)
        end = std::min(end, point + 1 + pqr_decimals);
      fields.push_back(word.substr(0, end));
      word.remove_prefix(end);
    }
  return fields;
}

/// Such as 12, -3 or A1036B, with a chain before it and an insertion code after.
bool is_residue_number(const std::string_view field) {
  const auto n_digits =
      static_cast<std::size_t>(std::count_if(field.begin(), field.end(), is_digit_in_pqr));
  return n_digits > 0 && field.find_first_of(".,") == std::string_view::npos &&
         (is_digit_in_pqr(field[0]) || field[0] == '-' ||
          (field.size() > 1 && is_digit_in_pqr(field[1])));
}

/// The last five numbers, before an element's symbol if there is one.
std::optional<Atom> pqr_atom(std::vector<std::string_view> fields) {
  constexpr std::size_t most_trailing_words = 2;
  for (std::size_t k = 0;
       k < most_trailing_words && !fields.empty() &&
       std::isalpha(static_cast<unsigned char>(fields.back()[0])) != 0 && !to_number(fields.back());
       ++k)
    fields.pop_back();
  std::array<double, 5> numbers;
  if (fields.size() < numbers.size() + 2 || !is_residue_number(fields[fields.size() - 6]))
    return {};
  for (std::size_t k = 0; k < numbers.size(); ++k)
    if (const std::optional<double> number = to_number(fields[fields.size() - 5 + k]);
        number && std::isfinite(*number))
      numbers[k] = *number;
    else
      return {};

  // After a name such as H2O or a chain such as 1, a line that lacks a number would read the
  // residue's for x.
  const auto has_point = [&](const std::size_t k) {
    return fields[fields.size() - 5 + k].find_first_of(".,") != std::string_view::npos;
  };
  if (!has_point(0) && has_point(1) && has_point(2) && has_point(3) && has_point(4))
    return {};
  return Atom{{numbers[0], numbers[1], numbers[2]}, numbers[4], numbers[3]};
}

bool is_record(const std::string_view word, const std::string_view name) {
  return word.size() >= name.size() &&
         std::equal(name.begin(), name.end(), word.begin(), [](const char upper, const char any) {
           return upper == std::toupper(static_cast<unsigned char>(any));
         });
}

} // namespace

std::vector<Atom> parse_pqr(const std::string_view text, Warnings &warnings) {
  std::vector<Atom> atoms;
  std::size_t n_later = 0;
  bool has_ended = false;
  for (Words lines(text); !lines.rest.empty();) {
    const std::string_view line = lines.rest_of_line();
    const std::vector<std::string_view> fields = pqr_fields(line);
    if (fields.empty() || is_record(fields[0], "REMARK") || fields[0][0] == '#')
      continue;
    const bool is_atom = is_record(fields[0], "ATOM") || is_record(fields[0], "HETATM");
    has_ended = has_ended || (!atoms.empty() &&
                              (is_record(fields[0], "ENDMDL") || is_record(fields[0], "MODEL")));
    const std::optional<Atom> atom = pqr_atom(fields);
    if (is_atom && has_ended)
      ++n_later;
    else if (is_atom && !atom)
      throw InvalidInput(concat(lines.line_of(line),
                                " is an atom without its charge or radius. End it with the "
                                "residue's number, x, y, z, the charge and the radius."));
    else if (is_atom && atom->radius < 0)
      throw InvalidInput(concat(
          lines.line_of(line), " has a negative radius. Give one of 0 or more, after the charge."));
    else if (is_atom) {
      reserve_more(atoms, 1);
      atoms.push_back(*atom);
    } else if (atom && fields.size() > 8 && !is_record(fields[0], "ANISOU") &&
               !is_record(fields[0], "SIG") && !is_record(fields[0], "CONECT") &&
               !is_record(fields[0], "MASTER"))
      throw InvalidInput(concat(lines.line_of(line),
                                " looks like an atom, but does not start with ATOM or "
                                "HETATM. Mend it, or make it a REMARK."));
  }
  if (atoms.empty())
    throw InvalidInput("It has no line that starts with ATOM or HETATM. Give a PQR file.");
  if (n_later > 0)
    warnings.push_back(concat(
        "The file has several models, and only the first is taken. Atoms that were left out: ",
        n_later, "."));
  return atoms;
}

} // namespace ibim::internal
