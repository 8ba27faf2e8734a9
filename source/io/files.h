#pragma once

#include <filesystem>
#include <fstream>
#include <functional>
#include <string>

#include "parallel/team.h"

namespace ibim::internal {

/// Throws an InvalidInput that names the file and gives `cause`, a sentence or two.
[[noreturn]] void refuse_file(const std::filesystem::path &file, const std::string &cause);

/// @throws InvalidInput if the file is missing, unreadable or empty.
std::ifstream open_input(const std::filesystem::path &file);

bool is_utf16(const std::filesystem::path &file);

/// The whole file, turned into UTF-8 if it is in UTF-16. It may be a quarter of the memory limit.
std::string read_text(const std::filesystem::path &file);

/// The name's ending, with its dot, in lower case.
std::string ending_of(const std::filesystem::path &file);

/// Lets `write` fill a new file, which takes the place of `file` only once it is complete.
void write_whole(const std::filesystem::path &file,
                 const std::function<void(std::ostream &)> &write);

/// The same for a file with a part from each rank. The first writes them in turn, between `head`
/// and `tail`.
void write_parts(const Team &team, const std::filesystem::path &file, const std::string &head,
                 const std::function<void(std::ostream &)> &write_part, const std::string &tail);

} // namespace ibim::internal
