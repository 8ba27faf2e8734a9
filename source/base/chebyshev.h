#pragma once

#include <functional>
#include <vector>

namespace ibim::internal {

/// The first `n` coefficients of f = sum c_k T_k on [-1, 1], by interpolation.
std::vector<double> chebyshev_series(const std::function<double(double)> &f, unsigned int n);

/// The same polynomial in powers of its argument. Only low degrees keep their accuracy.
std::vector<double> to_monomials(const std::vector<double> &chebyshev);

} // namespace ibim::internal
