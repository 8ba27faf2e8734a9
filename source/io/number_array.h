#pragma once

#include "io/number_type.h"
#include "io/words.h"

#include <memory>

namespace ibim::internal {

/// Numbers from a file, in the type that it has them in.
struct NumberArray {
  double operator[](const std::size_t i) const { return type.decode(bytes.get() + i * type.width); }

  NumberType type;
  std::size_t size = 0;
  std::shared_ptr<const char> bytes;
};

/// Memory for a file's data, which is not initialised. @throws ResourceLimit beforehand.
std::shared_ptr<char> allocate_data(double n_bytes);

/// The next `count` words, as doubles.
NumberArray parse_numbers(Words &words, std::size_t count);

/// Number `i` of those that are packed into `n_bits` each, from the highest bit of a byte on.
unsigned int unpack_bits(const char *bytes, std::size_t i, unsigned int n_bits);

/// So many single bits, with a byte for each.
NumberArray unpack_flags(const char *bytes, std::size_t count);

} // namespace ibim::internal
