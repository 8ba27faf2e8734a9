#include "geometry/sampled/mask_pieces.h"

#include "base/interrupts.h"
#include "base/machine.h"

#include <utility>

namespace ibim::internal {
namespace {

/// A quintic B-spline is zero beyond this many samples.
constexpr unsigned int zone_depth = 3;

/// Gives a number to the piece that holds `start`, one run of samples along the first axis at a
/// time.
void fill_piece(const Mask &mask, const std::size_t start, const std::uint32_t number,
                std::vector<std::uint32_t> &zones) {
  const auto is_new = [&](const std::size_t i) {
    return mask.values[i] != 0 && zones[i] == MaskPieces::none;
  };
  const std::size_t length = mask.size[0];
  for (std::vector<std::size_t> pending{start}; !pending.empty();) {
    InterruptWatch::poll();
    const std::size_t sample = pending.back();
    pending.pop_back();
    if (!is_new(sample))
      continue;
    const std::size_t row = sample - sample % length;
    std::size_t begin = sample - row;
    std::size_t end = begin + 1;
    while (begin > 0 && is_new(row + begin - 1))
      --begin;
    while (end < length && is_new(row + end))
      ++end;
    std::fill_n(&zones[row + begin], end - begin, number);

    // The run touches those in the rows around it that overlap it or end next to its ends.
    begin -= begin > 0 ? 1 : 0;
    end += end < length ? 1 : 0;
    mask.for_each_touching(row, [&](const std::size_t other_row) {
      if (other_row % length == 0)
        for (std::size_t i = other_row + begin; i < other_row + end; ++i)
          if (is_new(i) && (i == other_row + begin || mask.values[i - 1] == 0))
            pending.push_back(i);
    });
  }
}

/// The samples of a mask that share a face with one outside it.
std::vector<std::size_t> outermost_samples(const Mask &mask) {
  std::vector<std::size_t> samples;
  for (unsigned int axis = 0; axis < mask.dim; ++axis)
    for (std::size_t i = 0, stride = mask.strides()[axis], n = mask.count(); i + stride < n; ++i)
      if (mask.values[i] != mask.values[i + stride])
        samples.push_back(mask.values[i] != 0 ? i : i + stride);
  std::sort(samples.begin(), samples.end());
  samples.erase(std::unique(samples.begin(), samples.end()), samples.end());
  return samples;
}

/// Adds the link between two samples of the mask that are these steps apart, if it is one.
void add_link(const Mask &mask, const std::size_t from, const std::array<std::ptrdiff_t, 3> &steps,
              std::vector<DiagonalLink> &links) {
  const std::size_t to = from + steps[0] + steps[1] + steps[2];
  const auto is_in = [&](const std::size_t i) { return mask.values[i] != 0; };
  const auto leads_in = [&](const std::ptrdiff_t step) { return step != 0 && is_in(from + step); };
  if (std::any_of(steps.begin(), steps.end(), leads_in))
    return;
  std::vector<std::size_t> around{from};
  for (const std::ptrdiff_t step : steps)
    for (std::size_t k = 0, n = around.size(); k < n && step != 0; ++k)
      around.push_back(around[k] + step);
  if (std::count_if(around.begin(), around.end(), is_in) == 2)
    links.push_back({{from, to}, std::move(around)});
}

} // namespace

std::vector<std::size_t> flip_lone_samples(Mask &mask) {
  std::vector<std::uint8_t> &values = mask.values;
  std::vector<std::size_t> flipped;
  for (std::size_t i = 1; i + 1 < values.size(); ++i)
    if (values[i] != values[i - 1] && values[i] != values[i + 1]) {
      bool is_lone = true;
      mask.for_each_touching(
          i, [&](const std::size_t other) { is_lone = is_lone && values[other] != values[i]; });
      if (is_lone) {
        values[i] = 1 - values[i];
        flipped.push_back(i);
      }
    }
  return flipped;
}

std::vector<DiagonalLink> diagonal_links(const Mask &mask) {
  std::vector<DiagonalLink> links;
  for (const std::size_t from : outermost_samples(mask)) {
    InterruptWatch::poll();
    const std::array<std::size_t, 3> index = mask.indices(from);
    mask.for_each_touching(from, [&](const std::size_t to) {
      if (to < from || mask.values[to] == 0)
        return;
      const std::array<std::size_t, 3> other = mask.indices(to);
      std::array<std::ptrdiff_t, 3> steps{};
      for (unsigned int axis = 0; axis < mask.dim; ++axis)
        steps[axis] = (other[axis] - index[axis]) * mask.strides()[axis];
      add_link(mask, from, steps, links);
    });
  }
  return links;
}

MaskPieces::MaskPieces(const Mask &mask) {
  reserve_large(zones, mask.count());
  zones.resize(mask.count(), none);
  for (std::size_t i = 0; i < zones.size(); ++i)
    if (mask.values[i] != 0 && zones[i] == none) {
      fill_piece(mask, i, first_samples.size(), zones);
      first_samples.push_back(i);
    }

  std::vector<std::size_t> layer = outermost_samples(mask);
  for (unsigned int depth = 0; depth < zone_depth; ++depth)
    for (const std::size_t sample : std::exchange(layer, {}))
      mask.for_each_touching(sample, [&](const std::size_t other) {
        if (zones[other] == none) {
          zones[other] = zones[sample];
          InterruptWatch::poll();
          layer.push_back(other);
        }
      });
}

} // namespace ibim::internal
