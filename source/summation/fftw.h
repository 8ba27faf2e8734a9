#pragma once

#include <fftw3.h>

#include <complex>
#include <functional>
#include <memory>
#include <vector>

namespace ibim::internal {

using Complex = std::complex<double>;

struct PlanDeleter {
  void operator()(fftw_plan plan) const;
};
using Plan = std::unique_ptr<fftw_plan_s, PlanDeleter>;

/// Calls one of FFTW's planners, which only one thread may be in. Plans are to be made with
/// FFTW_ESTIMATE: measured ones take longer than most solves, and differ from run to run.
Plan make_plan(const std::function<fftw_plan()> &planner);

/// This thread's work space for at least `size` numbers, aligned as plans expect. It stays the
/// same between calls, because fresh pages cost more than the transforms.
Complex *work_space(std::size_t size);

inline fftw_complex *as_fftw(Complex *numbers) {
  return reinterpret_cast<fftw_complex *>(numbers);
}
inline double *as_real(Complex *numbers) {
  return reinterpret_cast<double *>(numbers);
}

/// The least even size from `size` on that FFTW is quick for.
std::size_t fast_size(std::size_t size);

} // namespace ibim::internal
