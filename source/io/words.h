#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace ibim::internal {

/// The words of a text, one after the other. Lines may end as on any system, and no-break spaces
/// are blanks.
class Words {
public:
  explicit Words(const std::string_view text) : rest(text), text(text) {}

  /// Empty at the end.
  std::string_view next();

  /// The next word in lower case, which is not passed.
  std::string peek() const;

  /// Up to the end of the present line, which is passed.
  std::string_view rest_of_line();

  /// The same for a line of a header that binary data may follow. Their first byte is not taken for
  /// a part of the line's end, since the text's first line shows what those are like.
  std::string_view rest_of_header_line();

  /// @throws InvalidInput, with the line, if `word` is none.
  double to_number(std::string_view word) const;

  double number() { return to_number(next()); }

  /// The same for a whole number that is not negative.
  std::size_t to_count(std::string_view word) const;

  std::size_t count() { return to_count(next()); }

  /// "Line 7", for a part of the text.
  std::string line_of(std::string_view part) const;

  std::string_view rest;

private:
  std::string_view text;
};

/// The value of an entry of a header. @throws InvalidInput unless it starts with `count` numbers.
std::vector<double> entry_numbers(const std::string &key, std::string_view value,
                                  std::size_t count);

} // namespace ibim::internal
