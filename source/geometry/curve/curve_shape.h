#pragma once

#include "geometry/shape.h"

#include <optional>

namespace ibim::internal {

/**
 * The curve whose coordinates are `formulas` in t, for t from `first` to `last`. If its ends meet
 * smoothly it is closed. Else it goes on past them, and its region cuts it there.
 *
 * @throws InvalidInput if it is not finite, has no length, or misses the domain.
 */
std::shared_ptr<const Shape> make_curve(const std::vector<std::string> &formulas, double first,
                                        double last, const std::optional<Domain> &domain);

} // namespace ibim::internal
