#include "laplace/solver.h"

#include "base/accumulate.h"
#include "base/machine.h"
#include "base/text.h"
#include "solver/gmres.h"

namespace ibim::internal {
namespace {
constexpr unsigned int max_iterations = 400;

constexpr unsigned int iterations_per_cycle = 50;

/// Memory for this many is taken before the work starts. Most cycles need no more.
constexpr unsigned int usual_basis_vectors = 8;

/// A cycle of GMRES on draft sums gains no more than this.
constexpr double low_accuracy_reduction = 3e-4;

MemoryBudget after_vectors(const Rule &rule, MemoryBudget memory) {
  // The equation, the iterates, the sums' arguments, and GMRES's basis.
  constexpr double n_vectors = 24 + usual_basis_vectors;
  memory.take(concat("A solve on ", rule.n_nodes, " nodes"),
              static_cast<double>(rule.size()) *
                  (Boundary::bytes_per_node + sizeof(double) * n_vectors));
  return memory;
}

/// The constant's entry is scaled to weigh as much in GMRES's norm as all the nodes together.
double constant_scale(const Rule &rule) {
  return std::sqrt(static_cast<double>(rule.n_nodes));
}

void add_constraints(const Equation &equation, const Rule &rule, const std::vector<double> &of,
                     std::vector<double> &rows) {
  std::vector<long double> means(equation.constraint_of.size());
  for (std::size_t i = 0; i < equation.constraint_weights.size(); ++i)
    if (const auto constraint = equation.constraint_of[rule.components[i]])
      means[*constraint] += equation.constraint_weights[i] * of[i];
  means = rule.comm().sum_each(std::move(means));
  for (std::size_t i = 0; i < equation.constraint_weights.size(); ++i)
    if (const auto constraint = equation.constraint_of[rule.components[i]])
      rows[i] += static_cast<double>(means[*constraint]);
}

double max_difference(const std::vector<double> &a, const std::vector<double> &b) {
  double largest = 0;
  for (std::size_t i = 0; i < a.size(); ++i)
    largest = larger(largest, std::abs(a[i] - b[i]));
  return largest;
}

} // namespace

struct Solver::Iterate {
  std::vector<double> unknowns;
  double constant = 0;
  /// From the solved side, or else from outside, and without an incident potential.
  Traces traces;
  std::vector<double> rows;

  /// Replaces the rows by what they lack, and returns the size of that.
  double take_residual(const Equation &equation, const Rule &rule) {
    double largest = 0;
    double square = 0;
    for (std::size_t i = 0; i < rows.size(); ++i) {
      rows[i] = (i < rule.size() ? equation.right_hand_side[i] : 0) - rows[i];
      const double size = std::abs(rows[i]) / (i < rule.size() ? 1 : constant_scale(rule));
      largest = larger(largest, size);
      square += size * size * (i < rule.size() ? std::abs(rule.weights[i]) / rule.measure : 1);
    }
    return equation.mean_residual_factor > 0
               ? equation.mean_residual_factor * std::sqrt(rule.comm().sum(square))
               : rule.comm().max(largest);
  }

  /// On this rank.
  double largest_value(const Equation &equation) const {
    if (equation.is_dirichlet)
      return max_norm(equation.right_hand_side);
    double largest = 0;
    for (std::size_t i = 0; i < traces.values.size(); ++i)
      largest =
          larger(largest, std::abs(traces.values[i] +
                                   (equation.incident ? equation.incident_traces.values[i] : 0)));
    return largest;
  }
};

Solver::Solver(const std::shared_ptr<const Rule> &rule, const MemoryBudget &budget)
    : memory(after_vectors(*rule, budget)), boundary(std::make_shared<Boundary>(rule)),
      topology(*boundary), sums(*boundary, memory), n_basis_vectors(usual_basis_vectors) {}

void Solver::set_aside(const std::size_t n_solutions) {
  constexpr std::size_t vectors_in_solution = 3;
  const std::size_t n_more = std::max(n_solutions, n_set_aside) - n_set_aside;
  memory.take(
      concat("A solve for ", n_solutions, " sets of data"),
      static_cast<double>(n_more * boundary->size() * vectors_in_solution * sizeof(double)));
  n_set_aside += n_more;
}

void Solver::reserve_basis(const std::size_t n_vectors) {
  for (; n_basis_vectors < n_vectors; ++n_basis_vectors)
    memory.take("A solve that takes many iterations",
                static_cast<double>(boundary->size() * sizeof(double)));
}

Solver::Iterate Solver::evaluate(const Equation &equation, std::vector<double> unknowns,
                                 const Accuracy accuracy_level) {
  const Rule &rule = *boundary->rule;
  const std::size_t n = rule.size();
  const Densities densities = equation.representation.densities(rule, unknowns);
  const bool with_fluxes = !equation.is_dirichlet;
  Iterate result{std::move(unknowns), 0, {}, {}};
  result.traces =
      rule.comm().all(std::all_of(densities.single_layer.begin(), densities.single_layer.end(),
                                  [](const double x) { return x == 0; }))
          ? Traces{std::vector<double>(n), std::vector<double>(with_fluxes ? n : 0)}
          : sums(densities, with_fluxes, accuracy_level);
  add_hypersingular_fluxes(equation, densities, result.traces);
  result.rows = large_vector(result.unknowns.size());
  if (equation.has_constant) {
    const double charge = rule.comm().sum(accumulate(n, [&](const std::size_t i) {
      return std::array{rule.weights[i] * densities.single_layer[i]};
    })[0]) / (2 * M_PI);
    const double unknown = rule.comm().sum(rule.comm().is_first() ? result.unknowns[n] : 0);
    // With the logarithm taken of lengths over the shape's size, the unit does not matter.
    result.constant = unknown / constant_scale(rule) + charge * std::log(rule.grids[0].size);
    if (rule.comm().is_first())
      result.rows[n] = -charge * constant_scale(rule);
  }
  std::vector<double> &values = result.traces.values;
  for (std::size_t i = 0; i < n && equation.has_constant; ++i)
    values[i] += result.constant;
  add_constraints(equation, rule, equation.constrains_unknowns ? result.unknowns : values,
                  result.rows);
  const double half_jump = 0.5 * sign_of(equation.side.value_or(Side::outside));
  parallel_each(n, [&](const std::size_t i) {
    result.rows[i] +=
        equation.of_value[i] * values[i] + equation.of_unknown[i] * result.unknowns[i];
    if (!densities.double_layer.empty())
      values[i] += half_jump * densities.double_layer[i];
    if (with_fluxes) {
      result.rows[i] += equation.of_flux[i] * result.traces.fluxes[i];
      result.traces.fluxes[i] -= half_jump * densities.single_layer[i];
    }
  });
  return result;
}

void Solver::add_hypersingular_fluxes(const Equation &equation, const Densities &densities,
                                      Traces &traces) {
  std::vector<std::size_t> nodes;
  for (std::size_t i = 0; i < equation.of_flux.size(); ++i)
    if (equation.of_flux[i] != 0 &&
        equation.representation.has_double_layer[boundary->rule->components[i]])
      nodes.push_back(i);
  if (boundary->comm().all(nodes.empty()))
    return;
  if (!own_nodes || own_nodes_side != equation.side) {
    own_nodes_side = equation.side;
    const TargetOptions options{true, equation.side.value_or(Side::outside),
                                1e-6 * boundary->rule->finest_spacing()};
    own_nodes.emplace(*boundary, boundary->points, options, 10, memory);
  }
  const PointPotentials found = (*own_nodes)(densities);
  for (const std::size_t i : nodes)
    traces.fluxes[i] = dot(found.gradients[i], boundary->normals[i]);
}

std::vector<double> Solver::start_from(const Solution *coarser, const Equation &equation) {
  if (coarser != nullptr && !interpolation)
    interpolation.emplace(*coarser->boundary, *boundary, coarser->has_lone_sheets, memory);
  std::vector<double> unknowns = coarser != nullptr ? interpolation.value()(coarser->unknowns)
                                                    : std::vector<double>(boundary->size());
  if (equation.has_constant && boundary->comm().is_first())
    unknowns.push_back(coarser != nullptr ? coarser->constant * constant_scale(*boundary->rule)
                                          : 0);
  return unknowns;
}

Solution Solver::solve(const Equation &equation, const double accuracy, const Solution *coarser) {
  const Rule &rule = *boundary->rule;
  const Communicator &comm = rule.comm();
  Solution solution{boundary,          equation.representation, {}, 0, equation.side,
                    equation.incident, equation.is_dirichlet,   {}, 0, {}};
  // A change in a flux changes the potential by a fraction of the length that scales it.
  solution.amplification = equation.is_dirichlet ? 1 : coarser ? coarser->amplification : 0.25;
  Iterate now = evaluate(equation, start_from(coarser, equation), Accuracy::full);
  const std::vector<double> first_values = coarser ? now.traces.values : std::vector<double>();
  double residual = now.take_residual(equation, rule);
  // Unless the residual is the error itself, one cycle must show what the start's error is.
  const double shown = equation.is_dirichlet ? residual : 0.2 * residual;
  Accuracy accuracy_level = sums.has_low_accuracy() ? Accuracy::low : Accuracy::full;
  std::size_t n_in_cycle = 0;
  const Operator matrix = [&](std::vector<double> x) {
    reserve_basis(++n_in_cycle);
    return evaluate(equation, std::move(x), accuracy_level).rows;
  };
  for (bool is_stalled = false; !is_stalled && solution.n_iterations < max_iterations;) {
    const double largest = comm.max(now.largest_value(equation));
    const double target =
        std::min(shown, accuracy * (largest > 0 ? largest / solution.amplification : residual));
    if (!(residual > target))
      break;
    // GMRES watches the mean square of the residual, and the largest entry is what counts.
    for (double &entry : now.rows)
      entry /= residual;
    const double reduction = std::max(
        0.3 * target / residual, accuracy_level == Accuracy::low ? low_accuracy_reduction : 1e-14);
    n_in_cycle = 0;
    GmresResult step = gmres(comm, matrix, std::move(now.rows), reduction, iterations_per_cycle);
    solution.n_iterations += step.n_iterations;
    for (std::size_t i = 0; i < step.solution.size(); ++i)
      step.solution[i] = now.unknowns[i] + residual * step.solution[i];
    Iterate next = evaluate(equation, std::move(step.solution), Accuracy::full);
    const double left = next.take_residual(equation, rule);

    if (!(left < std::max(target, 0.05 * residual)))
      is_stalled =
          std::exchange(accuracy_level, Accuracy::full) == Accuracy::full && !(left < residual / 2);
    if (!equation.is_dirichlet && left < residual / 2)
      solution.amplification =
          std::max(solution.amplification,
                   comm.max(max_difference(next.traces.values, now.traces.values)) / residual);
    now = std::move(next);
    residual = left;
  }
  solution.largest_value = comm.max(now.largest_value(equation));
  solution.solver_error =
      residual == 0 ? 0 : solution.amplification * residual / solution.largest_value;
  finish(equation, std::move(now), first_values, solution);
  return solution;
}

void Solver::finish(const Equation &equation, Iterate &&last,
                    const std::vector<double> &first_values, Solution &solution) const {
  const std::size_t n = boundary->size();
  solution.unknowns = std::move(last.unknowns);
  solution.unknowns.resize(n);
  solution.constant = last.constant;
  solution.has_lone_sheets = sums.has_lone_sheets();
  solution.has_zero_data = equation.has_zero_data;
  Traces &traces = solution.traces = std::move(last.traces);
  for (std::size_t i = 0; i < n && equation.is_dirichlet; ++i)
    traces.values[i] = equation.right_hand_side[i] / equation.of_value[i];
  solution.correction = first_values;
  for (std::size_t i = 0; i < first_values.size(); ++i)
    solution.correction[i] = traces.values[i] - first_values[i];
  for (std::size_t i = 0; i < n && equation.incident; ++i) {
    traces.values[i] += equation.incident_traces.values[i];
    traces.fluxes[i] += equation.incident_traces.fluxes[i];
  }
  if (equation.representation.has_any_double_layer())
    traces.fluxes = {};
}

double Solver::probe_amplification(const Equation &equation) {
  // No symmetry of a shape makes all of these orthogonal to a null vector.
  constexpr unsigned int n_waves = 12;
  const Rule &rule = *boundary->rule;
  const Vec3 origin = rule.shape->domain.bounds.center();
  const double highest = 1.5 * equation.unsafe_wave_number + 4 / rule.grids[0].size;
  Equation probe = equation;
  probe.right_hand_side.assign(rule.size(), 0);
  for (double k = 1; k <= n_waves; ++k) {
    const Vec3 wave =
        (highest * k / n_waves) * Vec3{{std::cos(2.4 * k), std::sin(2.4 * k), std::cos(k * k)}};
    for (std::size_t i = 0; i < rule.size(); ++i)
      probe.right_hand_side[i] += std::cos(dot(wave, rule.nodes[i].point - origin) + k);
  }
  const double largest = rule.comm().max(max_norm(probe.right_hand_side));
  return solve(probe, 1e-3).largest_value / largest;
}

} // namespace ibim::internal
