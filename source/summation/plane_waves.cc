#include "summation/plane_waves.h"

#include "summation/work_space.h"

namespace ibim::internal {
namespace {

constexpr std::size_t strip_rows = 4;

/// Of the waves 1, cos, sin, cos, ..., in periods.
std::size_t frequency(const std::size_t wave) {
  return (wave + 1) / 2;
}

std::size_t waves_up_to(const double frequency_square) {
  return 2 * static_cast<std::size_t>(std::sqrt(std::max(frequency_square, 0.))) + 1;
}

std::size_t place_in_period(const LatticeBox &box, const unsigned int axis) {
  return (box.index[axis] % 3 + 3) % 3;
}

} // namespace

template <typename Number>
PlaneWaves<Number>::PlaneWaves(const Splitting &splitting, const Spectrum &spectrum)
    : dim(splitting.kernel.dim), n_points(splitting.box_steps + splitting.window.width) {
  const double period = spectrum.period * static_cast<double>(splitting.box_steps);
  n_waves = waves_up_to(std::pow(spectrum.bandwidth * period / (2 * M_PI), 2));
  for (std::size_t place = 0; place < bases.size(); ++place) {
    Basis &basis = bases[place];
    basis.by_wave.resize(n_waves * n_points + Lattice<Number>::overrun);
    basis.by_point.resize(n_points * padded<Number>(n_waves));
    for (std::size_t wave = 0; wave < n_waves; ++wave) {
      const double k = 2 * M_PI * static_cast<double>(frequency(wave)) / period;
      const double window = splitting.window.transform(k);
      for (std::size_t i = 0; i < n_points; ++i) {
        const auto x = static_cast<double>(place * splitting.box_steps + i);
        const double phase =
            2 * M_PI / period * std::fmod(static_cast<double>(frequency(wave)) * x, period);
        basis.by_wave[wave * n_points + i] = basis.by_point[i * padded<Number>(n_waves) + wave] =
            (wave > 0 && wave % 2 == 0 ? std::sin(phase) : std::cos(phase)) / window;
      }
    }
  }
  set_symbol(spectrum, period);
}

template <typename Number>
void PlaneWaves<Number>::set_symbol(const Spectrum &spectrum, const double period) {
  const double unit = 2 * M_PI / period;
  const double limit = std::pow(spectrum.bandwidth / unit, 2);
  const auto square = [](const std::size_t wave) { return frequency(wave) * frequency(wave); };
  std::vector<double> by_square(3 * square(n_waves) + 1, not_a_number);
  const double volume = std::pow(period, dim);
  const auto entry = [&](const Sizes &wave) {
    const std::size_t sum = square(wave[0]) + square(wave[1]) + square(wave[2]);
    if (std::isnan(by_square[sum]))
      by_square[sum] = spectrum.at(unit * unit * static_cast<double>(sum)) / volume;
    // A cosine and a sine stand for two exponentials.
    return by_square[sum] * (wave[0] > 0 ? 2 : 1) * (wave[1] > 0 ? 2 : 1) * (wave[2] > 0 ? 2 : 1);
  };
  for (std::size_t z = 0; z < (dim == 3 ? n_waves : 1); ++z) {
    std::vector<Strip> &strips = planes.emplace_back();
    const std::size_t n_rows = waves_up_to(limit - static_cast<double>(square(z)));
    for (std::size_t first = 0; first < n_rows; first += strip_rows) {
      const std::size_t length =
          padded<Number>(waves_up_to(limit - static_cast<double>(square(z) + square(first))));
      strips.push_back({first, std::min(strip_rows, n_rows - first), length, symbol.size()});
      for (std::size_t y = first; y < first + strips.back().n_rows; ++y)
        for (std::size_t x = 0; x < length; ++x)
          symbol.push_back(x < n_waves ? entry({x, y, z}) : 0);
    }
  }
}

template <typename Number>
Matrix<const Number> PlaneWaves<Number>::by_wave(const LatticeBox &box,
                                                 const unsigned int axis) const {
  return {&bases[place_in_period(box, axis)].by_wave[box.lower[axis]], n_points};
}

template <typename Number>
Matrix<const Number> PlaneWaves<Number>::by_point(const LatticeBox &box,
                                                  const unsigned int axis) const {
  const std::size_t stride = padded<Number>(n_waves);
  return {&bases[place_in_period(box, axis)].by_point[box.lower[axis] * stride], stride};
}

template <typename Number>
void PlaneWaves<Number>::from_sources(const LatticeBox &box, const Lattice<Number> &sources,
                                      Number *waves) const {
  const auto [nx, ny, nz] = sources.size;
  const std::size_t row = sources.row_stride;
  const std::size_t plane = sources.plane_stride;
  Number *const rows = work_space<Number>(0, n_waves * row + planes.size() * plane);
  const Number *by_z = sources.values;
  if (dim == 3) {
    by_z = rows + n_waves * row;
    compute(Product<Number>{planes.size(),
                            plane,
                            nz,
                            by_wave(box, 2),
                            {sources.values, plane},
                            {rows + n_waves * row, plane}});
  }
  for (const std::vector<Strip> &strips : planes) {
    compute(Product<Number>{strips.back().first_row + strips.back().n_rows,
                            nx,
                            ny,
                            by_wave(box, 1),
                            {by_z, row},
                            {rows, row}});
    for (const Strip &strip : strips)
      compute(Product<Number>{strip.n_rows,
                              strip.length,
                              nx,
                              {rows + strip.first_row * row, row},
                              by_point(box, 0),
                              {waves + strip.offset, strip.length}});
    by_z += plane;
  }
}

template <typename Number>
void PlaneWaves<Number>::add_potential(const std::vector<const Number *> &neighbors,
                                       const LatticeBox &box,
                                       const Lattice<Number> &potential) const {
  const auto [nx, ny, nz] = potential.size;
  const std::size_t row = potential.row_stride;
  const std::size_t plane = potential.plane_stride;
  const std::size_t most_waves = n_waves * padded<Number>(n_waves);
  Number *const waves = work_space<Number>(0, most_waves + n_waves * row + planes.size() * plane);
  Number *const rows = waves + most_waves;
  Number *const by_z = dim == 3 ? rows + n_waves * row : potential.values;
  for (std::size_t z = 0; z < planes.size(); ++z) {
    const Strip &last = planes[z].back();
    const std::size_t begin = planes[z].front().offset;
    compute(Blend<Number>{neighbors.data(), neighbors.size(), symbol.data(), begin,
                          last.offset + last.n_rows * last.length, waves});
    for (const Strip &strip : planes[z])
      compute(Product<Number>{strip.n_rows,
                              nx,
                              std::min(strip.length, n_waves),
                              {waves + (strip.offset - begin), strip.length},
                              by_wave(box, 0),
                              {rows + strip.first_row * row, row}});
    compute(Product<Number>{ny,
                            nx,
                            last.first_row + last.n_rows,
                            by_point(box, 1),
                            {rows, row},
                            {by_z + z * plane, row},
                            dim == 2});
  }
  if (dim == 3)
    compute(Product<Number>{nz,
                            plane,
                            planes.size(),
                            by_point(box, 2),
                            {by_z, plane},
                            {potential.values, plane},
                            true});
}

template class PlaneWaves<float>;
template class PlaneWaves<double>;

} // namespace ibim::internal
