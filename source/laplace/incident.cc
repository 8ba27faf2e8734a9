#include "laplace/incident.h"

#include <ibim/base/exceptions.h>

#include "base/machine.h"
#include "base/text.h"
#include "geometry/formula/formula_field.h"

namespace ibim::internal {
namespace {

/// Whether it is proved continuous in the box, and its Laplacian vanishes at some points there.
bool is_harmonic(const FormulaField &field, const Box &box) {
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
    laplacian += std::abs(jets.hessian(0)[i] + jets.hessian(1)[i] + jets.hessian(2)[i]);
    terms += std::abs(jets.hessian(0)[i]) + std::abs(jets.hessian(1)[i]);
  }
  return laplacian <= 1e3 * epsilon * terms;
}

} // namespace

PointPotentials Incident::operator()(const std::vector<Vec3> &points,
                                     const bool with_gradients) const {
  PointPotentials result(points.size(), with_gradients);
  if (field)
    field(points, result);
  const double unit = full_angle(dim);
  parallel_for(points.size(), 256, [&](const std::size_t begin, const std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      for (const Pole &pole : poles) {
        const Vec3 offset = points[i] - pole.position;
        const Radial g = laplace_kernel(dim, norm_square(offset));
        result.values[i] += unit * pole.strength * g.value;
        if (with_gradients)
          result.gradients[i] = result.gradients[i] - (unit * pole.strength * g.slope) * offset;
      }
      if (!std::isfinite(result.values[i]))
        result.values[i] = not_a_number;
      if (with_gradients && (std::isnan(result.values[i]) || !is_finite(result.gradients[i])))
        result.gradients[i].fill(not_a_number);
    }
  });
  return result;
}

Traces Incident::traces(const Boundary &boundary) const {
  PointPotentials found = (*this)(boundary.points, true);
  Traces traces{std::move(found.values), std::vector<double>(boundary.size())};
  for (std::size_t i = 0; i < boundary.size(); ++i) {
    traces.fluxes[i] = dot(found.gradients[i], boundary.normals[i]);
    if (!std::isfinite(traces.values[i] + traces.fluxes[i]))
      throw InvalidInput(concat("The incident potential or its gradient is not finite at ",
                                point_text(boundary.points[i], boundary.dim()),
                                ". Give one that is smooth on the whole boundary."));
  }
  return traces;
}

Incident formula_incident(const unsigned int dim, const std::string &formula) {
  const auto field = std::make_shared<FormulaField>(dim, formula);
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
  return {dim, evaluate, [field](const Box &box) { return !is_harmonic(*field, box); }};
}

void require_true_gradient(const Incident::Field &field, const Boundary &boundary) {
  // A dealii::Function that does not override gradient() gives zero for it in a release build.
  constexpr std::size_t n_samples = 16;
  const double step = 1e-3 * boundary.rule->finest_spacing();
  std::vector<Vec3> points;
  for (std::size_t k = 0; k < 3 * n_samples && boundary.size() > 0; ++k) {
    const std::size_t i = k / 3 * boundary.size() / n_samples;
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
    allowed += 1e-2 * (std::abs(rise) + step * norm(found.gradients[k + 1])) +
               1e3 * epsilon * std::abs(found.values[k]);
  }
  if (boundary.comm().sum(misfit - allowed) > 0)
    throw InvalidInput("The incident function's gradient is not that of its values. Give a "
                       "dealii::Function that overrides gradient(), or a formula.");
}

} // namespace ibim::internal
