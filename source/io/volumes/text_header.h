#pragma once

#include "io/words.h"

#include <filesystem>
#include <optional>

namespace ibim::internal {

/// The lines of text at a file's start, which data may follow.
class TextHeader {
public:
  explicit TextHeader(const std::filesystem::path &file);
  TextHeader(const TextHeader &) = delete;
  TextHeader &operator=(const TextHeader &) = delete;

  /// With no blanks around it. None at the file's end. @throws InvalidInput beyond the limit.
  std::optional<std::string_view> next_line();

  /// Where the file goes on after the lines so far, for data in binary.
  std::size_t data_offset() const;

  /// All that follows those lines.
  std::string read_rest() const;

private:
  std::filesystem::path file;
  std::string text;
  bool is_cut;
  bool was_utf16;
  Words lines;
};

} // namespace ibim::internal
