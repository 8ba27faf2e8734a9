#include "geometry/formula/switches.h"

namespace ibim::internal {
namespace {

using NodeId = ExpressionGraph::Id;

/// The distance to a box has some 200 cases, and these take about a tenth of a second.
constexpr unsigned int max_cases = 2000;

/// So many kinks in a row would make far more cases than that.
constexpr std::size_t max_case_depth = 100;

class CaseSplitter {
public:
  CaseSplitter(ExpressionGraph &graph, LeafTable &leaves) : graph(graph), leaves(leaves) {}

  Boolean negative(const NodeId id) {
    if (n_cases > max_cases || assumed.size() > max_case_depth) {
      n_cases = max_cases + 1;
      return {};
    }
    const std::optional<NodeId> kink = innermost_kink(graph, id);
    if (!kink)
      return leaves.negative(id, false);
    const Choice choice = choice_at(*kink);
    const auto [a, b] = choice.compared;
    if (const bool is_known_less = follows(a, b); is_known_less || follows(b, a))
      return negative(
          graph.substitute(id, *kink, is_known_less ? choice.if_less : choice.otherwise));
    ++n_cases;

    const auto assuming = [&](const Order &order, const NodeId branch) {
      assumed.push_back(order);
      Boolean set = negative(graph.substitute(id, *kink, branch));
      assumed.pop_back();
      return set;
    };
    Boolean if_less = assuming({a, b}, choice.if_less);
    Boolean otherwise = assuming({b, a}, choice.otherwise);
    if (if_less == otherwise)
      return if_less;
    const Boolean is_less = leaves.negative(graph.apply(Op::subtract, a, b), true);
    return (is_less & std::move(if_less)) | ((!is_less) & std::move(otherwise));
  }

  unsigned int n_cases = 0;

private:
  /// Two nodes, of which the first is the less.
  using Order = std::array<NodeId, 2>;

  struct Choice {
    Order compared;
    NodeId if_less;
    NodeId otherwise;
  };

  Choice choice_at(const NodeId kink) {
    const Op op = graph[kink].op;
    const auto [a, b, c] = graph[kink].arguments;
    if (op == Op::abs)
      return {{a, graph.constant(0)}, graph.apply(Op::negate, a), a};
    if (op == Op::min || op == Op::max)
      return {{a, b}, op == Op::min ? a : b, op == Op::min ? b : a};
    return {{a, b}, graph.constant(1), graph.constant(0)};
  }

  /// Whether a chain of assumptions shows that a is not more than b. That rules out the cases which
  /// hold nowhere, and whose leaves would be singular just on the edges.
  bool follows(const NodeId a, const NodeId b) const {
    const auto is_at_most = [&](const NodeId low, const NodeId high) {
      return low == high || (graph[low].op == Op::constant && graph[high].op == Op::constant &&
                             graph[low].value <= graph[high].value);
    };
    std::vector<NodeId> above{a};
    for (std::size_t i = 0; i < above.size(); ++i) {
      if (is_at_most(above[i], b))
        return true;
      for (const auto &[low, high] : assumed)
        if (is_at_most(above[i], low) && std::find(above.begin(), above.end(), high) == above.end())
          above.push_back(high);
    }
    return false;
  }

  ExpressionGraph &graph;
  LeafTable &leaves;
  std::vector<Order> assumed;
};

} // namespace

std::optional<NodeId> innermost_kink(const ExpressionGraph &graph, const NodeId root) {
  const std::vector<NodeId> nodes = graph.dependencies({root});
  // Both branches of abs(a)^p are singular at a = 0 unless p is whole, and then it is no power but
  // a product.
  const auto is_used_bare = [&](const NodeId kink) {
    return kink == root || std::any_of(nodes.begin(), nodes.end(), [&](const NodeId user) {
             const auto &arguments = graph[user].arguments;
             return graph[user].op != Op::power && graph[user].op != Op::sqrt &&
                    std::count(arguments.begin(), arguments.begin() + arity(graph[user].op), kink) >
                        0;
           });
  };
  for (const NodeId id : nodes)
    if (const Op op = graph[id].op; op == Op::min || op == Op::max || op == Op::less ||
                                    op == Op::less_equal || (op == Op::abs && is_used_bare(id)))
      return id;
  return {};
}

std::optional<Boolean> negative_by_cases(ExpressionGraph &graph, const NodeId root,
                                         LeafTable &leaves) {
  CaseSplitter splitter(graph, leaves);
  Boolean set = splitter.negative(root);
  return splitter.n_cases <= max_cases ? std::optional(std::move(set)) : std::nullopt;
}

} // namespace ibim::internal
