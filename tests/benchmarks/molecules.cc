#include <ibim/ibim.h>

#include "benchmarks/measure.h"
#include "globule.h"

namespace ibim::test {
namespace {

/// The arguments are the atoms, the digits, and the salt in millimoles per litre.
void solvation_energy(benchmark::State &state) {
  const std::vector<Atom> atoms = globule(state.range(0), 1);
  const Solvent solvent{1, 80, 1e-3 * static_cast<double>(state.range(2))};
  time_to_tolerance(state, [&]() -> Report {
    return solvation(Molecule(atoms), solvent, Tolerance(std::pow(0.1, state.range(1))));
  });
}
BENCHMARK(solvation_energy)
    ->Args({520, 3, 0})
    ->Args({520, 3, 150})
    ->Args({1600, 2, 0})
    ->Args({16000, 2, 0})
    ->Iterations(1);

} // namespace
} // namespace ibim::test
