#include <ibim/base/exceptions.h>
#include <ibim/laplace/solvation.h>

#include "base/conversions.h"
#include "base/text.h"
#include "laplace/problem.h"
#include "laplace/tuning.h"
#include "solver/tuning.h"

namespace ibim {
namespace {

using namespace internal;

/// e^2 / (4 pi eps0) in kcal A / mol, and Boltzmann's constant in kcal / (mol K).
constexpr double coulomb_constant = 332.063713;
constexpr double boltzmann_constant = 1.98720425864e-3;

/// The square of the screening, per square angstrom, for a molar salt at a unit permittivity and
/// temperature.
constexpr double debye_constant = 2529.12138;

class SolvationGoal : public Goal {
public:
  SolvationGoal(const Molecule &molecule, const Solvent &solvent, const Options &options,
                const Communicator &comm)
      : Goal(options), atoms(molecule.atoms()), shape(*molecule.internal_shape()),
        thermal_energy(boltzmann_constant * solvent.temperature) {
    Dielectric<3>::Charges charges;
    auto list = std::make_shared<TargetList>();
    for (const Atom &atom : atoms) {
      if (atom.charge != 0)
        charges.push_back({atom.position, atom.charge * coulomb_constant / thermal_energy});
      if (comm.is_first())
        list->points.push_back(to_vec3(atom.position));
    }
    targets = std::move(list);
    problem =
        make_problem(options, Dielectric<3>(solvent.inside, solvent.outside, std::move(charges))
                                  .screened(0, solvent.screening()));
    known_amplification = amplification_on_edges = amplification_if_smooth =
        tuning::solvation::amplification;
  }

  Needs needs(const Communicator & /*comm*/) const override {
    Needs result;
    result.largest_radius = std::min(tuning::solvation::largest_radius,
                                     tuning::solves::radius_in_lengths * problem->decay_length());
    // A molecule with edges has charges near all of its surface.
    result.may_be_graded = shape.panels() == nullptr || shape.panels()->corners.empty();
    if (result.may_be_graded)
      problem->add_data(result);
    return result;
  }

  Solutions solve(Solver &solver, const Solutions &coarser) override {
    const std::vector<bool> &is_cavity = solver.topology.nesting.is_cavity;
    n_cavities = std::count(is_cavity.begin(), is_cavity.end(), true);
    solver.set_aside(2 + 2 * coarser.size());
    return {std::make_shared<Solution>(solver.solve(*problem->equation(solver),
                                                    solver_accuracy(options, false),
                                                    coarser.empty() ? nullptr : coarser[0].get()))};
  }

  Comparison take(const Solutions &solutions, const bool compare,
                  const MemoryBudget &memory) override {
    const Rule &rule = *solutions[0]->boundary->rule;
    Outcome next(solutions[0], options);
    next.targets = targets;
    next.induced = Evaluator(*next.solution, targets->points, next.target_options(false), 1, memory)
                       .induced(*next.solution);
    const double energy = energy_of(next);
    Comparison comparison;
    comparison.quantities.push_back({energy, std::abs(energy)});
    if (compare && energy != 0 && !has_error_series(rule))
      comparison.change = change_of_integrals(*outcomes[0].solution->boundary->rule, rule,
                                              std::abs(energy_of(outcomes[0]) / energy - 1));
    outcomes.add(std::move(next));
    return comparison;
  }

  Solvation finish(const Report &report) {
    Outcome &last = outcomes[0];
    std::vector<const Outcome *> coarser;
    for (std::size_t age = 1; age < extrapolation.size(); ++age)
      coarser.push_back(&outcomes[age]);
    last.extrapolate(extrapolation, coarser);
    return {
        report, energy_of(last), last.solution->comm().gather<double>(last.induced.values),
        n_cavities,
        LaplaceSolution<3>(outcome_without_estimate(*last.solution, options, report.converged))};
  }

private:
  double energy_of(const Outcome &outcome) const {
    double sum = 0;
    for (std::size_t i = 0; i < outcome.induced.values.size(); ++i)
      sum += atoms[i].charge * outcome.induced.values[i];
    return thermal_energy / 2 * outcome.solution->comm().sum(sum);
  }

  const std::vector<Atom> &atoms;
  const Shape &shape;
  const double thermal_energy;
  std::shared_ptr<const TargetList> targets;
  std::unique_ptr<Problem> problem;
  History<Outcome> outcomes;
  unsigned int n_cavities = 0;
};

void require_charges_inside(const Molecule &molecule) {
  const std::vector<Atom> &atoms = molecule.atoms();
  for (std::size_t i = 0; i < atoms.size(); ++i)
    if (atoms[i].charge != 0 && atoms[i].radius == 0 &&
        molecule.internal_shape()->is_inside(to_vec3(atoms[i].position)) == false)
      throw InvalidInput(concat("The charge of atom ", i + 1, ", at ",
                                point_text(atoms[i].position, 3),
                                ", is outside the surface. Give that atom a radius, or move it."));
}

} // namespace

double Solvent::screening() const {
  if (!(salt >= 0 && salt < infinity))
    throw InvalidInput(
        concat("The salt is ", salt, " molar. Give a finite amount that is not negative."));
  if (!(temperature > 0 && temperature < infinity))
    throw InvalidInput(
        concat("The temperature is ", temperature, ". Give a positive one, in kelvins."));
  if (!(outside > 0))
    throw InvalidInput(concat("The solvent's permittivity is ", outside, ". Give a positive one."));
  return std::sqrt(debye_constant * salt / (outside * temperature));
}

Solvation solvation(const Molecule &molecule, const Solvent &solvent, const Options &options) {
  const Communicator comm(options.communicator);
  return comm.together([&] {
    require_charges_inside(molecule);
    SolvationGoal goal(molecule, solvent, options, comm);
    return goal.finish(solve_to_tolerance(goal, molecule.internal_shape(), comm));
  });
}

} // namespace ibim
