#include "io/volumes/text_header.h"

#include "base/text.h"
#include "io/files.h"
#include "io/reading.h"

namespace ibim::internal {
namespace {

/// The longest in use list the hundreds of segments of an atlas, at about a kilobyte each.
constexpr std::size_t max_text_header_bytes = 4 << 20;

} // namespace

TextHeader::TextHeader(const std::filesystem::path &file)
    : file(file), text(read_start(file, max_text_header_bytes)),
      is_cut(text.size() == max_text_header_bytes), was_utf16(is_utf16(text)),
      lines(was_utf16 ? text = as_text(text) : text) {}

std::optional<std::string_view> TextHeader::next_line() {
  if (lines.rest.empty())
    return {};
  Words words(lines.rest_of_header_line());
  if (lines.rest.empty() && is_cut)
    throw InvalidInput(concat("Its header does not end within ", max_text_header_bytes,
                              " bytes, which is the limit. Shorten it, or write it again."));
  const std::string_view first = words.next();
  std::string_view last = first;
  for (std::string_view word; !(word = words.next()).empty();)
    last = word;
  return std::string_view(first.data(), last.end() - first.begin());
}

std::size_t TextHeader::data_offset() const {
  if (was_utf16)
    refuse_damaged("it was saved as UTF-16 text, and has binary data");
  return text.size() - lines.rest.size();
}

std::string TextHeader::read_rest() const {
  return (was_utf16 ? read_text(file) : read_bytes(file)).erase(0, text.size() - lines.rest.size());
}

} // namespace ibim::internal
