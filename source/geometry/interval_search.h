#pragma once

#include "geometry/formula_field.h"
#include "geometry/shape.h"

namespace ibim::internal {

/**
 * Finds every component of a formula's zero set, however small. The box is halved again and again.
 * A cell is done with when interval arithmetic proves that it has no zero, or when it has a seed
 * and the formula rises along one direction throughout it, so that no closed piece can hide there.
 * A warning names a cell for which neither could be shown.
 *
 * @throws InvalidInput if the formula does not pass through zero in the domain.
 */
Findings search_intervals(const FormulaField &field, const Domain &domain);

} // namespace ibim::internal
