#include "base/formulas/expression.h"

#include <algorithm>
#include <cmath>
#include <cstring>

namespace ibim::internal {

unsigned int arity(const Op op) {
  if (op <= Op::variable)
    return 0;
  if (op < Op::add)
    return 1;
  return op == Op::select ? 3 : 2;
}

double evaluate(const Op op, const double a, const double b, const double c) {
  switch (op) {
  case Op::constant:
  case Op::variable: break;
  case Op::negate: return -a;
  case Op::square: return a * a;
  case Op::sqrt: return std::sqrt(a);
  case Op::abs: return std::abs(a);
  case Op::exp: return std::exp(a);
  case Op::log: return std::log(a);
  case Op::sin: return std::sin(a);
  case Op::cos: return std::cos(a);
  case Op::tan: return std::tan(a);
  case Op::asin: return std::asin(a);
  case Op::acos: return std::acos(a);
  case Op::atan: return std::atan(a);
  case Op::sinh: return std::sinh(a);
  case Op::cosh: return std::cosh(a);
  case Op::tanh: return std::tanh(a);
  case Op::add: return a + b;
  case Op::subtract: return a - b;
  case Op::multiply: return a * b;
  case Op::divide: return a / b;
  case Op::power: return std::pow(a, b);
  case Op::atan2: return std::atan2(a, b);
  case Op::min: return std::isunordered(a, b) ? a + b : std::min(a, b);
  case Op::max: return std::isunordered(a, b) ? a + b : std::max(a, b);
  case Op::less: return a < b ? 1 : 0;
  case Op::less_equal: return a <= b ? 1 : 0;
  case Op::equal: return a == b ? 1 : 0;
  case Op::select: return a != 0 ? b : c;
  }
  return a;
}

using Id = ExpressionGraph::Id;

Id ExpressionGraph::intern(const Node &node) {
  std::uint64_t bits = 0; // Unlike the doubles, their bits are ordered even for NaN.
  std::memcpy(&bits, &node.value, sizeof bits);
  const auto [entry, is_new] = known.try_emplace({node.op, node.arguments, bits}, nodes.size());
  if (is_new)
    nodes.push_back(node);
  return entry->second;
}

Id ExpressionGraph::constant(const double value) {
  return intern({Op::constant, {}, value});
}

Id ExpressionGraph::variable(const unsigned int number) {
  return intern({Op::variable, {number, 0, 0}, 0});
}

bool ExpressionGraph::is(const Id id, const double value) const {
  return nodes[id].op == Op::constant && nodes[id].value == value;
}

Id ExpressionGraph::integer_power(const Id base, const int exponent) {
  if (exponent < 0)
    return apply(Op::divide, constant(1), integer_power(base, -exponent));
  if (exponent == 0)
    return constant(1);
  if (exponent % 2 == 1)
    return apply(Op::multiply, base, integer_power(base, exponent - 1));
  return apply(Op::square, integer_power(base, exponent / 2));
}

Id ExpressionGraph::apply(const Op op, Id a, Id b, const Id c) {
  const auto is_constant = [&](const Id id) { return nodes[id].op == Op::constant; };
  const std::array<Id, 3> arguments{a, b, c};
  if (std::all_of(arguments.begin(), arguments.begin() + arity(op), is_constant))
    return constant(evaluate(op, nodes[a].value, nodes[b].value, nodes[c].value));

  // Beyond this, repeated squaring is no faster than pow().
  constexpr double largest_expanded_exponent = 64;
  switch (op) {
  case Op::negate:
    if (nodes[a].op == Op::negate)
      return nodes[a].arguments[0];
    break;
  case Op::square:
    if (nodes[a].op == Op::negate || nodes[a].op == Op::abs)
      return apply(Op::square, nodes[a].arguments[0]);
    break;
  case Op::sqrt:
    if (nodes[a].op == Op::square)
      return apply(Op::abs, nodes[a].arguments[0]);
    break;
  case Op::add:
    if (is(a, 0) || is(b, 0))
      return is(a, 0) ? b : a;
    break;
  case Op::subtract:
    if (is(a, 0) || is(b, 0))
      return is(b, 0) ? a : apply(Op::negate, b);
    break;
  case Op::multiply:
    if (is(a, 0) || is(b, 1))
      return a;
    if (is(b, 0) || is(a, 1))
      return b;
    if (a == b)
      return apply(Op::square, a);
    break;
  case Op::divide:
    if (is(a, 0) || is(b, 1))
      return a;
    break;
  case Op::power:
    if (is(b, 0.5))
      return apply(Op::sqrt, a);
    if (const double exponent = nodes[b].value; is_constant(b) &&
                                                exponent == std::round(exponent) &&
                                                std::abs(exponent) <= largest_expanded_exponent)
      return integer_power(a, static_cast<int>(exponent));
    break;
  case Op::select:
    if (is_constant(a) || b == c)
      return is(a, 0) ? c : b;
    break;
  default: break;
  }
  if ((op == Op::add || op == Op::multiply) && b < a)
    std::swap(a, b);
  return intern({op, {a, b, c}, 0});
}

Id ExpressionGraph::chain_rule(const Id id, const std::array<Id, 3> &inner) {
  const auto [a, b, c] = nodes[id].arguments;
  const auto [da, db, dc] = inner;
  const Id one = constant(1);
  const auto plus = [&](Id x, Id y) { return apply(Op::add, x, y); };
  const auto minus = [&](Id x, Id y) { return apply(Op::subtract, x, y); };
  const auto times = [&](Id x, Id y) { return apply(Op::multiply, x, y); };
  // Through the reciprocal, which all derivatives then share: division is slow.
  const auto over = [&](Id x, Id y) { return times(x, apply(Op::divide, one, y)); };

  switch (nodes[id].op) {
  case Op::negate: return apply(Op::negate, da);
  case Op::square: return times(times(constant(2), a), da);
  case Op::sqrt: return times(over(constant(0.5), id), da);
  case Op::abs:
    return apply(Op::select, apply(Op::less, a, constant(0)), apply(Op::negate, da), da);
  case Op::exp: return times(id, da);
  case Op::log: return over(da, a);
  case Op::sin: return times(apply(Op::cos, a), da);
  case Op::cos: return times(apply(Op::negate, apply(Op::sin, a)), da);
  case Op::tan: return times(plus(one, times(id, id)), da);
  case Op::asin: return over(da, apply(Op::sqrt, minus(one, times(a, a))));
  case Op::acos: return over(apply(Op::negate, da), apply(Op::sqrt, minus(one, times(a, a))));
  case Op::atan: return over(da, plus(one, times(a, a)));
  case Op::sinh: return times(apply(Op::cosh, a), da);
  case Op::cosh: return times(apply(Op::sinh, a), da);
  case Op::tanh: return times(minus(one, times(id, id)), da);
  case Op::add: return plus(da, db);
  case Op::subtract: return minus(da, db);
  case Op::multiply: return plus(times(da, b), times(a, db));
  case Op::divide: return over(minus(da, times(id, db)), b);
  case Op::power:
    return plus(times(times(b, apply(Op::power, a, minus(b, one))), da),
                times(times(id, apply(Op::log, a)), db));
  case Op::atan2: return over(minus(times(b, da), times(a, db)), plus(times(a, a), times(b, b)));
  case Op::min: return apply(Op::select, apply(Op::less, b, a), db, da);
  case Op::max: return apply(Op::select, apply(Op::less, a, b), db, da);
  case Op::select: return apply(Op::select, a, db, dc);
  default: return constant(0);
  }
}

Id ExpressionGraph::derivative(const Id root, const unsigned int number) {
  const Id zero = constant(0);
  std::vector<Id> result(root + 1, zero);
  for (const Id id : dependencies({root})) {
    const Node node = nodes[id];
    std::array<Id, 3> inner{zero, zero, zero};
    for (unsigned int i = 0; i < arity(node.op); ++i)
      inner[i] = result[node.arguments[i]];
    if (node.op == Op::variable && node.arguments[0] == number)
      result[id] = constant(1);
    else if (inner != std::array<Id, 3>{zero, zero, zero})
      result[id] = chain_rule(id, inner);
  }
  return result[root];
}

Id ExpressionGraph::substitute(const Id root, const Id node, const Id replacement) {
  std::map<Id, Id> result;
  for (const Id id : dependencies({root})) {
    Node changed = nodes[id];
    for (unsigned int i = 0; i < arity(changed.op); ++i)
      changed.arguments[i] = result[changed.arguments[i]];
    const auto [a, b, c] = changed.arguments;
    result[id] = id == node                                 ? replacement
                 : changed.arguments == nodes[id].arguments ? id
                                                            : apply(changed.op, a, b, c);
  }
  return result[root];
}

std::pair<ExpressionGraph, Id> ExpressionGraph::extract(const Id root) const {
  ExpressionGraph graph;
  std::map<Id, Id> copies;
  for (const Id id : dependencies({root})) {
    Node copy = nodes[id];
    for (unsigned int i = 0; i < arity(copy.op); ++i)
      copy.arguments[i] = copies[copy.arguments[i]];
    copies[id] = graph.intern(copy);
  }
  return {std::move(graph), copies[root]};
}

unsigned int ExpressionGraph::degree(const Id root, const unsigned int too_high) const {
  std::map<Id, unsigned int> degrees;
  for (const Id id : dependencies({root})) {
    const auto of = [&](const unsigned int k) { return degrees[nodes[id].arguments[k]]; };
    unsigned int result = too_high;
    switch (nodes[id].op) {
    case Op::constant: result = 0; break;
    case Op::variable:
    case Op::sqrt: result = 1; break;
    case Op::negate: result = of(0); break;
    case Op::square: result = 2 * of(0); break;
    case Op::add:
    case Op::subtract: result = std::max(of(0), of(1)); break;
    case Op::multiply: result = of(0) + of(1); break;
    case Op::divide: result = of(1) == 0 ? of(0) : too_high; break;
    default: break;
    }
    degrees[id] = std::min(result, too_high);
  }
  return degrees[root];
}

std::vector<Id> ExpressionGraph::dependencies(const std::vector<Id> &roots) const {
  std::vector<bool> is_listed(nodes.size());
  std::vector<Id> order;
  const auto list = [&](const Id id) {
    if (!is_listed[id])
      order.push_back(id);
    is_listed[id] = true;
  };
  std::for_each(roots.begin(), roots.end(), list);
  // NOLINTNEXTLINE(modernize-loop-convert): the list grows during the loop.
  for (std::size_t next = 0; next < order.size(); ++next) {
    const Node &node = nodes[order[next]];
    std::for_each(node.arguments.begin(), node.arguments.begin() + arity(node.op), list);
  }
  std::sort(order.begin(), order.end());
  return order;
}

} // namespace ibim::internal
