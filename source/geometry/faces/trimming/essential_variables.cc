#include "geometry/faces/trimming/essential_variables.h"

#include <algorithm>
#include <array>
#include <limits>
#include <map>

namespace ibim::internal {
namespace {

/// About ten milliseconds. The faces of a rounded box take some hundreds.
constexpr std::size_t max_diagram_steps = 50'000;

/// A reduced, ordered binary decision diagram (Bryant, 1986). Equal functions are one node of it,
/// so a function's nodes test just the variables that matter.
class DecisionDiagram {
public:
  using Node = unsigned int;

  Node of(const Boolean &tree) {
    if (tree.kind == Boolean::Kind::variable)
      return decision(tree.number, never, always);
    if (tree.kind == Boolean::Kind::negation)
      return choose(of(tree.parts[0]), never, always);
    const bool is_all = tree.kind == Boolean::Kind::all_of;
    Node whole = is_all ? always : never;
    for (auto part = tree.parts.rbegin(); part != tree.parts.rend(); ++part)
      whole = is_all ? choose(of(*part), whole, never) : choose(of(*part), always, whole);
    return whole;
  }

  bool is_complete() const { return choices.size() < max_diagram_steps; }

  /// The variables that a node tests, in rising order.
  std::vector<unsigned int> variables(const Node root) const {
    std::vector<bool> is_reached(decisions.size());
    is_reached[root] = true;
    std::vector<unsigned int> found;
    for (Node node = root; node > always; --node)
      if (const auto &[variable, if_false, if_true] = decisions[node]; is_reached[node]) {
        found.push_back(variable);
        is_reached[if_false] = is_reached[if_true] = true;
      }
    std::sort(found.begin(), found.end());
    return found;
  }

private:
  using Triple = std::array<unsigned int, 3>;

  static constexpr Node never = 0;
  static constexpr Node always = 1;
  static constexpr unsigned int no_variable = std::numeric_limits<unsigned int>::max();

  Node decision(const unsigned int variable, const Node if_false, const Node if_true) {
    if (if_false == if_true)
      return if_true;
    const auto [entry, is_new] = known.try_emplace({variable, if_false, if_true}, decisions.size());
    if (is_new)
      decisions.push_back(entry->first);
    return entry->second;
  }

  /// The function that is `yes` where `condition` holds, and else `no`.
  Node choose(const Node condition, const Node yes, const Node no) {
    if (condition <= always || yes == no || !is_complete())
      return condition == always ? yes : no;
    if (const auto entry = choices.find({condition, yes, no}); entry != choices.end())
      return entry->second;
    const unsigned int first =
        std::min({decisions[condition][0], decisions[yes][0], decisions[no][0]});
    const auto branch = [&](const unsigned int k) {
      const auto part = [&](const Node node) {
        return decisions[node][0] == first ? decisions[node][k] : node;
      };
      return choose(part(condition), part(yes), part(no));
    };
    const Node result = decision(first, branch(1), branch(2));
    return choices[{condition, yes, no}] = result;
  }

  /// A variable, and the nodes for when it is false and true. Those come earlier.
  std::vector<Triple> decisions{{no_variable, never, never}, {no_variable, always, always}};
  std::map<Triple, Node> known;
  std::map<Triple, Node> choices;
};

} // namespace

Boolean without_idle_variables(const Boolean &function) {
  DecisionDiagram diagram;
  const std::vector<unsigned int> essential = diagram.variables(diagram.of(function));
  if (!diagram.is_complete())
    return function;
  return function.given([&](const unsigned int k) {
    return std::binary_search(essential.begin(), essential.end(), k) ? std::nullopt
                                                                     : std::optional(false);
  });
}

} // namespace ibim::internal
