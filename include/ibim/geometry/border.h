#pragma once

namespace ibim {

/// What becomes of a shape where it reaches its box, or the border of its samples.
enum class Border {
  close, ///< It is capped there, so that it encloses a region.
  open   ///< It ends there.
};

} // namespace ibim
