#include "summation/convolution.h"

#include "base/machine.h"

namespace ibim::internal {

Convolution::Convolution(const Sizes &size, const Sizes &period)
    : size(size), period(period), half{period[0] / 2 + 1, period[1] / 2 + 1, period[2] / 2 + 1},
      // An odd number of cache lines, or a column would fall into a few sets of the cache.
      plane_stride(4 * ((period[1] + 3) / 4 | 1)), planes(half[0] * size[1] * size[2]) {
  Complex *const work = work_space(std::max(2 * row_batch * half[0], plane_stride * period[2]));
  const int nx = static_cast<int>(period[0]);
  const int hx = static_cast<int>(half[0]);
  double *const rows = as_real(work + row_batch * half[0]);
  forward_plans[0] = make_plan([&] {
    return fftw_plan_many_dft_r2c(1, &nx, row_batch, rows, nullptr, 1, nx, as_fftw(work), nullptr,
                                  1, hx, FFTW_ESTIMATE);
  });
  backward_plans[0] = make_plan([&] {
    return fftw_plan_many_dft_c2r(1, &nx, row_batch, as_fftw(work), nullptr, 1, hx, rows, nullptr,
                                  1, nx, FFTW_ESTIMATE);
  });
  for (const unsigned int axis : {1, 2})
    for (const int sign : {FFTW_FORWARD, FFTW_BACKWARD}) {
      const int n = static_cast<int>(period[axis]);
      const int count = static_cast<int>(axis == 1 ? size[2] : period[1]);
      const int stride = axis == 1 ? 1 : static_cast<int>(plane_stride);
      const int distance = axis == 1 ? static_cast<int>(plane_stride) : 1;
      (sign == FFTW_FORWARD ? forward_plans : backward_plans)[axis] = make_plan([&] {
        return fftw_plan_many_dft(1, &n, count, as_fftw(work), nullptr, stride, distance,
                                  as_fftw(work), nullptr, stride, distance, sign, FFTW_ESTIMATE);
      });
    }
}

void Convolution::set_kernel(const std::function<double(const Sizes &)> &kernel,
                             const std::function<double(double)> &factor) {
  symbol.resize(half[0] * half[1] * half[2]);
  const auto for_each_entry = [&](const auto &visit) {
    parallel_for(half[0], 4, [&](const std::size_t begin, const std::size_t end) {
      double *entry = &symbol[begin * half[1] * half[2]];
      for (std::size_t i = begin; i < end; ++i)
        for (std::size_t k = 0; k < half[2]; ++k)
          for (std::size_t j = 0; j < half[1]; ++j)
            visit(Sizes{i, j, k}, *entry++);
    });
  };
  for_each_entry([&](const Sizes &offset, double &entry) { entry = kernel(offset); });

  // The Fourier transform of an even sequence is the cosine transform of its first half.
  std::vector<int> lengths;
  for (const unsigned int axis : {0, 2, 1})
    if (period[axis] > 1)
      lengths.push_back(static_cast<int>(half[axis]));
  const std::vector<fftw_r2r_kind> kinds(lengths.size(), FFTW_REDFT00);
  const Plan plan = make_plan([&] {
    return fftw_plan_r2r(static_cast<int>(lengths.size()), lengths.data(), symbol.data(),
                         symbol.data(), kinds.data(), FFTW_ESTIMATE);
  });
  fftw_execute(plan.get());

  std::array<std::vector<double>, 3> factors;
  for (unsigned int axis = 0; axis < 3; ++axis) {
    const auto n = static_cast<double>(period[axis]);
    for (std::size_t i = 0; i < half[axis]; ++i)
      factors[axis].push_back(n > 1 ? factor(2 * M_PI * static_cast<double>(i) / n) / n : 1);
  }
  for_each_entry([&](const Sizes &k, double &entry) {
    entry *= factors[0][k[0]] * factors[1][k[1]] * factors[2][k[2]];
  });
}

void Convolution::apply(const LatticeView &lattice) {
  transform_rows(lattice, true);
  parallel_for(half[0], 2, [&](const std::size_t begin, const std::size_t end) {
    for (std::size_t frequency = begin; frequency < end; ++frequency)
      convolve_plane(frequency);
  });
  transform_rows(lattice, false);
}

void Convolution::transform_rows(const LatticeView &lattice, const bool forward) {
  const std::size_t n_rows = size[1] * size[2];
  parallel_for(n_rows, 16 * row_batch, [&](const std::size_t begin, const std::size_t end) {
    Complex *const spectra = work_space(2 * row_batch * half[0]);
    double *const rows = as_real(spectra + row_batch * half[0]);
    std::fill_n(spectra, 2 * row_batch * half[0], 0);
    const auto lattice_row = [&](const std::size_t row) {
      return lattice.values + row % size[1] * lattice.row_stride +
             row / size[1] * lattice.plane_stride;
    };
    for (std::size_t first = begin; first < end; first += row_batch) {
      const std::size_t count = std::min(row_batch, end - first);
      if (forward) {
        for (std::size_t r = 0; r < count; ++r)
          std::copy_n(lattice_row(first + r), size[0], rows + r * period[0]);
        fftw_execute_dft_r2c(forward_plans[0].get(), rows, as_fftw(spectra));
        for (std::size_t i = 0; i < half[0]; ++i)
          for (std::size_t r = 0; r < count; ++r)
            planes[i * n_rows + first + r] = spectra[r * half[0] + i];
      } else {
        for (std::size_t i = 0; i < half[0]; ++i)
          for (std::size_t r = 0; r < count; ++r)
            spectra[r * half[0] + i] = planes[i * n_rows + first + r];
        fftw_execute_dft_c2r(backward_plans[0].get(), as_fftw(spectra), rows);
        for (std::size_t r = 0; r < count; ++r)
          std::copy_n(rows + r * period[0], size[0], lattice_row(first + r));
      }
    }
  });
}

void Convolution::convolve_plane(const std::size_t frequency) {
  Complex *const work = work_space(plane_stride * period[2]);
  Complex *const plane = &planes[frequency * size[1] * size[2]];
  std::fill_n(work, plane_stride * period[2], 0);
  for (std::size_t k = 0; k < size[2]; ++k)
    std::copy_n(plane + k * size[1], size[1], work + k * plane_stride);
  for (const unsigned int axis : {1, 2})
    fftw_execute_dft(forward_plans[axis].get(), as_fftw(work), as_fftw(work));

  for (std::size_t k = 0; k < period[2]; ++k) {
    const double *const factors =
        &symbol[(frequency * half[2] + std::min(k, period[2] - k)) * half[1]];
    Complex *const row = work + k * plane_stride;
    for (std::size_t j = 0; j < half[1]; ++j)
      row[j] *= factors[j];
    for (std::size_t j = half[1]; j < period[1]; ++j)
      row[j] *= factors[period[1] - j];
  }

  for (const unsigned int axis : {2, 1})
    fftw_execute_dft(backward_plans[axis].get(), as_fftw(work), as_fftw(work));
  for (std::size_t k = 0; k < size[2]; ++k)
    std::copy_n(work + k * plane_stride, size[1], plane + k * size[1]);
}

} // namespace ibim::internal
