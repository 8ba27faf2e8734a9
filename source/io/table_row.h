#pragma once

#include <optional>
#include <string_view>
#include <vector>

namespace ibim::internal {

/// One line of a text table, split at whichever separator it uses.
struct TableRow {
  /// Takes the next line, which must outlive its use. Comments are left out.
  void split(std::string_view line);

  std::size_t n_numbers() const;

  std::vector<std::string_view> fields;
  /// For each field. Decimal commas, digit groups and Fortran's exponents are understood.
  std::vector<std::optional<double>> numbers;
  /// A blank stands for any white space, which cannot show an empty field.
  char separator = ' ';
};

/// As TableRow reads a field.
std::optional<double> to_number(std::string_view text);

std::string_view trimmed(std::string_view text);

} // namespace ibim::internal
