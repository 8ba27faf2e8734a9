#include "io/number_array.h"

#include "base/aligned_array.h"
#include "base/text.h"
#include "io/reading.h"

#include <cstring>

namespace ibim::internal {

std::shared_ptr<char> allocate_data(const double n_bytes) {
  require_memory_for_data("Its data", n_bytes);
  const auto bytes = std::make_shared<AlignedArray<char>>(static_cast<std::size_t>(n_bytes));
  return {bytes, bytes->data()};
}

NumberArray parse_numbers(Words &words, const std::size_t count) {
  if (count > words.rest.size())
    refuse_damaged(concat(count, " numbers are due, and ", words.rest.size(), " bytes are left"));
  const std::shared_ptr<char> bytes = allocate_data(static_cast<double>(count) * sizeof(double));
  for (std::size_t i = 0; i < count; ++i) {
    const double number = words.number();
    std::memcpy(bytes.get() + i * sizeof number, &number, sizeof number);
  }
  return {{'f', sizeof(double)}, count, bytes};
}

unsigned int unpack_bits(const char *bytes, const std::size_t i, const unsigned int n_bits) {
  unsigned int number = 0;
  for (std::size_t bit = i * n_bits; bit < (i + 1) * n_bits; ++bit)
    number = number << 1 | (static_cast<unsigned char>(bytes[bit / 8]) >> (7 - bit % 8) & 1);
  return number;
}

NumberArray unpack_flags(const char *bytes, const std::size_t count) {
  const std::shared_ptr<char> flags = allocate_data(static_cast<double>(count));
  for (std::size_t i = 0; i < count; ++i)
    flags.get()[i] = static_cast<char>(unpack_bits(bytes, i, 1));
  return {{'u', 1}, count, flags};
}

} // namespace ibim::internal
