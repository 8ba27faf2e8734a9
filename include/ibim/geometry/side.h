#pragma once

namespace ibim {

/// The side of a closed shape on which to solve. A cavity is outside.
enum class Side { inside, outside };

} // namespace ibim
