#pragma once

#include <type_traits>

namespace ibim::internal {

/// The type itself, spelt so that an argument converts to it in a call of a template.
template <typename Type>
using NonDeduced = std::enable_if_t<true, Type>;

} // namespace ibim::internal
