#include "geometry/formula/split_formula.h"

#include <ibim/base/exceptions.h>

#include "base/formulas/formula_parser.h"
#include "geometry/formula/switches.h"

#include <numeric>

namespace ibim::internal {
namespace {

using NodeId = ExpressionGraph::Id;

/// Beyond this many branches, what is left of a formula is taken as one leaf.
constexpr unsigned int max_branches = 2000;

/// How deep in signs, factors and sums a min, a max or an abs is looked for.
constexpr unsigned int max_linear_depth = 8;

bool is_kink(const Op op) {
  return op == Op::min || op == Op::max || op == Op::abs;
}

class FormulaSplitter {
public:
  /// @param uses_switches Whether to split at kinks inside other functions too, as in sqrt(max(x,
  /// 0)).
  FormulaSplitter(const unsigned int dim, const std::string &formula, const bool uses_switches)
      : root(parse_formula(formula, {"x", "y", dim == 3 ? "z" : ""}, graph)), leaves(graph, dim),
        uses_switches(uses_switches) {}

  FormulaSplitter(const unsigned int dim, const std::pair<ExpressionGraph, NodeId> &node)
      : graph(node.first), root(node.second), leaves(graph, dim), uses_switches(false) {}

  Boolean condition(const NodeId id) {
    const auto [a, b, c] = graph[id].arguments;
    if (is_comparison(id))
      return negative(graph.apply(Op::subtract, a, b));
    if (graph[id].op == Op::equal)
      throw InvalidInput("A condition with '==' leaves nothing to integrate over. Use '<' or '>'.");
    if (!is_condition(id, 0))
      return negative(id);
    Boolean first = condition(a);
    return is_or(id) ? std::move(first) | condition(b) : std::move(first) & condition(b);
  }

  Boolean negative(const NodeId id) { return negative(id, 1, graph.constant(0)); }

  bool has_too_many_branches() const { return n_branches >= max_branches; }

  ExpressionGraph graph;
  const NodeId root;
  LeafTable leaves;

private:
  bool is_comparison(const NodeId id) const {
    return graph[id].op == Op::less || graph[id].op == Op::less_equal;
  }
  bool is_or(const NodeId id) const { return graph[id].op == Op::add || graph[id].op == Op::max; }

  bool is_condition(const NodeId id, const unsigned int depth) const {
    const auto [a, b, c] = graph[id].arguments;
    const bool is_and = graph[id].op == Op::multiply || graph[id].op == Op::min;
    return is_comparison(id) || ((is_and || is_or(id)) && depth < max_formula_nesting &&
                                 is_condition(a, depth + 1) && is_condition(b, depth + 1));
  }

  /// Whether `id` is a min, a max or an abs, perhaps with signs, constant factors and terms added.
  bool has_branches(const NodeId id, const unsigned int depth = 0) const {
    const Op op = graph[id].op;
    const auto [a, b, c] = graph[id].arguments;
    if (is_kink(op) || depth == max_linear_depth)
      return is_kink(op);
    if (op == Op::negate || (op == Op::divide && graph[b].op == Op::constant))
      return has_branches(a, depth + 1);
    const bool is_linear =
        op == Op::add || op == Op::subtract ||
        (op == Op::multiply && (graph[a].op == Op::constant || graph[b].op == Op::constant));
    return is_linear && (has_branches(a, depth + 1) || has_branches(b, depth + 1));
  }

  /// Where `factor * id + offset` is negative.
  Boolean negative(const NodeId id, const double factor, const NodeId offset) {
    const auto plus = [&](const double scale, const NodeId term) {
      return graph.apply(Op::add, graph.apply(Op::multiply, graph.constant(scale), term), offset);
    };
    const auto [op, arguments, value] = graph[id];
    const auto [a, b, c] = arguments;
    if (has_too_many_branches())
      return leaves.negative(plus(factor, id), false);
    // Cases are fewer if they see all the kinks at once.
    if (uses_switches && !has_branches(offset) && innermost_kink(graph, offset))
      return switched(plus(factor, id));
    if (!has_branches(id))
      return has_branches(offset)
                 ? negative(offset, 1, graph.apply(Op::multiply, graph.constant(factor), id))
                 : switched(plus(factor, id));
    if (op == Op::negate)
      return negative(a, -factor, offset);
    if (op == Op::divide)
      return negative(a, factor / graph[b].value, offset);
    if (op == Op::multiply)
      return graph[a].op == Op::constant ? negative(b, factor * graph[a].value, offset)
                                         : negative(a, factor * graph[b].value, offset);
    if (op == Op::add || op == Op::subtract) {
      const double second = op == Op::add ? factor : -factor;
      return has_branches(a) ? negative(a, factor, plus(second, b))
                             : negative(b, second, plus(factor, a));
    }
    ++n_branches;
    Boolean first = negative(a, factor, offset);
    Boolean second = op == Op::abs ? negative(a, -factor, offset) : negative(b, factor, offset);
    return (op == Op::min) == (factor > 0) ? std::move(first) | std::move(second)
                                           : std::move(first) & std::move(second);
  }

  /// Where `id` is negative, if it has no branches that add up.
  Boolean switched(const NodeId id) {
    std::optional<Boolean> cases =
        uses_switches ? negative_by_cases(graph, id, leaves) : std::nullopt;
    if (uses_switches && !cases)
      n_branches = max_branches;
    return cases ? std::move(*cases) : leaves.negative(id, false);
  }

  bool uses_switches;
  unsigned int n_branches = 0;
};

} // namespace

Boolean SplitFormula::adopt(const SplitFormula &other) {
  std::vector<unsigned int> numbers(other.leaves.size());
  std::iota(numbers.begin(), numbers.end(), leaves.size());
  leaves.insert(leaves.end(), other.leaves.begin(), other.leaves.end());
  return other.set.renumbered(numbers);
}

std::vector<Boolean> SplitFormula::divide(const std::vector<SplitFormula> &others) {
  std::vector<Boolean> pieces{set};
  for (const SplitFormula &other : others) {
    const Boolean side = adopt(other);
    for (const Boolean &piece : std::exchange(pieces, {}))
      pieces.insert(pieces.end(), {piece & side, piece & !side});
  }
  return pieces;
}

bool SplitFormula::holds(const Vec3 &point) const {
  const auto is_negative = [&](const unsigned int k) {
    return std::optional(leaves[k].field->is_negative_in({point, point}).value_or(false));
  };
  return set.given(is_negative).value() == true;
}

bool SplitFormula::has_kinks() const {
  return std::any_of(leaves.begin(), leaves.end(),
                     [](const Leaf &leaf) { return leaf.field->has_kinks; });
}

unsigned int piece_at(const Seams &seams, const Vec3 &point) {
  unsigned int piece = 0;
  for (const SplitFormula &seam : seams)
    piece = 2 * piece + (seam.holds(point) ? 1 : 0);
  return piece;
}

SplitFormula split_level_set(const unsigned int dim, const std::string &formula) {
  FormulaSplitter splitter(dim, formula, true);
  const Boolean set = splitter.negative(splitter.root);
  if (!splitter.has_too_many_branches())
    return splitter.leaves.finish(set);
  return {{{std::make_shared<FormulaField>(dim, formula)}}, Boolean::variable(0), true};
}

SplitFormula split_condition(const unsigned int dim, const std::string &formula) {
  FormulaSplitter splitter(dim, formula, false);
  return splitter.leaves.finish(splitter.condition(splitter.root));
}

SplitFormula split_node(const unsigned int dim,
                        const std::pair<ExpressionGraph, ExpressionGraph::Id> &node) {
  FormulaSplitter splitter(dim, node);
  return splitter.leaves.finish(splitter.negative(splitter.root));
}

} // namespace ibim::internal
