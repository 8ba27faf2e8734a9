#pragma once

#include <cstddef>
#include <string_view>

namespace ibim::internal {

/// How a number is stored in a binary file.
struct NumberType {
  char kind = 0; ///< 'f', 'i' or 'u', as in NumPy.
  std::size_t width = 0;
  bool is_big_endian = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__;

  /// Whether it is a float of 2, 4 or 8 bytes, or an integer of 1, 2, 4 or 8.
  bool is_known() const;

  /// Reads `n` that follow each other.
  void decode(const char *bytes, std::size_t n, double *values) const;

  double decode(const char *bytes) const {
    double value = 0;
    decode(bytes, 1, &value);
    return value;
  }
};

/// From its kind and its width, as in "f4".
inline NumberType number_type(const std::string_view code, const bool is_big_endian) {
  return {code[0], static_cast<std::size_t>(code[1] - '0'), is_big_endian};
}

} // namespace ibim::internal
