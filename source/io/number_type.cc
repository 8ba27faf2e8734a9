#include "io/number_type.h"

#include "base/vec3.h"

#include <cstdint>
#include <cstring>

namespace ibim::internal {
namespace {

template <typename Number>
void decode_as(const char *bytes, const std::size_t n, const bool is_swapped, double *values) {
  for (std::size_t i = 0; i < n; ++i) {
    std::array<char, sizeof(Number)> own;
    std::memcpy(own.data(), bytes + i * own.size(), own.size());
    if (is_swapped)
      std::reverse(own.begin(), own.end());
    Number number;
    std::memcpy(&number, own.data(), own.size());
    values[i] = static_cast<double>(number);
  }
}

double from_half(const double stored) {
  const auto bits = static_cast<int>(stored);
  const int exponent = bits >> 10 & 31;
  const int fraction = bits & 1023;
  const double magnitude =
      exponent == 31 ? (fraction == 0 ? infinity : not_a_number)
                     : std::ldexp(fraction + (exponent > 0 ? 1024 : 0), std::max(exponent, 1) - 25);
  return bits >> 15 != 0 ? -magnitude : magnitude;
}

} // namespace

bool NumberType::is_known() const {
  return (kind == 'f' || kind == 'i' || kind == 'u') &&
         (width == 2 || width == 4 || width == 8 || (width == 1 && kind != 'f'));
}

void NumberType::decode(const char *bytes, const std::size_t n, double *values) const {
  const auto of_width = [&](const auto one, const auto two, const auto four, const auto eight) {
    return width == 1 ? one : width == 2 ? two : width == 4 ? four : eight;
  };
  const auto decoder = kind == 'f'   ? of_width(decode_as<char>, decode_as<std::uint16_t>,
                                                decode_as<float>, decode_as<double>)
                       : kind == 'i' ? of_width(decode_as<std::int8_t>, decode_as<std::int16_t>,
                                                decode_as<std::int32_t>, decode_as<std::int64_t>)
                                     : of_width(decode_as<std::uint8_t>, decode_as<std::uint16_t>,
                                                decode_as<std::uint32_t>, decode_as<std::uint64_t>);
  decoder(bytes, n, is_big_endian != NumberType().is_big_endian, values);
  if (kind == 'f' && width == 2)
    std::transform(values, values + n, values, from_half);
}

} // namespace ibim::internal
