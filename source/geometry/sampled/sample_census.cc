#include "geometry/sampled/sample_census.h"

#include "base/machine.h"

#include <mutex>
#include <tuple>
#include <utility>

namespace ibim::internal {
namespace {

/// A value is a fill if it is this many times the range of the others away from them. That holds
/// for -9999 beside a narrow band, and for no function whose samples resolve it.
constexpr double least_fill_distance = 100;

/// Keeps the two greatest distinct values.
void rank(const double value, double &first, double &second) {
  if (value > second && value != first)
    second = value > first ? std::exchange(first, value) : value;
}

/// The two greatest distinct values, and minus the two least.
struct Extremes {
  void include(const double value) {
    rank(value, high[0], high[1]);
    rank(-value, low[0], low[1]);
  }

  std::array<double, 2> high{-infinity, -infinity};
  std::array<double, 2> low{-infinity, -infinity};
};

} // namespace

Census::Census(const SampleView &samples) {
  std::mutex mutex;
  Extremes all;
  const std::size_t length = samples.size[0];
  parallel_for(samples.count() / length, rows_per_task,
               [&](const std::size_t begin, const std::size_t end) {
                 std::vector<double> row(length);
                 std::set<double> found;
                 Extremes extremes;
                 bool is_whole = true;
                 bool is_any_nan = false;

                 double last = not_a_number;
                 for (std::size_t number = begin; number < end; ++number) {
                   samples.read(number * length, length, row.data());
                   for (const double value : row) {
                     if (value == std::exchange(last, value))
                       continue;
                     is_any_nan = is_any_nan || std::isnan(value);
                     if (std::isfinite(value)) {
                       extremes.include(value);
                       is_whole = is_whole && value == std::floor(value);
                       if (found.size() <= (is_whole ? max_listed : 2))
                         found.insert(value);
                     }
                   }
                 }
                 const std::lock_guard lock(mutex);
                 for (const double value :
                      {extremes.high[0], extremes.high[1], -extremes.low[0], -extremes.low[1]})
                   if (std::isfinite(value))
                     all.include(value);
                 are_integers = are_integers && is_whole;
                 has_nan = has_nan || is_any_nan;

                 if (distinct.size() <= max_listed)
                   distinct.merge(found);
               });
  are_listed = distinct.size() <= (are_integers ? max_listed : 2);
  std::tie(least, second_least) = std::pair(-all.low[0], -all.low[1]);
  std::tie(greatest, second_greatest) = std::pair(all.high[0], all.high[1]);
}

std::pair<double, double> Census::range_without_fill() const {
  const double far = least_fill_distance * (second_greatest - second_least);
  return {second_least - least > far ? second_least : least,
          greatest - second_greatest > far ? second_greatest : greatest};
}

Sides::Sides(const SampleView &samples, const Transform &to_heights) {
  std::mutex mutex;
  const std::size_t length = samples.size[0];
  parallel_for(
      samples.count() / length, rows_per_task, [&](const std::size_t begin, const std::size_t end) {
        std::vector<double> row(length);
        std::array<Block, 2> blocks;
        std::array<double, 3> counts{};
        for (std::size_t number = begin; number < end; ++number) {
          samples.read(number * length, length, row.data());
          to_heights(row.data(), length);
          const auto [zero, j, k] = samples.indices(number * length);
          const auto include = [&, y = static_cast<double>(j),
                                z = static_cast<double>(k)](Block &block, const auto &is_in) {
            if (const auto first = std::find_if(row.begin(), row.end(), is_in);
                first != row.end()) {
              const auto last = std::find_if(row.rbegin(), row.rend(), is_in).base() - 1;
              block.include(Block{{{static_cast<double>(first - row.begin()), y, z}},
                                  {{static_cast<double>(last - row.begin()), y, z}}});
            }
          };
          include(blocks[0], [](const double height) { return height < 0; });
          include(blocks[1], [](const double height) { return height >= 0; });
          const bool is_on_border = j == 0 || j + 1 == samples.size[1] ||
                                    (samples.dim == 3 && (k == 0 || k + 1 == samples.size[2]));
          for (std::size_t i = 0; i < length; i += is_on_border ? 1 : length - 1)
            ++counts[row[i] < 0 ? 0 : row[i] >= 0 ? 1 : 2];
        }
        const std::lock_guard lock(mutex);
        below.include(blocks[0]);
        above.include(blocks[1]);
        n_below += counts[0];
        n_above += counts[1];
        n_unknown += counts[2];
      });
}

} // namespace ibim::internal
