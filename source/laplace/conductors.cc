#include "laplace/conductors.h"

#include <ibim/base/exceptions.h>

#include "base/machine.h"
#include "base/text.h"
#include "laplace/refined_solve.h"

#include <numeric>

namespace ibim::internal {
namespace {

using Iterator = std::vector<Conductor>::iterator;

/// By each coordinate from `axis` on, and then by volume. A run with steps under `tie` is equal.
void sort_bodies(Iterator begin, const Iterator end, const unsigned int axis, const double tie) {
  std::sort(begin, end, [&](const Conductor &a, const Conductor &b) {
    return axis < 3 ? a.centroid[axis] < b.centroid[axis] : a.volume < b.volume;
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
    body.volume += component.volume;
    body.centroid = body.centroid + component.moment + component.volume * offset;
  }
  std::vector<Conductor> bodies;
  double smallest = infinity;
  for (unsigned int c = 0; c < topology.unbounded(); ++c)
    if (const Component &outer = topology.components[c]; !outer.is_cavity) {
      Conductor &body = bodies.emplace_back(by_region[c]);
      body.region = c;
      body.size = outer.bounds.longest_side();
      // A speck that is smaller than a cell may have no volume to speak of.
      const bool is_sound = max_norm(body.centroid) < body.volume * body.size;
      body.centroid = outer.bounds.center() + (is_sound ? 1 / body.volume : 0) * body.centroid;
      smallest = std::min(smallest, body.size);
    }
  sort_bodies(bodies.begin(), bodies.end(), 0, 0.01 * smallest);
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

/// A few charges could agree by luck, but hardly together with their centres and the area.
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
    if (old_j && n < 4)
      change = std::max(change, max_norm(finer.dipole_moments[j] - coarser.dipole_moments[*old_j]) /
                                    (finer.bodies[j].size / 2));
  }
  // On an under-resolved shape, refinement has a margin of its own.
  const double margin = finer.solutions[0]->boundary->rule->unresolved_spot ? 1 : 2;
  return margin * std::max({change / finer.largest_entry(),
                            std::abs(finer.total() - coarser.total()) /
                                std::max(finer.total(), finer.largest_entry()),
                            std::abs(coarser.report.measure / finer.report.measure - 1) / 2});
}

} // namespace

Conductors::Conductors(Solver &solver, Options given, const Conductors *coarser)
    : bodies(find_bodies(solver.topology)), options(std::move(given)),
      report(solver.boundary->rule->report()) {
  const Rule &rule = *solver.boundary->rule;
  const std::size_t n = rule.size();
  if (rule.spacedim() == 2 && bodies.size() < 2)
    throw InvalidInput("A single conductor has no capacitance in 2D. Give two bodies or more.");
  solver.set_aside(2 * bodies.size());
  std::vector<std::size_t> numbers(solver.topology.unbounded());
  for (std::size_t k = 0; k < bodies.size(); ++k)
    numbers[bodies[k].region] = k;
  const auto body_at = [&](const std::size_t i) {
    return numbers[solver.topology.region(rule.components[i], Side::inside)];
  };
  const double unit = 1 / full_angle(rule.spacedim());
  for (std::size_t k = 0; k < bodies.size(); ++k) {
    RobinValues data{std::vector<double>(n, 1), std::vector<double>(n), std::vector<double>(n)};
    for (std::size_t i = 0; i < n; ++i)
      data.g[i] = body_at(i) == k ? 1 : 0;
    const auto old =
        matches.emplace_back(coarser ? match(bodies[k], coarser->bodies) : std::nullopt);
    Equation equation =
        robin_equation(*solver.boundary, solver.topology, Side::outside, std::move(data));
    // By reciprocity a charge's error is the integral of the residual times a charge density. Most
    // iterations would otherwise go on a few nodes at sharp bends, once for each body.
    if (rule.unresolved_spot && bodies.size() > 1)
      equation.mean_residual_factor = std::sqrt(bodies.size());
    Solution solution = solver.solve(equation, solver_accuracy(options, false),
                                     old ? coarser->solutions[*old].get() : nullptr);
    solution.correction = {};
    report.n_iterations = std::max(report.n_iterations, solution.n_iterations);

    // A double layer has no flux through a closed surface, so all charge is in the single layer.
    const Densities densities = solution.densities();
    std::vector<long double> sums(bodies.size());
    Vec3 &moment = dipole_moments.emplace_back();
    for (std::size_t i = 0; i < n; ++i) {
      const double weight = unit * rule.weights[i];
      sums[body_at(i)] += weight * densities.single_layer[i];
      if (body_at(i) == k)
        moment = moment + (weight * densities.double_layer[i]) * rule.nodes[i].normal +
                 (weight * densities.single_layer[i]) * (rule.nodes[i].point - bodies[k].centroid);
    }
    sums = rule.comm().sum_each(std::move(sums));
    moment = rule.comm().sum(moment);
    charges.emplace_back(sums.begin(), sums.end());
    solutions.push_back(std::make_shared<Solution>(std::move(solution)));
  }
}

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

std::shared_ptr<const Conductors> conductors_to_tolerance(const std::shared_ptr<const Shape> &shape,
                                                          const Options &options,
                                                          const Communicator &comm) {
  std::shared_ptr<Conductors> last;
  const auto compute = [&](const std::shared_ptr<const Rule> &rule, const bool compare) {
    if (!compare)
      last = nullptr;
    const double held =
        last ? Boundary::bytes_per_node * static_cast<double>(last->report.n_nodes) / comm.size()
             : 0;
    Solver solver(rule, {comm.memory_limit(options.max_memory), held});
    const auto next =
        comm.together([&] { return std::make_shared<Conductors>(solver, options, last.get()); });
    Comparison comparison{last ? change_between(*last, *next) : 0};
    for (const std::shared_ptr<const Solution> &solution : next->solutions)
      note_solver_error(*solution, options.tolerance.value(), comparison);
    last = next;
    return comparison;
  };
  Report report = refine(shape, solve_strategy(*shape, 1), options, comm, compute);
  report.n_iterations = last->report.n_iterations;
  last->report = report;
  return last;
}

std::shared_ptr<const Conductors> conductors_once(Solver &solver, const Options &options) {
  if (options.progress)
    options.progress(concat("Solving on ", solver.boundary->rule->n_nodes, " nodes"));
  const auto result = std::make_shared<Conductors>(solver, options);
  Comparison comparison;
  for (const std::shared_ptr<const Solution> &solution : result->solutions)
    note_solver_error(*solution, options.tolerance.value(), comparison);
  result->report.converged = comparison.floor <= options.tolerance.value();
  if (!result->report.converged)
    result->report.warnings.push_back(stall_warning(comparison.floor));
  return result;
}

} // namespace ibim::internal
