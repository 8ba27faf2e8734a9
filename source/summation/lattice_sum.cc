#include "summation/lattice_sum.h"

#include "base/batch.h"
#include "base/machine.h"

#include <numeric>

namespace ibim::internal {
namespace {

Sizes to_sizes(const Vec3 &size) {
  return {static_cast<std::size_t>(size[0]), static_cast<std::size_t>(size[1]),
          static_cast<std::size_t>(size[2])};
}

Sizes period_of(const LatticeLayout &layout) {
  Sizes period = to_sizes(layout.least_period);
  for (std::size_t &length : period)
    length = length > 1 ? fast_size(length) : 1;
  return period;
}

/**
 * The kernel as a smooth periodic function of the offset on the lattice. It is blended into its
 * periodic image at half a period, beyond all offsets between sources and targets. Cut off sharply
 * it would have frequencies that the window cannot carry.
 */
class PeriodicKernel {
public:
  PeriodicKernel(const SmoothKernel &kernel, const LatticeLayout &layout) : kernel(kernel) {
    const Sizes period = period_of(layout);
    for (unsigned int axis = 0; axis < 3; ++axis)
      for (std::size_t i = 0; i <= period[axis] / 2; ++i) {
        const auto offset = static_cast<double>(i);
        const auto length = static_cast<double>(period[axis]);
        const double share =
            axis < kernel.dim ? std::erfc((length / 2 - offset) / layout.taper_width) / 2 : 0;
        std::vector<Image> &list = images[axis].emplace_back();
        list.push_back({std::pow(offset * layout.step, 2), 1 - share});
        if (share > epsilon)
          list.push_back({std::pow((length - offset) * layout.step, 2), share});
      }
  }

  double operator()(const Sizes &offset) const {
    double sum = 0;
    for (const Image &x : images[0][offset[0]])
      for (const Image &y : images[1][offset[1]])
        for (const Image &z : images[2][offset[2]]) {
          const double r_square = x.square + y.square + z.square;
          const Radial g = r_square < kernel.range * kernel.range
                               ? kernel.at(r_square)
                               : laplace_kernel(kernel.dim, r_square);
          sum += x.share * y.share * z.share * g.value;
        }
    return sum;
  }

private:
  struct Image {
    double square;
    double share;
  };

  const SmoothKernel &kernel;
  std::array<std::vector<std::vector<Image>>, 3> images;
};

} // namespace

LatticeLayout::LatticeLayout(const SumProblem &problem) {
  // Fitted to the error against the direct sum, for both layers on an ellipsoid and an ellipse.
  const double digits = std::clamp(-std::log10(problem.accuracy), 2., 14.);
  window_width = std::min(static_cast<unsigned int>(std::ceil(digits + 2.2)), Window::max_width);
  step = Window::band / problem.kernel.bandwidth;
  // The taper reaches the accuracy this many widths from its middle, and its spectrum at 0.8 pi.
  const double taper_reach = std::sqrt(digits * M_LN10);
  taper_width = 0.8 * taper_reach;

  Box box;
  for (const std::vector<Vec3> *points : {&problem.sources, &problem.targets})
    for (const Vec3 &point : *points)
      box.include(point);
  origin = box.lower;
  for (unsigned int axis = 0; axis < problem.kernel.dim; ++axis) {
    const double extent = box.extent()[axis] / step;
    origin[axis] -= step * window_width / 2;
    size[axis] = std::ceil(extent) + window_width + 1;
    least_period[axis] = std::max(size[axis], 2 * (extent + taper_reach * taper_width));
  }
}

double LatticeLayout::bytes() const {
  const double rows = size[1] * size[2];
  const double symbol =
      (least_period[0] / 2 + 1) * (least_period[1] / 2 + 1) * (least_period[2] / 2 + 1);
  return sizeof(double) * ((size[0] + Window::max_width + least_period[0]) * rows + 1.2 * symbol);
}

LatticeSum::Bars::Bars(const std::vector<Vec3> &points, const LatticeLayout &layout)
    : order(points.size()) {
  const auto position = [&](const std::size_t i) {
    return (1 / layout.step) * (points[i] - layout.origin);
  };
  const Sizes counts = to_sizes((1. / layout.window_width) * layout.size + Vec3{{1, 1, 1}});
  std::vector<std::size_t> keys(points.size());
  for (std::size_t i = 0; i < points.size(); ++i) {
    const Sizes bin = to_sizes((1. / layout.window_width) * position(i));
    keys[i] = (bin[2] * counts[1] + bin[1]) * counts[0] + bin[0];
  }
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](const std::size_t a, const std::size_t b) { return keys[a] < keys[b]; });

  for (std::size_t i = 0; i < points.size(); ++i) {
    positions.push_back(position(order[i]));
    const std::size_t bar = keys[order[i]] / counts[0];
    auto &ranges = by_color[bar % counts[1] % 2 + bar / counts[1] % 2 * 2];
    if (i == 0 || bar != keys[order[i - 1]] / counts[0])
      ranges.emplace_back(i, i);
    ++ranges.back().second;
  }
}

LatticeSum::LatticeSum(const SumProblem &problem, const LatticeLayout &layout)
    : window(layout.window_width), sources(problem.sources, layout),
      targets(problem.targets, layout), lattice{},
      convolution(to_sizes(layout.size), period_of(layout)) {
  for (const std::size_t i : sources.order)
    directions.push_back((1 / layout.step) * problem.directions[i]);
  const Sizes size = to_sizes(layout.size);
  const std::size_t row_stride = size[0] + Window::max_width;
  values.resize(row_stride * size[1] * size[2]);
  lattice = {problem.kernel.dim, values.data(), row_stride, row_stride * size[1]};
  // Spreading and interpolation each multiply the spectrum by the window's.
  convolution.set_kernel(PeriodicKernel(problem.kernel, layout),
                         [&](const double k) { return std::pow(window.transform(k), -2); });
}

double LatticeSum::expected_seconds(const SumProblem &problem, const LatticeLayout &layout,
                                    const unsigned int n_applications) {
  // From the benchmarks. The set-up takes about as long as one application.
  const auto n_points = static_cast<double>(problem.sources.size() + problem.targets.size());
  const double per_point = 60 + 4 * std::pow(layout.window_width, problem.kernel.dim - 1);
  const double period = layout.least_period[0] * layout.least_period[1] * layout.least_period[2];
  return 1e-9 * (n_applications + 1) * (n_points * per_point + 8 * period);
}

void LatticeSum::add_potentials(const double *charges, const double *dipoles, double *potentials) {
  parallel_for(values.size(), 1 << 16, [&](const std::size_t begin, const std::size_t end) {
    std::fill_n(&values[begin], end - begin, 0);
  });
  for (const auto &ranges : sources.by_color)
    parallel_for(ranges.size(), 1, [&](const std::size_t bar, std::size_t /*end*/) {
      for (std::size_t i = ranges[bar].first; i < ranges[bar].second;) {
        std::array<LatticeSource, batch_size> batch;
        std::size_t n = 0;
        for (; n < batch_size && i < ranges[bar].second; ++n, ++i)
          batch[n] = {sources.positions[i], dipoles[sources.order[i]] * directions[i],
                      charges[sources.order[i]]};
        window.spread(batch.data(), n, lattice);
      }
    });

  convolution.apply(lattice);

  parallel_for(targets.order.size(), 16 * batch_size,
               [&](const std::size_t begin, const std::size_t end) {
                 std::array<double, 16 * batch_size> batch;
                 window.interpolate(lattice, &targets.positions[begin], end - begin, batch.data());
                 for (std::size_t i = begin; i < end; ++i)
                   potentials[targets.order[i]] += batch[i - begin];
               });
}

} // namespace ibim::internal
