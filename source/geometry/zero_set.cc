#include "geometry/zero_set.h"

#include "geometry/newton_step.h"
#include "geometry/tuning.h"

namespace ibim::internal {
namespace {

/// The closest point to `target` on the sphere with the mean curvature of `start`.
Vec3 first_guess(const ClosestPoint &start, const Vec3 &target, const unsigned int dim) {
  if (norm_square(start.normal) == 0)
    return start.point;
  const Vec3 offset = target - start.point;
  const double d = dot(offset, start.normal);
  const double curvature = start.curvature * (dim == 2 ? 1 : 0.5);
  const Vec3 along = offset - d * start.normal;
  const double stretch = std::max(0.5, 1 + d * curvature);
  const double length = std::sqrt(stretch * stretch + curvature * curvature * norm_square(along));
  const double inverse = 1 / (length * (length + stretch));
  return start.point + (inverse * (length + stretch)) * along -
         (inverse * curvature * norm_square(along)) * start.normal;
}

/// What is remembered of a problem between steps.
struct Progress {
  std::size_t number;
  Vec3 last_step;
  double last_length;
};

/// Newton's method on up to so many closest point problems, which take their steps together.
template <std::size_t capacity>
class NewtonRun {
public:
  NewtonRun(const Field &field, const Vec3 *targets, ClosestPoint *projections, const std::size_t n,
            const double scale, const double precision)
      : field(field), projections(projections), n_active(n), scale(scale), precision(precision) {
    double magnitude = 0;
    for (std::size_t i = 0; i < n; ++i) {
      place(i, targets[i], first_guess(projections[i], targets[i], field.dim));
      progress[i] = {i, {}, infinity};
      projections[i].curvature = not_a_number;
      magnitude = std::max(magnitude, max_norm(targets[i]));
    }
    close_enough = precision * scale + 4 * epsilon * magnitude;
  }

  void solve() {
    for (unsigned int iteration = 0; iteration < tuning::newton::max_iterations && n_active > 0;
         ++iteration) {
      std::array<JetRequest, capacity / batch_size> requests;
      const std::size_t n_batches = (n_active - 1) / batch_size + 1;
      for (std::size_t k = 0; k < n_batches; ++k)
        requests[k] = {&batches[k].iterates, std::min(batch_size, n_active - k * batch_size),
                       &batches[k].jets};
      field.evaluate_run({requests.data(), n_batches}, scale, precision);
      for (std::size_t k = 0; k < n_batches; ++k)
        newton_step(batches[k], field.dim, requests[k].n, scale);
      advance();
    }
  }

private:
  void place(const std::size_t i, const Vec3 &target, const Vec3 &iterate) {
    set_point(batches[i / batch_size].targets, i % batch_size, target);
    set_point(batches[i / batch_size].iterates, i % batch_size, iterate);
  }

  /// Problems that go on move to the front.
  void advance() {
    // A step in a skew direction, so that it leaves any axis or diagonal.
    const Vec3 nudge = (close_enough / 2) * Vec3{{0.6, 0.5, field.dim == 3 ? 0.4 : 0}};
    std::size_t kept = 0;
    for (std::size_t number = 0; number < n_active; ++number) {
      NewtonBatch &batch = batches[number / batch_size];
      const std::size_t i = number % batch_size;
      const double length = batch.step_lengths[i];
      const Progress &last = progress[number];
      Vec3 step = point_at(batch.steps, i);
      if (length <= close_enough ||
          (length < tuning::newton::noise_level * scale && length >= last.last_length)) {
        projections[last.number] = {point_at(batch.iterates, i) + step,
                                    point_at(batch.normals, i),
                                    batch.curvatures[i],
                                    {batch.gaussian_curvatures[i]}};
        continue;
      }
      if (length < infinity)
        progress[kept] = {last.number, step, length};
      else if (std::isfinite(batch.jets.value()[i])) {
        // On a line where only the derivatives are singular, as is sqrt(x^2 + y^2) on its axis.
        step = nudge;
        progress[kept] = last;
      } else {
        // Outside the field's domain: half of the way back.
        step = -0.5 * last.last_step;
        progress[kept] = {last.number, 0.5 * last.last_step, infinity};
      }
      place(kept++, point_at(batch.targets, i), point_at(batch.iterates, i) + step);
    }
    n_active = kept;
  }

  std::array<NewtonBatch, capacity / batch_size> batches{};
  std::array<Progress, capacity> progress;
  const Field &field;
  ClosestPoint *projections;
  std::size_t n_active;
  double scale;
  double precision;
  double close_enough;
};

} // namespace

ClosestPoint level_set_geometry(const Vec3 &point, const Jet &jet, const unsigned int dim) {
  const double inverse_slope = 1 / norm(jet.gradient);
  const Vec3 normal = inverse_slope * jet.gradient;
  const auto [s, t] = tangents_of(normal);
  const double ss = inverse_slope * jet.second_derivative(s);
  if (dim == 2)
    return {point, normal, ss, {0}};
  const double tt = inverse_slope * jet.second_derivative(t);
  const double st = (inverse_slope * jet.second_derivative(s + t) - ss - tt) / 2;
  return {point, normal, ss + tt, {ss * tt - st * st}};
}

void closest_zeros(const Field &field, const Vec3 *targets, ClosestPoint *projections,
                   const std::size_t n, const double scale, const double precision) {
  // Not kept between calls: the field may ask another shape for its closest points.
  if (n <= batch_size)
    NewtonRun<batch_size>(field, targets, projections, n, scale, precision).solve();
  else
    std::make_unique<NewtonRun<longest_run>>(field, targets, projections, n, scale, precision)
        ->solve();
}

} // namespace ibim::internal
