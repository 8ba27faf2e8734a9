#pragma once

#include "base/formulas/expression.h"

#include <cstddef>
#include <string>
#include <vector>

namespace ibim::internal {

constexpr std::size_t max_formula_length = 1'000'000;
constexpr unsigned int max_formula_nesting = 1000;

/**
 * Adds the formula `text` to `graph` and returns its node. A variable's number is its place in
 * `variables`, where an empty name reserves a number.
 *
 * @throws InvalidInput with the place and the kind of a mistake.
 */
ExpressionGraph::Id parse_formula(const std::string &text,
                                  const std::vector<std::string> &variables,
                                  ExpressionGraph &graph);

} // namespace ibim::internal
