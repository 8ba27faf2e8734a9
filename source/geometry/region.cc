#include "geometry/region.h"

#include <ibim/base/exceptions.h>

#include "base/formula_parser.h"
#include "base/program.h"
#include "base/text.h"

namespace ibim::internal {
namespace {

using Id = ExpressionGraph::Id;

/// Beyond this many cuts, what is left of a formula is taken as one.
constexpr unsigned int max_cuts = 256;

class RegionBuilder {
public:
  RegionBuilder(ExpressionGraph &graph, const unsigned int spacedim)
      : graph(graph), spacedim(spacedim) {}

  Region condition(const Id id) {
    const auto [a, b, c] = graph[id].arguments;
    if (is_comparison(id))
      return negative(graph.apply(Op::subtract, a, b), 1, graph.constant(0));
    if (graph[id].op == Op::equal)
      throw InvalidInput("A condition with '==' leaves nothing to integrate over. Use '<' or '>'.");
    if (is_condition(id, 0))
      return {is_or(id) ? Region::Kind::any_of : Region::Kind::all_of,
              {},
              {condition(a), condition(b)}};
    return negative(id, 1, graph.constant(0));
  }

private:
  bool is_comparison(const Id id) const {
    return graph[id].op == Op::less || graph[id].op == Op::less_equal;
  }

  bool is_or(const Id id) const { return graph[id].op == Op::add || graph[id].op == Op::max; }

  bool is_condition(const Id id, const unsigned int depth) const {
    const auto [a, b, c] = graph[id].arguments;
    const bool is_and = graph[id].op == Op::multiply || graph[id].op == Op::min;
    return is_comparison(id) || ((is_and || is_or(id)) && depth < max_cuts &&
                                 is_condition(a, depth + 1) && is_condition(b, depth + 1));
  }

  /// Whether `id` is a min, a max or an abs, perhaps with signs, constant factors and terms added.
  bool has_branches(const Id id, const unsigned int depth = 0) const {
    const Op op = graph[id].op;
    const auto [a, b, c] = graph[id].arguments;
    if (op == Op::min || op == Op::max || op == Op::abs)
      return true;
    const bool is_linear =
        op == Op::add || op == Op::subtract ||
        (op == Op::multiply && (graph[a].op == Op::constant || graph[b].op == Op::constant));
    return depth < 8 && (is_linear || op == Op::negate) &&
           (has_branches(a, depth + 1) || (is_linear && has_branches(b, depth + 1)));
  }

  /// Where `factor * id + offset` is negative.
  Region negative(const Id id, const double factor, const Id offset) {
    const auto plus = [&](const double scale, const Id term) {
      return graph.apply(Op::add, graph.apply(Op::multiply, graph.constant(scale), term), offset);
    };
    const auto [op, arguments, value] = graph[id];
    const auto [a, b, c] = arguments;
    if (n_branches >= max_cuts || !has_branches(id))
      return n_branches < max_cuts && has_branches(offset)
                 ? negative(offset, 1, graph.apply(Op::multiply, graph.constant(factor), id))
                 : cut(plus(factor, id));
    if (op == Op::negate)
      return negative(a, -factor, offset);
    if (op == Op::multiply)
      return graph[a].op == Op::constant ? negative(b, factor * graph[a].value, offset)
                                         : negative(a, factor * graph[b].value, offset);
    if (op == Op::add || op == Op::subtract) {
      const double second = op == Op::add ? factor : -factor;
      return has_branches(a) ? negative(a, factor, plus(second, b))
                             : negative(b, second, plus(factor, a));
    }
    ++n_branches;
    return {(op == Op::min) == (factor > 0) ? Region::Kind::any_of : Region::Kind::all_of,
            {},
            {negative(a, factor, offset),
             op == Op::abs ? negative(a, -factor, offset) : negative(b, factor, offset)}};
  }

  Region cut(const Id id) {
    const Program program(
        graph, {id, graph.derivative(id, 0), graph.derivative(id, 1), graph.derivative(id, 2)});
    const auto evaluate = [program, dim = spacedim](const ClosestPoint *projections,
                                                    const std::size_t n, CutValue *values) {
      std::array<Column, 3> points{};
      for (std::size_t i = 0; i < n; ++i)
        for (unsigned int axis = 0; axis < 3; ++axis)
          points[axis][i] = projections[i].point[axis];
      std::array<Column, 4> jets;
      program.evaluate(points.data(), n, jets.data());
      for (std::size_t i = 0; i < n; ++i) {
        if (std::isnan(jets[0][i]))
          throw InvalidInput(concat("The condition is not defined at ",
                                    point_text(projections[i].point, dim),
                                    ". Give one that is defined on the whole shape."));
        values[i] = {jets[0][i], {{jets[1][i], jets[2][i], jets[3][i]}}};
      }
    };
    return {Region::Kind::cut, evaluate, {}};
  }

  ExpressionGraph &graph;
  unsigned int spacedim;
  unsigned int n_branches = 0;
};

} // namespace

Region parse_region(const unsigned int spacedim, const std::string &formula) {
  ExpressionGraph graph;
  const Id root = parse_formula(formula, {"x", "y", spacedim == 3 ? "z" : ""}, graph);
  return RegionBuilder(graph, spacedim).condition(root);
}

} // namespace ibim::internal
