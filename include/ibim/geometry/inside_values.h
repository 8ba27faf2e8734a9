#pragma once

namespace ibim {

/// Which side of a level is inside.
enum class InsideValues { below, above };

} // namespace ibim
