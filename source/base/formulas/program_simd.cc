#include "base/formulas/program.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "base/formulas/program_simd.cc"
#include <hwy/foreach_target.h>

#include "base/simd.h"

HWY_BEFORE_NAMESPACE();
namespace ibim::internal::HWY_NAMESPACE {

void run(const std::vector<Program::Instruction> &instructions, const Column *variables,
         const std::size_t n, Column *registers) {
  const V one = all(1);
  for (const Program::Instruction &instruction : instructions) {
    const Column *const inputs = instruction.op == Op::variable ? variables : registers;
    const double *const a = inputs[instruction.arguments[0]].data();
    const double *const b = registers[instruction.arguments[1]].data();
    const double *const c = registers[instruction.arguments[2]].data();
    double *const result = registers[instruction.result].data();
    const auto map = [&](const auto &f) HWY_ATTR {
      for (std::size_t i = 0; i < n; i += lanes)
        store(f(load(a + i), load(b + i), load(c + i)), result + i);
    };
    const V constant = all(instruction.value);
    switch (instruction.op) {
    case Op::constant: map([&](V, V, V) HWY_ATTR { return constant; }); break;
    case Op::variable: map([](V x, V, V) HWY_ATTR { return x; }); break;
    case Op::negate: map([](V x, V, V) HWY_ATTR { return hn::Neg(x); }); break;
    case Op::square: map([](V x, V, V) HWY_ATTR { return x * x; }); break;
    case Op::sqrt: map([](V x, V, V) HWY_ATTR { return hn::Sqrt(x); }); break;
    case Op::abs: map([](V x, V, V) HWY_ATTR { return hn::Abs(x); }); break;
    case Op::add: map([](V x, V y, V) HWY_ATTR { return x + y; }); break;
    case Op::subtract: map([](V x, V y, V) HWY_ATTR { return x - y; }); break;
    case Op::multiply: map([](V x, V y, V) HWY_ATTR { return x * y; }); break;
    case Op::divide: map([](V x, V y, V) HWY_ATTR { return x / y; }); break;
    case Op::less: map([&](V x, V y, V) HWY_ATTR { return hn::IfThenElseZero(x < y, one); }); break;
    case Op::select:
      map([&](V x, V y, V z) HWY_ATTR { return hn::IfThenElse(x == all(0), z, y); });
      break;
    default:
      // Highway's own sines and logarithms hold on limited ranges only.
      for (std::size_t i = 0; i < n; ++i)
        result[i] = evaluate(instruction.op, a[i], b[i]);
    }
  }
}

} // namespace ibim::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ibim::internal {

HWY_EXPORT(run);

void run_instructions(const std::vector<Program::Instruction> &instructions,
                      const Column *variables, const std::size_t n, Column *registers) {
  HWY_DYNAMIC_DISPATCH(run)(instructions, variables, n, registers);
}

} // namespace ibim::internal
#endif
