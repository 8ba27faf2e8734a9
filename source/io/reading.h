#pragma once

// Readers throw InvalidInput with a sentence or two, to which the caller adds the file's name.

#include <ibim/base/exceptions.h>
#include <ibim/io/file_options.h>

#include "base/machine.h"

#include <algorithm>
#include <filesystem>

namespace ibim::internal {

/// Whole sentences on what a reader left out, or took without being sure.
using Warnings = std::vector<std::string>;

/// What a reader is given.
struct Reading {
  const std::filesystem::path &file;
  const FileOptions &options;
  Warnings &warnings;
};

[[noreturn]] inline void refuse_damaged(const std::string &cause) {
  throw InvalidInput("It is truncated or damaged: " + cause + ". Write or copy it again.");
}

/// Makes room for `count` more items in a list that is filled from a file.
/// @throws ResourceLimit beforehand, if the list would take over half of the memory limit.
template <typename Item>
void reserve_more(std::vector<Item> &list, const double count) {
  const auto capacity = static_cast<double>(list.capacity());
  const double due = static_cast<double>(list.size()) + count;
  if (due <= capacity)
    return;
  // While it moves, the old list and the new one are both there.
  const double wanted = std::max(due, 2 * capacity);
  require_memory_for_data("Reading it", 2 * (capacity + wanted) * sizeof(Item));
  reserve_large(list, static_cast<std::size_t>(wanted));
}

} // namespace ibim::internal
