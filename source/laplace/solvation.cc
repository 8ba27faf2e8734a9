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
        thermal_energy(boltzmann_constant * solvent.temperature),
        contrast(std::max(1., solvent.outside / solvent.inside - 1)) {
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
    solver_sensitivity = std::min(1., tuning::solvation::sensitivity_times_contrast / contrast);
    // A field is strongly singular only where the higher permittivity fills a narrow wedge.
    feels_edges = !has_edges() || solvent.inside > solvent.outside ||
                  std::any_of(shape.panels()->corners.begin(), shape.panels()->corners.end(),
                              [](const Corner &corner) { return corner.angle > M_PI; });
  }

  Needs needs(const Communicator & /*comm*/) const override {
    using namespace tuning::solvation;
    Needs result;
    const double for_two_grids =
        radius_at_unit_tolerance * std::pow(options.tolerance.value(), radius_exponent);
    result.largest_radius = std::min(
        {largest_radius, feels_edges ? infinity : std::max(for_two_grids, least_first_radius),
         tuning::solves::radius_in_lengths * problem->decay_length()});
    // A molecule with edges has charges near all of its surface.
    result.may_be_graded = !has_edges();
    result.has_one_scale = true;
    if (result.may_be_graded)
      problem->add_data(result);
    return result;
  }

  Solutions solve(Solver &solver, const Solutions &coarser) override {
    solver.set_aside(2 + 2 * coarser.size());
    solver.sums.hypersingular_share = std::min(1., contrast * solver.sums.hypersingular_share);
    const std::unique_ptr<Equation> equation = problem->equation(solver);
    equation->counts_in_the_mean = has_edges();
    return {std::make_shared<Solution>(solver.solve(
        *equation, solver_accuracy(options, false) / solver_sensitivity,
        coarser.empty() ? nullptr : coarser[0].get(), has_edges() ? Start::rough : Start::close))};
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
    comparison.is_under_resolved = !feels_edges;
    if (compare && energy != 0 && !(feels_edges && has_error_series(rule))) {
      const double change = std::abs(energy_of(outcomes[0]) / energy - 1);
      comparison.change =
          feels_edges ? change_of_integrals(*outcomes[0].solution->boundary->rule, rule, change)
                      : std::max(change, uncancelled_change(outcomes[0], next) / std::abs(energy));
    }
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
        last.solution->boundary->rule->n_cavities(),
        LaplaceSolution<3>(outcome_without_estimate(*last.solution, options, report.converged))};
  }

private:
  bool has_edges() const { return shape.panels() != nullptr && !shape.panels()->corners.empty(); }

  double uncancelled_change(const Outcome &before, const Outcome &now) const {
    double sum = 0;
    for (std::size_t i = 0; i < now.induced.values.size(); ++i)
      sum += std::pow(atoms[i].charge * (now.induced.values[i] - before.induced.values[i]), 2);
    return tuning::solvation::uncancelled_factor * thermal_energy / 2 *
           std::sqrt(now.solution->comm().sum(sum));
  }

  double energy_of(const Outcome &outcome) const {
    double sum = 0;
    for (std::size_t i = 0; i < outcome.induced.values.size(); ++i)
      sum += atoms[i].charge * outcome.induced.values[i];
    return thermal_energy / 2 * outcome.solution->comm().sum(sum);
  }

  const std::vector<Atom> &atoms;
  const Shape &shape;
  const double thermal_energy;
  /// About how many times the reaction potential exceeds the whole potential on the boundary.
  const double contrast;
  std::shared_ptr<const TargetList> targets;
  std::unique_ptr<Problem> problem;
  History<Outcome> outcomes;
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
