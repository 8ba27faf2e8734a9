#include "io/volumes/payload.h"

#include <ibim/base/exceptions.h>

#include "base/text.h"
#include "io/number_array.h"

#include <zlib.h>

#include <fstream>

namespace ibim::internal {
namespace {

[[noreturn]] void refuse_truncated(const std::size_t due, const std::size_t found) {
  throw InvalidInput(concat("It is truncated or damaged: ", due,
                            " bytes of data are due, and there are ", found,
                            ". Write or copy it again."));
}

/// Inflates `count` bytes, and if `to_the_end` reads on to the checksum. Returns how many came.
std::size_t inflate_into(std::istream &stream, char *bytes, const std::size_t count,
                         const bool to_the_end) {
  z_stream state{};
  constexpr int zlib_or_gzip = MAX_WBITS + 32;
  if (inflateInit2(&state, zlib_or_gzip) != Z_OK)
    throw std::bad_alloc();
  std::vector<char> input(1 << 16);
  std::vector<char> surplus(1 << 16);
  std::size_t done = 0;
  int status = Z_OK;
  // Several streams may follow each other.
  while (done < count ? status == Z_OK || (status == Z_STREAM_END && inflateReset(&state) == Z_OK)
                      : status == Z_OK && to_the_end) {
    if (state.avail_in == 0) {
      state.avail_in =
          stream.read(input.data(), static_cast<std::streamsize>(input.size())).gcount();
      state.next_in = reinterpret_cast<Bytef *>(input.data());
    }
    const std::size_t room =
        done < count ? std::min<std::size_t>(count - done, 1 << 30) : surplus.size();
    state.next_out = reinterpret_cast<Bytef *>(done < count ? bytes + done : surplus.data());
    state.avail_out = room;
    status = inflate(&state, Z_NO_FLUSH);
    done = std::min(count, done + room - state.avail_out);
  }
  inflateEnd(&state);
  if (status == Z_DATA_ERROR || (to_the_end && done == count && status != Z_STREAM_END))
    throw InvalidInput("Its compressed data are damaged, or truncated before their checksum. Write "
                       "or copy it again.");
  return done;
}

} // namespace

std::shared_ptr<const char> read_payload(const std::filesystem::path &file,
                                         const Payload &payload) {
  const auto [offset, count, is_compressed, skipped, is_last] = payload;
  constexpr std::size_t most_inflation = 1032;
  std::ifstream stream(file, std::ios::binary);
  std::error_code error;
  const std::size_t size = std::filesystem::file_size(file, error);
  if (!stream || error)
    throw InvalidInput(concat("Its data are in '", file.string(),
                              "', which cannot be opened. Put that file back."));
  const std::size_t left = size - std::min(size, offset);
  if (skipped + count > (is_compressed ? most_inflation : 1) * left)
    refuse_truncated(count, left);

  const std::size_t due = skipped + count;
  const std::shared_ptr<char> bytes = allocate_data(static_cast<double>(due));
  stream.seekg(static_cast<std::streamoff>(offset));
  const std::size_t found =
      is_compressed ? inflate_into(stream, bytes.get(), due, is_last)
                    : stream.read(bytes.get(), static_cast<std::streamsize>(due)).gcount();
  if (found < due)
    refuse_truncated(due, found);
  return {bytes, bytes.get() + skipped};
}

} // namespace ibim::internal
