#include "laplace/conductors.h"

#include <ibim/base/exceptions.h>

#include "base/machine.h"
#include "base/text.h"
#include "kernels/laplace_kernel.h"
#include "laplace/robin_equation.h"
#include "laplace/tuning.h"

#include <numeric>

namespace ibim::internal {
namespace {

using Iterator = std::vector<Conductor>::iterator;

/// Sorts by each coordinate from `axis` on, and then by volume. Successive coordinates that differ
/// by less than `tie` count as equal.
void sort_bodies(Iterator begin, const Iterator end, const unsigned int axis, const double tie) {
  std::sort(begin, end, [&](const Conductor &a, const Conductor &b) {
    return axis < 3 ? a.centroid[axis] < b.centroid[axis]
                    : std::pair(std::fmax(a.volume, 0), a.measure) <
                          std::pair(std::fmax(b.volume, 0), b.measure);
  });
  while (axis < 3 && begin != end) {
    const auto last = std::adjacent_find(begin, end, [&](const Conductor &a, const Conductor &b) {
      return b.centroid[axis] - a.centroid[axis] > tie;
    });
    const Iterator next = last == end ? end : last + 1;
    sort_bodies(std::exchange(begin, next), next, axis + 1, tie);
  }
}

std::vector<Conductor> find_bodies(const Topology &topology) {
  std::vector<Conductor> by_region(topology.unbounded());
  for (unsigned int c = 0; c < topology.unbounded(); ++c) {
    const Component &component = topology.components[c];
    const unsigned int region = topology.region(c, Side::inside);
    const Vec3 offset = component.bounds.center() - topology.components[region].bounds.center();
    Conductor &body = by_region[region];
    body.measure += component.measure;
    if (c == region || !topology.boundary.rule->scales[c].is_open) {
      body.volume += component.volume;
      body.centroid = body.centroid + component.moment + component.volume * offset;
    }
  }
  std::vector<Conductor> bodies;
  double smallest = infinity;
  for (unsigned int c = 0; c < topology.unbounded(); ++c)
    if (const Component &outer = topology.components[c]; !topology.nesting.is_cavity[c]) {
      Conductor &body = bodies.emplace_back(by_region[c]);
      body.region = c;
      body.size = outer.bounds.longest_side();
      // A speck that is smaller than a cell may have no volume to speak of.
      const bool is_screen = topology.boundary.rule->scales[c].is_open;
      const double mass = is_screen ? body.measure : body.volume;
      const bool is_sound = max_norm(body.centroid) < mass * body.size;
      body.centroid = outer.bounds.center() + (is_sound ? 1 / mass : 0) * body.centroid;
      body.volume = is_screen ? not_a_number : body.volume;
      smallest = std::min(smallest, body.size);
    }
  sort_bodies(bodies.begin(), bodies.end(), 0, tuning::conductors::tie_share * smallest);
  return bodies;
}

std::optional<std::size_t> match(const Conductor &body, const std::vector<Conductor> &others) {
  std::optional<std::size_t> best;
  double least = 1;
  for (std::size_t k = 0; k < others.size(); ++k)
    if (const double misfit =
            (norm(body.centroid - others[k].centroid) + std::abs(body.size - others[k].size)) /
            std::min(body.size, others[k].size);
        misfit < least) {
      least = misfit;
      best = k;
    }
  return best;
}

/// The largest relative change of the charges, their total and, for few bodies, the dipole moments.
double change_between(const Conductors &coarser, const Conductors &finer) {
  const std::size_t n = finer.bodies.size();
  double change = 0;
  for (std::size_t j = 0; j < n; ++j) {
    const std::optional<std::size_t> old_j = finer.matches[j];
    for (std::size_t i = 0; i < n; ++i) {
      const std::optional<std::size_t> old_i = finer.matches[i];
      const double old = old_i && old_j ? coarser.charges[*old_j][*old_i] : 0;
      change = std::max({change, std::abs(finer.charges[j][i] - old),
                         std::abs(finer.charges[j][i] - finer.charges[i][j]) / 2});
    }
    if (old_j && n < tuning::conductors::few_bodies)
      change = std::max(change, max_norm(finer.dipole_moments[j] - coarser.dipole_moments[*old_j]) /
                                    (finer.bodies[j].size / 2));
  }
  return change_of_integrals(
      *coarser.solutions[0]->boundary->rule, *finer.solutions[0]->boundary->rule,
      std::max(change / finer.largest_entry(), std::abs(finer.total() - coarser.total()) /
                                                   std::max(finer.total(), finer.largest_entry())));
}

/// The number of each component's body.
std::vector<std::size_t> bodies_of_components(const Topology &topology,
                                              const std::vector<Conductor> &bodies) {
  std::vector<std::size_t> by_region(topology.unbounded());
  for (std::size_t k = 0; k < bodies.size(); ++k)
    by_region[bodies[k].region] = k;
  std::vector<std::size_t> numbers;
  for (unsigned int c = 0; c < topology.unbounded(); ++c)
    numbers.push_back(by_region[topology.region(c, Side::inside)]);
  return numbers;
}

/// Adds the solution with the next body at 1, with its charges and its dipole moment.
void add_solution(Solution solution, const std::vector<std::size_t> &body_of,
                  Conductors &conductors) {
  // A double layer has no flux through a closed surface, so all charge is in the single layer.
  const Rule &rule = *solution.boundary->rule;
  const Densities &densities = solution.potentials[0].densities;
  const std::size_t own = conductors.solutions.size();
  std::vector<long double> charges(conductors.bodies.size());
  Vec3 moment{};
  for (std::size_t i = 0; i < rule.size(); ++i) {
    const double weight = rule.weights[i] / full_angle(rule.spacedim());
    charges[body_of[rule.components[i]]] += weight * densities.single_layer[i];
    if (body_of[rule.components[i]] == own)
      moment = moment +

               (weight * densities.single_layer[i]) *
                   (rule.nodes[i].point - conductors.bodies[own].centroid);
  }
  charges = rule.comm().sum_each(std::move(charges));
  conductors.charges.emplace_back(charges.begin(), charges.end());
  conductors.dipole_moments.push_back(rule.comm().sum(moment));
  solution.correction = {};
  conductors.solutions.push_back(std::make_shared<Solution>(std::move(solution)));
}

RobinEquation equation_for(const Topology &topology, const std::vector<Conductor> &bodies,
                           const std::vector<double> &potentials, const bool is_for_energy) {
  const Rule &rule = *topology.boundary.rule;
  const std::vector<std::size_t> body_of = bodies_of_components(topology, bodies);
  RobinValues data{std::vector<double>(rule.size(), 1), std::vector<double>(rule.size()), {}};
  for (const unsigned int component : rule.components)
    data.g.push_back(potentials[body_of[component]]);
  return {topology, laplace_kernel(rule.spacedim()), Side::outside, std::move(data), is_for_energy};
}

/// Adds the integral of each solution's residual times each one's charge. By reciprocity that is
/// the error of an entry, to first order. (doc/method_solver.md, eq. 23)
void correct_by_residuals(Conductors &conductors) {
  const Rule &rule = *conductors.solutions[0]->boundary->rule;
  const std::size_t n = conductors.bodies.size();
  std::vector<double> products(n * n);
  parallel_for(n * n, 1, [&](const std::size_t entry, std::size_t /*end*/) {
    const std::vector<double> &residual = conductors.solutions[entry / n]->residual;
    const std::vector<double> &density =
        conductors.solutions[entry % n]->potentials[0].densities.single_layer;
    for (std::size_t i = 0; i < rule.size(); ++i)
      products[entry] += rule.weights[i] * density[i] * residual[i];
  });
  products = rule.comm().sum_each(std::move(products));

  // In 2D the net charge is a residual too, and the constant goes with it.
  for (std::size_t j = 0; j < n; ++j) {
    std::vector<double> &charges = conductors.charges[j];
    const double net_charge = std::accumulate(charges.begin(), charges.end(), 0.);
    for (std::size_t i = 0; i < n; ++i)
      charges[i] += products[j * n + i] / full_angle(rule.spacedim()) -
                    conductors.solutions[i]->potentials[0].constant * net_charge;
  }
}

} // namespace

double Conductors::largest_entry() const {
  double largest = 0;
  for (const std::vector<double> &column : charges)
    largest = std::max(largest, max_norm(column));
  return largest;
}

double Conductors::total() const {
  double sum = 0;
  for (const std::vector<double> &column : charges)
    sum = std::accumulate(column.begin(), column.end(), sum);
  return sum;
}

Solution Conductors::potential(const std::vector<double> &body_potentials) const {
  const std::shared_ptr<const Rule> &rule = solutions[0]->boundary->rule;
  Solver solver(rule, rule->comm().memory_limit(options.max_memory));
  return solver.solve(equation_for(solver.topology, bodies, body_potentials, false),
                      solver_accuracy(options, false));
}

CapacitanceGoal::CapacitanceGoal(const Options &options) : Goal(options) {
  amplification_if_smooth = amplification_on_edges = tuning::series::energy_amplification;
}

Solutions CapacitanceGoal::solve(Solver &solver, const Solutions &coarser) {
  const Rule &rule = *solver.boundary->rule;
  next = {};
  next.bodies = find_bodies(solver.topology);
  if (rule.spacedim() == 2 && next.bodies.size() < 2)
    throw InvalidInput("A single conductor has no capacitance in 2D. Give two bodies or more.");
  solver.set_aside(next.bodies.size() + coarser.size());
  const std::vector<std::size_t> body_of = bodies_of_components(solver.topology, next.bodies);

  for (std::size_t k = 0; k < next.bodies.size(); ++k) {
    std::vector<double> potentials(next.bodies.size());
    potentials[k] = 1;
    RobinEquation equation = equation_for(solver.topology, next.bodies, potentials, true);
    equation.want_energy_only(
        coarser.empty() ? std::nullopt
                        : std::optional(full_angle(rule.spacedim()) * last.largest_entry()),
        next.bodies.size());
    const auto old = next.matches.emplace_back(
        coarser.empty() ? std::nullopt : match(next.bodies[k], last.bodies));
    add_solution(solver.solve(equation, solver_accuracy(options, false),
                              old ? coarser[*old].get() : nullptr),
                 body_of, next);
  }
  correct_by_residuals(next);
  return next.solutions;
}

Comparison CapacitanceGoal::take(const Solutions &solutions, const bool compare,
                                 const MemoryBudget & /*memory*/) {
  Comparison comparison;
  if (has_error_series(*solutions[0]->boundary->rule)) {
    const double scale = next.largest_entry();
    comparison.quantities.push_back({next.total(), std::max(next.total(), scale)});
    for (std::size_t i = 0; i < next.bodies.size(); ++i)
      for (std::size_t j = 0; j <= i; ++j)
        comparison.quantities.push_back({(next.charges[i][j] + next.charges[j][i]) / 2, scale});
  } else if (compare)
    comparison.change = change_between(last, next);
  matrices.add(next.charges);
  last = std::move(next);
  return comparison;
}

std::shared_ptr<const Conductors> CapacitanceGoal::finish(const Report &report) {
  for (std::size_t age = 1; age < extrapolation.size(); ++age)
    for (std::size_t i = 0; i < last.bodies.size(); ++i)
      for (std::size_t j = 0; j < last.bodies.size(); ++j)
        last.charges[i][j] += extrapolation[age] * (matrices[age][i][j] - matrices[0][i][j]);
  last.options = options;
  last.report = report;
  return std::make_shared<Conductors>(std::move(last));
}

} // namespace ibim::internal
