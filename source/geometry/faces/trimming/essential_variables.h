#pragma once

#include "base/formulas/boolean.h"

namespace ibim::internal {

/// The same function, without the variables on which its value does not depend, as b in (a and b)
/// or (a and not b). Some may be left in a very large one.
Boolean without_idle_variables(const Boolean &function);

} // namespace ibim::internal
