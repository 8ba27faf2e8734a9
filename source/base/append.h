#pragma once

#include <utility>
#include <vector>

namespace ibim::internal {

template <typename T>
void append(std::vector<T> &to, const std::vector<T> &from) {
  to.insert(to.end(), from.begin(), from.end());
}

/// Without a copy, if `to` is empty.
template <typename T>
void append(std::vector<T> &to, std::vector<T> &&from) {
  if (to.empty())
    to = std::move(from);
  else
    append(to, std::as_const(from));
}

} // namespace ibim::internal
