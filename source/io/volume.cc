#include "io/volume.h"

#include <ibim/base/exceptions.h>

#include "base/aligned_array.h"
#include "base/text.h"

#include <zlib.h>

#include <fstream>

namespace ibim::internal {
namespace {

[[noreturn]] void refuse_truncated(const std::size_t due, const std::size_t found) {
  throw InvalidInput(concat("It is truncated or damaged: ", due,
                            " bytes of data are due, and there are ", found,
                            ". Write or copy it again."));
}

/// Inflates until `count` bytes have come, or the stream ends or fails. Returns how many came.
std::size_t inflate_into(std::istream &stream, char *bytes, const std::size_t count) {
  z_stream state{};
  constexpr int zlib_or_gzip = MAX_WBITS + 32;
  if (inflateInit2(&state, zlib_or_gzip) != Z_OK)
    throw std::bad_alloc();
  std::vector<char> input(1 << 16);
  std::size_t done = 0;
  int status = Z_OK;
  // It goes on while it can with no more room, so that the checksum at the end is read too.
  while (status == Z_OK ||
         (status == Z_STREAM_END && done < count && inflateReset(&state) == Z_OK)) {
    if (state.avail_in == 0) {
      state.avail_in =
          stream.read(input.data(), static_cast<std::streamsize>(input.size())).gcount();
      state.next_in = reinterpret_cast<Bytef *>(input.data());
    }
    state.next_out = reinterpret_cast<Bytef *>(bytes + done);
    state.avail_out = std::min<std::size_t>(count - done, 1 << 30);
    status = inflate(&state, Z_NO_FLUSH);
    done = reinterpret_cast<char *>(state.next_out) - bytes;
  }
  inflateEnd(&state);
  return status == Z_DATA_ERROR ? 0 : done;
}

} // namespace

void require_sample_count(const double count, const std::size_t width) {
  constexpr double max_samples = 1U << 31;
  if (count > max_samples)
    throw InvalidInput(concat("It declares ", count, " values, and the limit is ", max_samples,
                              ". Crop or coarsen it."));
  require_memory("Its data", static_cast<double>(width) * count, default_memory_limit());
}

std::size_t Volume::set_size(const std::vector<double> &lengths) {
  double count = 1;
  std::string text;
  for (const double length : lengths) {
    count *= std::max(length, 0.);
    text += concat(text.empty() ? "" : " x ", length);
  }
  const auto n_long = [&](const std::size_t first) {
    return std::count_if(lengths.begin() + std::min(first, lengths.size()), lengths.end(),
                         [](const double length) { return length > 1; });
  };
  if (n_long(0) < 2 || n_long(3) > 0 || count == 0)
    throw InvalidInput(concat("Its size is ", text.empty() ? "1" : text, ", in ", lengths.size(),
                              " dimensions. Give samples in two or three dimensions."));
  require_sample_count(count, 1);
  std::copy_n(lengths.begin(), std::min<std::size_t>(lengths.size(), 3), view.size.begin());
  return view.count();
}

void Volume::set_values(const NumberType &type, std::shared_ptr<const char> bytes) {
  view.is_double = type.width > (type.kind == 'f' ? 4 : 2);
  view.read = [type, bytes = std::move(bytes)](const std::size_t first, const std::size_t n,
                                               double *values) {
    type.decode(bytes.get() + first * type.width, n, values);
  };
}

std::shared_ptr<const char> read_payload(const std::filesystem::path &file,
                                         const std::size_t offset, const std::size_t count,
                                         const bool is_compressed, const std::size_t skipped) {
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
  require_memory("Its data", static_cast<double>(skipped + count), default_memory_limit());

  const auto bytes = std::make_shared<AlignedArray<char>>(skipped + count);
  stream.seekg(static_cast<std::streamoff>(offset));
  const std::size_t found =
      is_compressed
          ? inflate_into(stream, bytes->data(), bytes->size())
          : stream.read(bytes->data(), static_cast<std::streamsize>(bytes->size())).gcount();
  if (found < bytes->size())
    refuse_truncated(bytes->size(), found);
  return {bytes, bytes->data() + skipped};
}

} // namespace ibim::internal
