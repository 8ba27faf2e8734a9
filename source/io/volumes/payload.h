#pragma once

#include <filesystem>
#include <memory>

namespace ibim::internal {

/// Some bytes of a file, which may be compressed from `offset` on, by zlib or gzip.
struct Payload {
  std::size_t offset;
  std::size_t count;
  bool is_compressed;
  std::size_t skipped = 0; ///< Of the bytes that come out, before those that are wanted.
  bool is_last = true;     ///< If so, the rest of a compressed stream is read for its checksum.
};

/// @throws InvalidInput if the file is missing, too short or damaged.
std::shared_ptr<const char> read_payload(const std::filesystem::path &file, const Payload &payload);

} // namespace ibim::internal
