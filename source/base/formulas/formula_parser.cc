#include "base/formulas/formula_parser.h"

#include <ibim/base/exceptions.h>

#include "base/text.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <string_view>

namespace ibim::internal {
namespace {

using Id = ExpressionGraph::Id;

const std::map<std::string, Op, std::less<>> &functions() {
  static const std::map<std::string, Op, std::less<>> table{
      {"abs", Op::abs},   {"acos", Op::acos},   {"asin", Op::asin}, {"atan", Op::atan},
      {"cos", Op::cos},   {"atan2", Op::atan2}, {"cosh", Op::cosh}, {"exp", Op::exp},
      {"if", Op::select}, {"log", Op::log},     {"max", Op::max},   {"min", Op::min},
      {"pow", Op::power}, {"sin", Op::sin},     {"sinh", Op::sinh}, {"sqrt", Op::sqrt},
      {"tan", Op::tan},   {"tanh", Op::tanh}};
  return table;
}

bool is_letter(const char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
}

/// A formula pasted from a document has typographic signs and spaces: these are their plain forms.
std::string plain_text(std::string text) {
  for (const auto &[typographic, plain] :
       {std::pair<std::string_view, std::string_view>{"\u2212", "-"},
        {"\u2013", "-"},
        {"\u00d7", "*"},
        {"\u00b7", "*"},
        {"\u00b2", "^2"},
        {"\u00b3", "^3"},
        {"\u03c0", "pi"},
        {"\u00a0", " "},
        {"\u202f", " "},
        {"\u200b", ""},
        {"\ufeff", ""}}) {
    std::string replaced;
    std::size_t done = 0;
    for (std::size_t at = 0; (at = text.find(typographic, done)) != std::string::npos;
         done = at + typographic.size())
      replaced.append(text, done, at - done).append(plain);
    text = replaced.append(text, done);
  }
  return text;
}

/// Recursive descent, with one function for each level of precedence.
class Parser {
public:
  Parser(const std::string &text, const std::vector<std::string> &variables, ExpressionGraph &graph)
      : text(plain_text(text)), variables(variables), graph(graph) {}

  Id formula() {
    const Id result = comparison();
    if (peek() == '\0' && position == text.size())
      return result;
    if (peek() == ')')
      fail("this ')' has no '('");
    if (peek() == '=')
      fail("a formula is not an equation: write 'a-b' for 'a=b'");
    if (peek() == ',')
      fail("this ',' is outside a function's arguments; decimals are written with a point");
    fail("expected an operator; products are written with '*' and powers with '^'");
  }

private:
  Id comparison() {
    const Id left = sum();
    if (accept("<="))
      return graph.apply(Op::less_equal, left, sum());
    if (accept(">="))
      return graph.apply(Op::less_equal, sum(), left);
    if (accept("=="))
      return graph.apply(Op::equal, left, sum());
    if (accept("!=")) {
      const Id equal = graph.apply(Op::equal, left, sum());
      return graph.apply(Op::subtract, graph.constant(1), equal);
    }
    if (accept("<"))
      return graph.apply(Op::less, left, sum());
    if (accept(">"))
      return graph.apply(Op::less, sum(), left);
    return left;
  }

  Id sum() {
    Id result = product();
    while (peek() == '+' || peek() == '-') {
      const Op op = text[position++] == '+' ? Op::add : Op::subtract;
      result = graph.apply(op, result, product());
    }
    return result;
  }

  Id product() {
    Id result = signed_power();
    while (peek() == '*' || peek() == '/') {
      const Op op = text[position++] == '*' ? Op::multiply : Op::divide;
      result = graph.apply(op, result, signed_power());
    }
    return result;
  }

  /// Every cycle of the grammar passes through here, so this is where nesting is counted.
  Id signed_power() {
    if (++depth > max_formula_nesting)
      fail(concat("it is nested deeper than the limit of ", max_formula_nesting, " levels"));
    Id result = 0;
    if (accept("-"))
      result = graph.apply(Op::negate, signed_power());
    else if (accept("+"))
      result = signed_power();
    else {
      result = operand();
      if (accept("^") || accept("**"))
        result = graph.apply(Op::power, result, signed_power());
    }
    --depth;
    return result;
  }

  Id operand() {
    if (accept("(")) {
      const Id inner = comparison();
      close();
      return inner;
    }
    if (is_digit(peek()) || peek() == '.')
      return number();
    if (is_letter(peek()))
      return named();
    fail("expected a number, a name or '('");
  }

  Id number() {
    double value = 0;
    const auto [end, error] = std::from_chars(&text[position], text.data() + text.size(), value);
    if (error != std::errc())
      fail("this is not a number in the range of double precision");
    position = end - text.data();
    return graph.constant(value);
  }

  Id named() {
    const std::size_t start = position;
    while (is_letter(text[position]) || is_digit(text[position]))
      ++position;
    const std::string name = text.substr(start, position - start);
    if (const auto found = std::find(variables.begin(), variables.end(), name);
        found != variables.end())
      return graph.variable(found - variables.begin());
    if (name == "pi")
      return graph.constant(M_PI);
    if (const auto found = functions().find(name); found != functions().end())
      return call(name, found->second);

    position = start;
    std::string choices = "The variables are";
    for (const std::string &variable : variables)
      choices += variable.empty() ? "" : " " + variable;
    choices += ", the constant is pi, and the functions are";
    for (const auto &function : functions())
      choices += " " + function.first;
    fail(concat("the name '", name.substr(0, shown_characters), "' is unknown. ", choices));
  }

  Id call(const std::string &name, const Op op) {
    if (!accept("("))
      fail(concat("'", name, "' needs its argument in parentheses"));
    std::vector<Id> arguments{comparison()};
    while (accept(","))
      arguments.push_back(comparison());
    close();
    for (; (op == Op::min || op == Op::max) && arguments.size() > 2; arguments.pop_back())
      arguments.end()[-2] = graph.apply(op, arguments.end()[-2], arguments.back());
    if (arguments.size() != arity(op))
      fail(concat("'", name, "' takes ", arity(op), arity(op) == 1 ? " argument" : " arguments",
                  ", not ", arguments.size()));
    arguments.resize(3);
    return graph.apply(op, arguments[0], arguments[1], arguments[2]);
  }

  void close() {
    if (!accept(")"))
      fail("expected an operator or ')'");
  }

  /// The next character that is not a space.
  char peek() {
    position = std::min(text.find_first_not_of(" \t\r\n", position), text.size());
    return text[position];
  }

  bool accept(const std::string_view token) {
    peek();
    if (text.compare(position, token.size(), token) != 0)
      return false;
    position += token.size();
    return true;
  }

  [[noreturn]] void fail(const std::string &cause) const {
    const std::size_t from = position > shown_characters ? position - shown_characters : 0;
    const std::size_t count = 2 * shown_characters;
    throw InvalidInput(concat(
        "Cannot read the formula \"", from > 0 ? "..." : "", text.substr(from, count),
        from + count < text.size() ? "..." : "", "\" at ",
        position < text.size() ? concat("character ", position + 1) : "its end", ": ", cause, "."));
  }

  static constexpr std::size_t shown_characters = 60;

  const std::string text;
  const std::vector<std::string> &variables;
  ExpressionGraph &graph;
  std::size_t position = 0;
  unsigned int depth = 0;
};

} // namespace

Id parse_formula(const std::string &text, const std::vector<std::string> &variables,
                 ExpressionGraph &graph) {
  if (text.size() > max_formula_length)
    throw InvalidInput(concat("A formula has ", text.size(), " characters, and the limit is ",
                              max_formula_length, ". Give the function as code or as samples."));
  return Parser(text, variables, graph).formula();
}

} // namespace ibim::internal
