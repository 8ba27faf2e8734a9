#include "cli/command_table.h"

#include <ibim/base/exceptions.h>

namespace ibim::cli {
namespace {

constexpr const char *names_on_surface =
    "may use x y z, the normal nx ny nz, curvature and gaussian_curvature.";

CommandEntry integrate_entry() {
  CommandEntry entry;
  entry.command = Command::integrate;
  entry.name = "integrate";
  entry.summary = "Integrate over a curve or a surface";
  entry.options = {add_geometry, add_file_options, add_integrands, add_accuracy,
                   add_spacing,  add_scheme,       add_output};
  entry.unlisted_options = {add_samples};
  entry.outputs = {{".vtu", "the shape, with the integrands"},
                   {".csv", "the nodes, with their weights and the integrands"},
                   {".png", "a picture of the shape, coloured by the first integrand"}};
  entry.examples = {
      R"(--level-set "x^2+4*y^2-1" --box -2,2,-2,2 --tolerance 1e-12)",
      R"(--level-set "x^2+y^2+z^2-1" --box -2,2,-2,2,-2,2 --integrand "x*nx")",
      R"(--level-set "x^2+y^2+z^2-1" --box -2,2,-2,2,-2,2 --where "z>0.4")",
      R"*(--level-set "max(x^2+y^2-1,abs(z)-1)" --box -2,2,-2,2,-2,2 --tolerance 1e-10)*",
      R"(--curve "cos(t);sin(t);t/4" --range 0,10)"};
  entry.notes = std::string("Integrands ") + names_on_surface;
  return entry;
}

void check_condition(const CLI::App &solve) {
  if (solve.count("--dirichlet") + solve.count("--neumann") + solve.count("--robin") +
          solve.count("--dielectric") ==
      0)
    throw InvalidInput(
        "No condition is given. Give --dirichlet, --neumann, --robin or --dielectric.");
  if (solve.count("--dielectric") > 0 && solve.count("--incident") + solve.count("--charge") == 0)
    throw InvalidInput("Nothing acts on the dielectric. Give --incident or --charge.");
}

CommandEntry solve_entry() {
  CommandEntry entry;
  entry.command = Command::solve;
  entry.name = "solve";
  entry.summary = "Solve the Laplace equation, or the screened one, inside or outside a shape";
  entry.options = {add_geometry, add_file_options, add_conditions, add_targets,
                   add_accuracy, add_spacing,      add_output,     add_samples};
  entry.unlisted_options = {add_scheme};
  entry.outputs = {{".vtu", "the boundary, with the potential and its normal derivative"},
                   {".vti", "the potential over the box"},
                   {".csv", "the targets with their values, or else the nodes"},
                   {".png", "a picture of the potential"}};
  entry.examples = {
      R"(--level-set "x^4+y^4-1" --box -2,2,-2,2 --dirichlet "abs(x)^3" --at 0,0 --json)",
      R"(--level-set "x^2+y^2-1" --box -2,2,-2,2 --exterior --neumann nx --at 0,1 --gradient)",
      R"(--level-set "x^2+4*y^2-1" --box -2,2,-2,2 --dielectric 4,1 --incident x --output u.vti)"};
  entry.notes = std::string("Boundary data ") + names_on_surface;
  entry.check = check_condition;
  return entry;
}

CommandEntry capacitance_entry() {
  CommandEntry entry;
  entry.command = Command::capacitance;
  entry.name = "capacitance";
  entry.summary = "Find the capacitances of a shape's bodies, in units of 4 pi eps0 times length";
  entry.options = {add_geometry, add_file_options, add_length_unit, add_accuracy,
                   add_spacing,  add_output,       add_samples};
  entry.unlisted_options = {add_scheme};
  entry.outputs = {{".vtu", "the conductors, with the potential's normal derivative"},
                   {".vti", "the potential over the box"},
                   {".csv", "the nodes, with the potential's normal derivative"},
                   {".png", "a picture of the charge and the potential"}};
  entry.examples = {R"(--level-set "x^2+y^2+4*z^2-1" --box -2,2,-2,2,-2,2 --output shape.vtu)",
                    "--input part.stl --length-unit mm", "--input scan.vti --iso 60.5",
                    R"(--level-set z --box -2,2,-2,2,-1,1 --where "x^2+y^2<1")"};
  entry.notes = "An open shape is a screen of no thickness. In 2D the capacitance is per length, "
                "in\nunits of 2 pi eps0, and needs two bodies.";
  return entry;
}

CommandEntry solvation_entry() {
  CommandEntry entry;
  entry.command = Command::solvation;
  entry.name = "solvation";
  entry.summary = "Find the polar solvation energy of a molecule in salt water";
  entry.options = {add_molecule, add_surface, add_solvent, add_accuracy, add_output, add_samples};
  entry.outputs = {{".vtu", "the surface, with the potential"},
                   {".vti", "the potential around the molecule"},
                   {".dx", "the same in OpenDX, for PyMOL and VMD"},
                   {".csv", "the nodes, with the potential"},
                   {".png", "a picture of the potential"}};
  entry.examples = {"--input protein.pqr --salt 0.15 --output protein.png",
                    "--input ligand.pqr --dielectric 1,80 --surface gaussian --json"};
  entry.notes =
      "The energy is in kcal/mol, and the tolerance is relative to it. Potentials are in kT/e.";
  return entry;
}

CommandEntry polarizability_entry() {
  CommandEntry entry;
  entry.command = Command::polarizability;
  entry.name = "polarizability";
  entry.summary =
      "Find the polarizability tensor of a conductor or a dielectric, or the added mass";
  entry.options = {add_geometry, add_file_options, add_permittivity, add_accuracy,
                   add_spacing,  add_output,       add_samples};
  entry.outputs = {{".vtu", "the boundary, with the potential in a unit field along x"},
                   {".vti", "that potential over the box"},
                   {".csv", "the nodes, with that potential"},
                   {".png", "a picture of that potential"}};
  entry.examples = {R"(--level-set "x^2+y^2+4*z^2-1" --box -2,2,-2,2,-2,2)",
                    "--input part.stl --permittivity 0"};
  entry.notes = "In a unit field e, the induced potential far away is x . (matrix e) / (4 pi "
                "r^3),\nor over 2 pi r^2 in 2D.";
  return entry;
}

} // namespace

const std::vector<CommandEntry> &command_table() {
  static const std::vector<CommandEntry> table{integrate_entry(), solve_entry(),
                                               capacitance_entry(), polarizability_entry(),
                                               solvation_entry()};
  return table;
}

} // namespace ibim::cli
