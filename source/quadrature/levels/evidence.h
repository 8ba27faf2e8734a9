#pragma once

#include "quadrature/levels/features.h"
#include "quadrature/rule.h"

namespace ibim::internal {

// What the nodes of a rule show of features that the search for them has missed.

/**
 * The suspects are the nodes at which the data stand out most from those around, and the sharpest
 * bends. If most of the error is at a few places, there is a spot at each, for a finer grid than it
 * had, and these are the first suspects. Collective.
 *
 * @param local_errors At each node, the square of the error of the solution on the grid before. It
 * may be empty.
 */
Evidence evidence_from(const Rule &rule, const Needs &needs,
                       const std::vector<double> &local_errors);

/// The seams of the data that run across a face between two of the samples, each once.
Seams crossing_seams(const std::vector<Seed> &samples, const Needs &needs);

} // namespace ibim::internal
