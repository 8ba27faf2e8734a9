#include "io/files.h"

#include <ibim/base/exceptions.h>

#include "base/machine.h"
#include "base/text.h"

#include <iconv.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cerrno>

namespace ibim::internal {
namespace fs = std::filesystem;

std::ifstream open_input(const fs::path &file) {
  std::error_code error;
  if (fs::is_directory(file, error))
    throw InvalidInput("It is a folder. Give a file.");
  std::ifstream stream(file, std::ios::binary);
  if (!stream)
    throw InvalidInput(std::generic_category().message(errno) +
                       ". Check the name and the permissions.");
  if (stream.peek() == std::ifstream::traits_type::eof())
    throw InvalidInput("It is empty. Write or copy it again.");
  return stream;
}

namespace {

/// The kind of UTF-16 that a text with these first bytes is in, if any.
const char *utf16_encoding(const std::string &start) {
  if (start.rfind("\xff\xfe", 0) == 0 || start.rfind("\xfe\xff", 0) == 0)
    return "UTF-16";
  // Without a byte order mark, plain text still has a zero in every other byte.
  if (start.size() < 4 || (start[0] == 0) != (start[2] == 0) ||
      (start[1] == 0) != (start[3] == 0) || (start[0] == 0) == (start[1] == 0))
    return nullptr;
  return start[0] == 0 ? "UTF-16BE" : "UTF-16LE";
}

std::string without_byte_order_marks(std::string text) {
  std::size_t length = 0;
  while (text.compare(length, 3, "\xef\xbb\xbf") == 0)
    length += 3;
  text.erase(0, length);
  return text;
}

} // namespace

std::string read_start(const fs::path &file, const std::size_t count) {
  std::string start(count, '\0');
  start.resize(open_input(file).read(start.data(), static_cast<std::streamsize>(count)).gcount());
  return start;
}

bool is_utf16(const std::string &start) {
  return utf16_encoding(start) != nullptr;
}

std::string read_bytes(const fs::path &file, const double room) {
  std::ifstream stream = open_input(file);
  std::string bytes;
  // A pipe does not tell its size beforehand.
  std::error_code error;
  const auto size = static_cast<double>(fs::file_size(file, error));
  for (std::string block(1 << 20, ' '); stream; bytes.append(block, 0, stream.gcount())) {
    require_memory_for_data("Reading it",
                            room * (error ? static_cast<double>(bytes.size()) : size));
    if (!error && bytes.empty()) {
      bytes.reserve(static_cast<std::size_t>(size));
      advise_huge_pages(bytes.data(), bytes.capacity());
    }
    stream.read(block.data(), static_cast<std::streamsize>(block.size()));
  }
  return bytes;
}

std::string as_text(std::string bytes) {
  const char *const encoding = utf16_encoding(bytes);
  if (encoding == nullptr)
    return without_byte_order_marks(std::move(bytes));
  require_memory_for_data("Reading it", 2.5 * static_cast<double>(bytes.size()));
  std::string text(bytes.size() / 2 * 3, '\0');
  char *from = bytes.data();
  char *to = text.data();
  std::size_t n_from = bytes.size();
  std::size_t n_to = text.size();
  iconv_t converter = iconv_open("UTF-8", encoding);
  iconv(converter, &from, &n_from, &to, &n_to);
  iconv_close(converter);
  if (n_from > 0)
    throw InvalidInput("It starts as UTF-16 text but does not go on so. Write it again.");
  text.resize(text.size() - n_to);
  return without_byte_order_marks(std::move(text));
}

std::string ending_of(const fs::path &file) {
  const std::string ending = lower_case(file.extension().string());
  return ending == ".gz" ? ending_of(file.stem()) + ending : ending;
}

void write_whole(const fs::path &file, const std::function<void(std::ostream &)> &write) {
  static std::atomic<unsigned int> n_drafts = 0;
  std::error_code error;
  // Through a link, so that the link stays one.
  fs::path target = fs::weakly_canonical(file, error);
  if (error)
    target = file;
  const fs::path draft = target.parent_path() / concat(".ibim-", getpid(), "-", n_drafts++);
  try {
    std::ofstream stream;
    stream.exceptions(std::ios::failbit | std::ios::badbit);
    stream.imbue(std::locale::classic());
    stream.open(draft, std::ios::binary);
    write(stream);
    stream.close();
    if (const fs::file_status old = fs::status(target, error); fs::is_regular_file(old))
      fs::permissions(draft, old.permissions(), error);
    fs::rename(draft, target);
  } catch (const std::system_error &) {
    const std::string cause = std::generic_category().message(errno);
    fs::remove(draft, error);
    throw InvalidInput(concat("Cannot write '", file.string(), "': ", cause,
                              ". Give a name in a folder that exists, is writable and has room."));
  } catch (...) {
    fs::remove(draft, error);
    throw;
  }
}

void write_parts(const Communicator &comm, const fs::path &file, const std::string &head,
                 const std::function<void(std::ostream &)> &write_part, const std::string &tail) {
  if (comm.is_first()) {
    write_whole(file, [&](std::ostream &stream) {
      write_part(stream << head);
      for (unsigned int rank = 1; rank < comm.size(); ++rank)
        stream << comm.pass_to_first(rank, {});
      stream << tail;
    });
    return;
  }
  std::ostringstream stream;
  stream.exceptions(std::ios::badbit);
  stream.imbue(std::locale::classic());
  write_part(stream);
  const std::string part = stream.str();
  for (unsigned int rank = 1; rank < comm.size(); ++rank)
    comm.pass_to_first(rank, part);
}

} // namespace ibim::internal
