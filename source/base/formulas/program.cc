#include "base/formulas/program.h"

namespace ibim::internal {

Program::Program(const ExpressionGraph &graph, const std::vector<ExpressionGraph::Id> &outputs) {
  const std::vector<ExpressionGraph::Id> order = graph.dependencies(outputs);
  std::vector<unsigned int> uses_left(graph.size());
  for (const auto id : order)
    for (unsigned int i = 0; i < arity(graph[id].op); ++i)
      ++uses_left[graph[id].arguments[i]];
  for (const auto id : outputs)
    ++uses_left[id];

  std::vector<unsigned int> register_of(graph.size());
  std::vector<unsigned int> free_registers;
  for (const auto id : order) {
    const ExpressionGraph::Node &node = graph[id];
    Instruction instruction{node.op, 0, node.arguments, node.value};
    for (unsigned int i = 0; i < arity(node.op); ++i) {
      instruction.arguments[i] = register_of[node.arguments[i]];
      if (--uses_left[node.arguments[i]] == 0)
        free_registers.push_back(instruction.arguments[i]);
    }
    if (free_registers.empty())
      free_registers.push_back(n_registers++);
    instruction.result = register_of[id] = free_registers.back();
    free_registers.pop_back();
    instructions.push_back(instruction);
  }
  for (const auto id : outputs)
    output_registers.push_back(register_of[id]);
}

void Program::evaluate(const Column *variables, const std::size_t n, Column *outputs) const {
  thread_local std::vector<Column> registers;
  registers.resize(std::max<std::size_t>(registers.size(), n_registers));
  run_instructions(instructions, variables, n, registers.data());
  for (const unsigned int r : output_registers)
    *outputs++ = registers[r];
}

void Program::enclose(const Interval *variables, Interval *outputs) const {
  thread_local std::vector<Interval> storage;
  storage.resize(std::max<std::size_t>(storage.size(), n_registers));
  Interval *const registers = storage.data();
  // Across its cut atan2 takes values near both ends of its range, yet cos(5 atan2(y, x)) hardly
  // varies. So each side of a cut gets a pass of its own: bit k of `sides` is for the k-th cut met.
  constexpr unsigned int max_cuts = 3;
  unsigned int n_cuts = 0;
  for (unsigned int sides = 0; sides < 1U << n_cuts; ++sides) {
    unsigned int cut = 0;
    for (const auto &[op, result, arguments, value] : instructions) {
      const auto &[a, b, c] = arguments;
      if (op == Op::constant)
        registers[result] = {value, value};
      else if (op == Op::variable)
        registers[result] = variables[a];
      else if (op == Op::atan2 && cut < max_cuts && crosses_cut(registers[a], registers[b]))
        registers[result] = angle_beside_cut(registers[a], registers[b], (sides >> cut++ & 1) != 0);
      else
        registers[result] = internal::enclose(op, registers[a], registers[b], registers[c]);
    }
    n_cuts = std::max(n_cuts, cut);
    for (std::size_t i = 0; i < output_registers.size(); ++i) {
      const Interval &bounds = registers[output_registers[i]];
      outputs[i] = sides == 0 ? bounds : hull(outputs[i], bounds);
    }
  }
}

} // namespace ibim::internal
