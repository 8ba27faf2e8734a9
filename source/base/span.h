#pragma once

#include <cstddef>
#include <vector>

namespace ibim::internal {

/// A view of some consecutive values. deal.II's ArrayView would double each file's time to compile.
template <typename T>
class Span {
public:
  Span(const T *first, const std::size_t n) : first(first), n(n) {}
  Span(const std::vector<T> &values) : Span(values.data(), values.size()) {}

  std::size_t size() const { return n; }
  const T &operator[](const std::size_t i) const { return first[i]; }
  const T *begin() const { return first; }
  const T *end() const { return first + n; }

private:
  const T *first;
  std::size_t n;
};

} // namespace ibim::internal
