#pragma once

#include <string_view>

namespace ibim::internal {

/// The words of a text, one after the other.
class Words {
public:
  explicit Words(const std::string_view text) : rest(text), text(text) {}

  /// Empty at the end.
  std::string_view next();

  /// Up to the end of the present line, which is passed.
  std::string_view rest_of_line();

  /// @throws InvalidInput, with the line, if `word` is none.
  double to_number(std::string_view word) const;

  double number() { return to_number(next()); }

  std::string_view rest;

private:
  std::string_view text;
};

} // namespace ibim::internal
