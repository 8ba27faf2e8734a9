#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <tuple>
#include <vector>

namespace ibim::internal {

/// What a node of a formula computes. Comparisons give 1 or 0; `select(c, a, b)` is `a` where `c`
/// is not zero, and `b` elsewhere.
enum class Op : std::uint8_t {
  // clang-format off
  constant, variable,
  negate, square, sqrt, abs, exp, log, sin, cos, tan, asin, acos, atan, sinh, cosh, tanh,
  add, subtract, multiply, divide, power, atan2, min, max, less, less_equal, equal,
  select
  // clang-format on
};

/// The number of arguments of `op`.
unsigned int arity(Op op);

/// The value of `op`, which is neither a constant nor a variable.
double evaluate(Op op, double a, double b = 0, double c = 0);

/**
 * Formulas as one acyclic graph in which equal subexpressions are one node, and arguments come
 * before their uses. Derivatives are further nodes of the same graph, so they share their work
 * with the value, and those that vanish cost nothing.
 */
class ExpressionGraph {
public:
  using Id = unsigned int;

  struct Node {
    Op op;
    std::array<Id, 3> arguments; ///< For a variable, the first is its number.
    double value;                ///< Of a constant.
  };

  Id constant(double value);
  Id variable(unsigned int number);

  /// The node for `op(a, b, c)`, with constants folded and identities such as `x * 1` removed.
  Id apply(Op op, Id a, Id b = 0, Id c = 0);

  /// The derivative of `root` by the variable of this number.
  Id derivative(Id root, unsigned int number);

  /// `root`, with `replacement` wherever it has `node`.
  Id substitute(Id root, Id node, Id replacement);

  /// A graph of just what `root` depends on, and its node in that.
  std::pair<ExpressionGraph, Id> extract(Id root) const;

  /// The degree of `root` as a polynomial in the variables and in its square roots, or `too_high`
  /// if it is that or more, or is none.
  unsigned int degree(Id root, unsigned int too_high) const;

  /// The nodes that `roots` depend on, themselves included, arguments first.
  std::vector<Id> dependencies(const std::vector<Id> &roots) const;

  const Node &operator[](const Id id) const { return nodes[id]; }
  std::size_t size() const { return nodes.size(); }

private:
  Id intern(const Node &node);
  bool is(Id id, double value) const;
  Id integer_power(Id base, int exponent);
  Id chain_rule(Id id, const std::array<Id, 3> &inner);

  std::vector<Node> nodes;
  std::map<std::tuple<Op, std::array<Id, 3>, std::uint64_t>, Id> known;
};

} // namespace ibim::internal
