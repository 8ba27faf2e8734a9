#pragma once

#include <optional>
#include <string_view>

namespace ibim::internal {

/// If the text is one. Decimal commas, digit groups and Fortran's exponents are understood.
std::optional<double> to_number(std::string_view text);

} // namespace ibim::internal
