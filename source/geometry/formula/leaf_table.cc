#include "geometry/formula/leaf_table.h"

namespace ibim::internal {

LeafTable::LinearForm LeafTable::linear_form(const Id root) const {
  LinearForm form;
  std::vector<std::pair<Id, double>> left{{root, 1}};
  while (!left.empty()) {
    const auto [id, factor] = left.back();
    left.pop_back();
    const Op op = graph[id].op;
    const auto [a, b, c] = graph[id].arguments;
    if (op == Op::constant)
      form.constant += factor * graph[id].value;
    else if (op == Op::negate)
      left.emplace_back(a, -factor);
    else if (op == Op::add || op == Op::subtract)
      left.insert(left.end(), {{a, factor}, {b, op == Op::add ? factor : -factor}});
    else if (op == Op::multiply && graph[a].op == Op::constant)
      left.emplace_back(b, factor * graph[a].value);
    else if ((op == Op::multiply || op == Op::divide) && graph[b].op == Op::constant)
      left.emplace_back(a, evaluate(op, factor, graph[b].value));
    else if ((form.terms[id] += factor) == 0)
      form.terms.erase(id);
  }
  return form;
}

Interval LeafTable::range_of(const Id id) const {
  constexpr Interval all{-infinity, infinity};
  const std::array<Interval, 3> space{all, all, all};
  const auto [own_graph, root] = graph.extract(id);
  Interval range;
  Program(own_graph, {root}).enclose(space.data(), &range);
  return range;
}

std::optional<Boolean> LeafTable::without_square(const LinearForm &form, const bool is_switch) {
  const auto [term, factor] = *form.terms.begin();
  if (form.terms.size() > 1 || graph[term].op != Op::square || !(form.constant / factor < 0))
    return {};
  const Id base = graph[term].arguments[0];
  const Id radius = graph.constant(std::sqrt(-form.constant / factor));
  const bool opens_upwards = factor > 0;
  const auto below = [&](const Id side) {
    return negative(opens_upwards ? graph.apply(Op::subtract, side, radius)
                                  : graph.apply(Op::subtract, radius, side),
                    is_switch);
  };
  Boolean first = below(base);
  Boolean second = below(graph.apply(Op::negate, base));
  return factor > 0 ? std::move(first) & std::move(second) : std::move(first) | std::move(second);
}

std::optional<Boolean> LeafTable::without_root(const Id id, const LinearForm &form,
                                               const bool is_switch) {
  const auto is_variable = [&](const auto &term) { return graph[term.first].op == Op::variable; };
  const auto root = std::find_if_not(form.terms.begin(), form.terms.end(), is_variable);
  if (root == form.terms.end() || graph[root->first].op != Op::sqrt ||
      !std::all_of(std::next(root), form.terms.end(), is_variable))
    return {};
  const auto [term, factor] = *root;
  const Id radicand = graph[term].arguments[0];
  constexpr unsigned int cubic = 3;
  if (range_of(radicand).low < 0 ||
      (form.terms.size() > 1 && graph.degree(radicand, cubic) == cubic))
    return {};

  // The formula is factor (sqrt(radicand) - bound).
  const Id bound = graph.apply(Op::divide, graph.substitute(id, term, graph.constant(0)),
                               graph.constant(-factor));
  const Id square = graph.apply(Op::square, bound);
  if (factor > 0)
    return negative(graph.apply(Op::negate, bound), true) &
           negative(graph.apply(Op::subtract, radicand, square), is_switch);
  return negative(bound, true) | negative(graph.apply(Op::subtract, square, radicand), is_switch);
}

std::optional<Boolean> LeafTable::without_angle(const LinearForm &form, const bool is_switch) {
  const auto [term, factor] = *form.terms.begin();
  if (form.terms.size() > 1 || graph[term].op != Op::atan2)
    return {};
  // An angle above a bound is that of the mirror image below another.
  const double bound = -form.constant / std::abs(factor);
  if (std::abs(bound) >= M_PI)
    return Boolean::constant(bound > 0);
  const Id x = graph[term].arguments[1];
  const Id y =
      factor > 0 ? graph[term].arguments[0] : graph.apply(Op::negate, graph[term].arguments[0]);
  const Id beyond =
      graph.apply(Op::subtract, graph.apply(Op::multiply, graph.constant(std::cos(bound)), y),
                  graph.apply(Op::multiply, graph.constant(std::sin(bound)), x));
  Boolean below = negative(y, is_switch);
  return bound > 0 ? std::move(below) | negative(beyond, is_switch)
                   : std::move(below) & negative(beyond, is_switch);
}

Boolean LeafTable::negative(const Id id, const bool is_switch) {
  if (const auto entry = known.find({id, is_switch}); entry != known.end())
    return entry->second;
  return known[{id, is_switch}] = simplified(id, is_switch);
}

Boolean LeafTable::simplified(const Id id, const bool is_switch) {
  const LinearForm form = linear_form(id);
  if (form.terms.empty())
    return Boolean::constant(form.constant < 0);
  // One that only touches zero bounds nothing.
  if (const Interval range = range_of(id);
      !range.empty() && (range.low >= 0 || (range.continuous && range.high <= 0)))
    return Boolean::constant(range.low < 0);
  if (std::optional<Boolean> set = without_square(form, is_switch))
    return std::move(*set);
  if (std::optional<Boolean> set = without_root(id, form, is_switch))
    return std::move(*set);
  if (std::optional<Boolean> set = without_angle(form, is_switch))
    return std::move(*set);
  leaves.emplace_back(id, is_switch);
  return Boolean::variable(leaves.size() - 1);
}

SplitFormula LeafTable::finish(const Boolean &set) const {
  SplitFormula result;
  std::vector<unsigned int> used(leaves.size());
  for (const unsigned int k : set.variables()) {
    used[k] = result.leaves.size();
    result.leaves.push_back(
        {std::make_shared<FormulaField>(dim, graph.extract(leaves[k].first)), leaves[k].second});
  }
  result.set = set.renumbered(used);
  return result;
}

} // namespace ibim::internal
