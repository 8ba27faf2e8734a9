#include "potentials/incident.h"

#include <ibim/base/exceptions.h>

#include "base/machine.h"
#include "base/text.h"
#include "geometry/formula/formula_field.h"
#include "potentials/pole_sum.h"
#include "potentials/tuning.h"

namespace ibim::internal {
namespace {

/// Whether it is proved continuous in the box, and solves the equation with this shift at some
/// points there.
bool is_solution(const FormulaField &field, const double shift, const Box &box) {
  if (const Interval value = field.enclose_value(box);
      !value.continuous || !std::isfinite(value.magnitude()))
    return false;
  Points points{};
  for (unsigned int axis = 0; axis < field.dim; ++axis)
    for (std::size_t i = 0; i < batch_size; ++i)
      points[axis][i] =
          box.center()[axis] + box.extent()[axis] / 2 * std::cos((axis + M_SQRT2) * i);
  Jets jets{};
  field.evaluate(points, batch_size, 0, jets);
  double laplacian = 0;
  double terms = 0;
  for (std::size_t i = 0; i < batch_size; ++i) {
    laplacian += std::abs(jets.hessian(0)[i] + jets.hessian(1)[i] + jets.hessian(2)[i] -
                          shift * jets.value()[i]);
    terms += std::abs(jets.hessian(0)[i]) + std::abs(jets.hessian(1)[i]) +
             shift * std::abs(jets.value()[i]);
  }
  return laplacian <= tuning::incident::rounding * terms;
}

void add_finite_traces(const Boundary &boundary, const PointPotentials &potentials,
                       Traces &traces) {
  for (std::size_t i = 0; i < boundary.size(); ++i) {
    traces.values[i] += potentials.values[i];
    traces.fluxes[i] += dot(potentials.gradients[i], boundary.normals[i]);
    if (!std::isfinite(traces.values[i] + traces.fluxes[i]))
      throw InvalidInput(concat("The incident potential or its gradient is not finite at ",
                                point_text(boundary.points[i], boundary.dim()),
                                ". Give one that is smooth on the whole boundary."));
  }
}

/// The side of a point, if the shape knows it and has no boundary within `slack` along any axis.
std::optional<Side> clear_side_of(const Shape &shape, const Vec3 &point, const double slack) {
  const std::optional<bool> is_inside = shape.is_inside(point);
  for (unsigned int k = 0; k < 2 * shape.spacedim() && is_inside; ++k) {
    Vec3 beside = point;
    beside[k / 2] += k % 2 == 0 ? slack : -slack;
    if (shape.is_inside(beside) != is_inside)
      return {};
  }
  return is_inside ? std::optional(*is_inside ? Side::inside : Side::outside) : std::nullopt;
}

} // namespace

void Incident::add_poles(const std::vector<Vec3> &points, PointPotentials &potentials) const {
  std::vector<Vec3> positions(poles.size());
  std::vector<double> strengths(poles.size());
  for (std::size_t j = 0; j < poles.size(); ++j) {
    positions[j] = poles[j].position;
    strengths[j] = full_angle(kernel->dim) * poles[j].strength;
  }
  add_pole_sum(kernel, positions, strengths, points, accuracy, potentials);
}

void Incident::add(const std::vector<Vec3> &points, PointPotentials &potentials) const {
  PointPotentials own(points.size(), !potentials.gradients.empty());
  if (field)
    field(points, own);
  add_poles(points, own);
  for (std::size_t i = 0; i < points.size(); ++i)
    potentials.values[i] += std::isfinite(own.values[i]) ? own.values[i] : not_a_number;
  for (std::size_t i = 0; i < own.gradients.size(); ++i)
    if (std::isfinite(own.values[i]) && is_finite(own.gradients[i]))
      potentials.gradients[i] = potentials.gradients[i] + own.gradients[i];
    else
      potentials.gradients[i].fill(not_a_number);
}

Traces Incident::field_traces(const Boundary &boundary) const {
  PointPotentials found(boundary.size(), true);
  if (field)
    field(boundary.points, found);
  Traces traces{std::vector<double>(boundary.size()), std::vector<double>(boundary.size())};
  add_finite_traces(boundary, found, traces);
  return traces;
}

void Incident::add_pole_traces(const Boundary &boundary, Traces &traces) const {
  PointPotentials found(boundary.size(), true);
  add_poles(boundary.points, found);
  add_finite_traces(boundary, found, traces);
}

Traces Incident::traces(const Boundary &boundary) const {
  Traces result = field_traces(boundary);
  add_pole_traces(boundary, result);
  return result;
}

std::vector<Side> Incident::sides_of_poles(const Boundary &boundary) const {
  const Shape &shape = *boundary.rule->shape;
  const double slack = tuning::incident::pole_slack * shape.domain.slack;
  std::vector<Side> sides;
  while (sides.size() < poles.size())
    if (const std::optional<Side> side = clear_side_of(shape, poles[sides.size()].position, slack))
      sides.push_back(*side);
    else
      break;
  if (sides.size() == poles.size())
    return sides;

  std::vector<Vec3> positions(boundary.comm().is_first() ? poles.size() : 0);
  for (std::size_t i = 0; i < positions.size(); ++i)
    positions[i] = poles[i].position;
  const auto sides_from = [&](const Side side) {
    const TargetOptions options{false, side, slack};
    return boundary.comm().gather<Side>(
        TargetSums(boundary, kernel->principal_part(), positions, options, 1, infinity)
            .find_sides());
  };
  sides = sides_from(Side::inside);
  const std::vector<Side> from_outside = sides_from(Side::outside);
  for (std::size_t i = 0; i < poles.size(); ++i)
    if (sides[i] != from_outside[i])
      throw InvalidInput(concat("The charge at ", point_text(poles[i].position, boundary.dim()),
                                " is on the boundary. Move it to one side."));
  return sides;
}

Incident formula_incident(const KernelPointer &kernel, const std::string &formula) {
  const auto field = std::make_shared<FormulaField>(kernel->dim, formula);
  const auto evaluate = [field](const std::vector<Vec3> &points, PointPotentials &potentials) {
    parallel_for(points.size(), batch_size, [&](const std::size_t begin, const std::size_t end) {
      Points batch{};
      Jets jets{};
      for (std::size_t i = begin; i < end; ++i)
        set_point(batch, i - begin, points[i]);
      field->evaluate(batch, end - begin, 0, jets);
      for (std::size_t i = begin; i < end; ++i) {
        potentials.values[i] = jets.value()[i - begin];
        for (unsigned int axis = 0; axis < field->dim && !potentials.gradients.empty(); ++axis)
          potentials.gradients[i][axis] = jets.gradient(axis)[i - begin];
      }
    });
  };
  return {kernel, evaluate, false, [field, shift = kernel->shift](const Box &box) {
            return !is_solution(*field, shift, box);
          }};
}

void Incident::require_true_gradient(const Boundary &boundary) const {
  if (!is_callers_field)
    return;
  // A dealii::Function that does not override gradient() gives zero for it in a release build.
  using namespace tuning::incident;
  const double step = difference_step * boundary.rule->coarsest_spacing();
  std::vector<Vec3> points;
  for (std::size_t k = 0; k < 3 * n_gradient_samples && boundary.size() > 0; ++k) {
    const std::size_t i = k / 3 * boundary.size() / n_gradient_samples;
    points.push_back(boundary.points[i] +
                     (static_cast<double>(k % 3) - 1) * step * boundary.normals[i]);
  }
  PointPotentials found(points.size(), true);
  field(points, found);
  double misfit = 0;
  double allowed = 0;
  for (std::size_t k = 0; k < points.size(); k += 3) {
    const double rise = found.values[k + 2] - found.values[k];
    misfit += std::abs(rise - dot(found.gradients[k + 1], points[k + 2] - points[k]));
    allowed += largest_gradient_misfit * (std::abs(rise) + step * norm(found.gradients[k + 1])) +
               rounding * std::abs(found.values[k]);
  }
  if (boundary.comm().sum(misfit - allowed) > 0)
    throw InvalidInput("The incident function's gradient is not that of its values. Give a "
                       "dealii::Function that overrides gradient(), or a formula.");
}

} // namespace ibim::internal
