#include "io/volumes/volume.h"

#include <ibim/base/exceptions.h>

#include "base/machine.h"
#include "base/text.h"

namespace ibim::internal {

void require_sample_count(const double count, const std::size_t width) {
  constexpr double max_samples = 1U << 31;
  if (count > max_samples)
    throw InvalidInput(concat("It declares ", count, " values, and the limit is ", max_samples,
                              ". Crop or coarsen it."));
  require_memory_for_data("Its data", static_cast<double>(width) * count);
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

} // namespace ibim::internal
