#include <ibim/laplace/solvation.h>

#include "cli/job.h"

namespace ibim::cli {

Result run_solvation(const Request &request, const Options &options, const Molecule &molecule) {
  Solvent solvent;
  if (!request.permittivities.empty()) {
    solvent.inside = request.permittivities[0];
    solvent.outside = request.permittivities[1];
  }
  solvent.salt = request.salt.value_or(solvent.salt);
  solvent.temperature = request.temperature.value_or(solvent.temperature);
  const auto found = std::make_shared<Solvation>(solvation(molecule, solvent, options));
  for (const std::string &file : request.outputs)
    write_solution(SolverJob<3>{request, options, molecule}, file, found->potential);

  const auto add_keys = [found](Json &json) {
    json["value"] = found->value;
    json["kj_per_mol"] = found->kj_per_mol();
    json["induced"] = found->reaction_potentials;
    json["cavities"] = found->n_cavities;
  };
  const auto add_lines = [found](const Lines &lines) {
    lines.add("solvation energy", lines.number(found->value) + " kcal/mol, " +
                                      lines.number(found->kj_per_mol()) + " kJ/mol");
    lines.add("atoms", std::to_string(found->reaction_potentials.size()));
    lines.add("cavities", std::to_string(found->n_cavities));
  };
  return {*found, 2, add_keys, add_lines};
}

} // namespace ibim::cli
