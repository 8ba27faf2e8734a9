// The solvation energy of a pair of ions, as they are pulled apart in salt water.

#include <ibim/ibim.h>

#include <iostream>

int main() {
  ibim::Solvent brine;
  brine.salt = 0.15;
  for (const double distance : {3., 4.5}) {
    const ibim::Molecule pair({{{0, 0, 0}, 1.9, 1}, {{distance, 0, 0}, 1.7, -1}});
    const ibim::Solvation found = ibim::solvation(pair, brine, ibim::Tolerance(1e-2));
    std::cout << distance << " A apart: " << found.value << " kcal/mol\n";
    if (!found.within_tolerance)
      return 1;
  }
}
