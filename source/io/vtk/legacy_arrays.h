#pragma once

#include "io/number_array.h"

#include <functional>

namespace ibim::internal {

/// The words of a file in VTK's legacy format, and the arrays that stand between them, as text or
/// in binary with the most significant byte first.
class LegacyArrays {
public:
  /// Passes the file's first three lines. @throws InvalidInput if they are not of this format.
  explicit LegacyArrays(std::shared_ptr<const std::string> given);

  /// Passes the rest of the present line and so many tuples of `width` values. Returns a way to
  /// read them, which is empty if they are no numbers.
  std::function<NumberArray()> pass(std::string_view type, double n_tuples, double width);

  /// The same for colours, which are bytes in binary, and fractions of 255 in a text.
  std::function<NumberArray()> pass_colors(double n_tuples, double width);

  /// Reads them at once. @throws InvalidInput if they are no numbers.
  NumberArray read(std::string_view type, double n_tuples, double width = 1);

  Words words;

private:
  std::function<NumberArray()> pass_numbers(const std::string &type, std::size_t count);
  std::string_view take(std::size_t n_bytes);
  void pass_string();
  void pass_metadata(double width);

  std::shared_ptr<const std::string> bytes;
  bool is_binary = false;
};

} // namespace ibim::internal
