#pragma once

#include <ibim/base/exceptions.h>

#include <filesystem>
#include <fstream>
#include <functional>
#include <string>

#include "parallel/communicator.h"

namespace ibim::internal {

/// Calls `read`, and puts the file's name before the message of an Error that it throws.
template <typename Read>
auto naming_the_file(const std::filesystem::path &file, const Read &read) {
  const std::string start = "Cannot use '" + file.string() + "'. ";
  try {
    return read();
  } catch (const InvalidInput &error) {
    throw InvalidInput(start + error.what());
  } catch (const ResourceLimit &error) {
    throw ResourceLimit(start + error.what());
  }
}

/// @throws InvalidInput if the file is missing, unreadable or empty.
std::ifstream open_input(const std::filesystem::path &file);

/// A file's first bytes: `count` of them, or all if it has fewer.
std::string read_start(const std::filesystem::path &file, std::size_t count);

/// Whether a text that starts so is in UTF-16.
bool is_utf16(const std::string &start);

/// The whole file. With `room` times its size, it must fit in the memory limit.
std::string read_bytes(const std::filesystem::path &file, double room = 2);

/// In UTF-8 if it was in UTF-16, and with no byte order mark.
std::string as_text(std::string bytes);

inline std::string read_text(const std::filesystem::path &file) {
  return as_text(read_bytes(file));
}

/// The name's ending, with its dot, in lower case. That of "a.nii.gz" is ".nii.gz".
std::string ending_of(const std::filesystem::path &file);

/// Lets `write` fill a new file, which takes the place of `file` only once it is complete.
void write_whole(const std::filesystem::path &file,
                 const std::function<void(std::ostream &)> &write);

/// The same for a file with a part from each rank. The first writes them in turn, between `head`
/// and `tail`.
void write_parts(const Communicator &comm, const std::filesystem::path &file,
                 const std::string &head, const std::function<void(std::ostream &)> &write_part,
                 const std::string &tail);

} // namespace ibim::internal
