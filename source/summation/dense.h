#pragma once

// Products of matrices with some tens of rows. A BLAS spends as long on packing these as on the
// product, and would start threads of its own inside ours.

#include <cstddef>

namespace ibim::internal {

template <typename Number>
struct Matrix {
  Number *entries;
  std::size_t row_stride;
  std::size_t column_stride = 1;

  Matrix from(const std::size_t row, const std::size_t column) const {
    return {entries + row * row_stride + column * column_stride, row_stride, column_stride};
  }
};

/// C = A B, or C += A B. The rows of B and C are contiguous, and are taken to a padded() length.
template <typename Number>
struct Product {
  std::size_t n_rows;
  std::size_t n_columns;
  std::size_t n_terms;
  Matrix<const Number> a;
  Matrix<const Number> b;
  Matrix<Number> c;
  bool adds = false;
};

/// result[i] = factors[i] * sum_k arrays[k][i], for i from `begin` to `end`, both padded().
template <typename Number>
struct Blend {
  const Number *const *arrays;
  std::size_t n_arrays;
  const Number *factors;
  std::size_t begin;
  std::size_t end;
  Number *result; ///< Of the entry at `begin`.
};

void compute(const Product<float> &product);
void compute(const Product<double> &product);
void compute(const Blend<float> &blend);
void compute(const Blend<double> &blend);

} // namespace ibim::internal
