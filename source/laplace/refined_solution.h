#pragma once

#include <ibim/base/options.h>

#include "laplace/dirichlet.h"

namespace ibim::internal {

struct RefinedSolution {
  std::shared_ptr<const DirichletSolution> solution;
  Report report;
};

/// The relative change, in what the caller wants to know, from a coarser solution to a finer one.
using Change =
    std::function<double(const DirichletSolution &coarser, const DirichletSolution &finer)>;

/// Solves on ever finer grids, each from the solution on the last, until `change` is small enough.
RefinedSolution solve_to_tolerance(const std::shared_ptr<const Shape> &shape, Side side,
                                   const FootFunction &data, const Options &options,
                                   const Change &change);

/// Solves once, on a given rule.
RefinedSolution solve_on_rule(const std::shared_ptr<const Rule> &rule, Side side,
                              const FootFunction &data, const Options &options);

/// A bound on the change anywhere, relative to the largest boundary value.
double change_everywhere(const DirichletSolution &finer);

} // namespace ibim::internal
