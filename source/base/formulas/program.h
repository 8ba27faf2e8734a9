#pragma once

#include "base/batch.h"
#include "base/formulas/expression.h"
#include "base/formulas/interval.h"

#include <vector>

namespace ibim::internal {

/// Some nodes of an ExpressionGraph, compiled to straight-line code over a few registers.
/// Evaluation is safe from several threads.
class Program {
public:
  /// `result = op(arguments)`, in registers. A variable's first argument is its number.
  struct Instruction {
    Op op;
    unsigned int result;
    std::array<unsigned int, 3> arguments;
    double value;
  };

  Program() = default;
  Program(const ExpressionGraph &graph, const std::vector<ExpressionGraph::Id> &outputs);

  /// Evaluates at the first `n` points of a batch, with one column for each variable and output.
  void evaluate(const Column *variables, std::size_t n, Column *outputs) const;

  /// Bounds each output over a box, given by one interval for each variable.
  void enclose(const Interval *variables, Interval *outputs) const;

private:
  std::vector<Instruction> instructions;
  std::vector<unsigned int> output_registers;
  unsigned int n_registers = 0;
};

/// Runs `instructions` on the first `n` points of a batch, with the widest vectors at hand.
void run_instructions(const std::vector<Program::Instruction> &instructions,
                      const Column *variables, std::size_t n, Column *registers);

} // namespace ibim::internal
