#include "geometry/curve/curve_shape.h"

#include <ibim/base/exceptions.h>

#include "base/formulas/formula_parser.h"
#include "base/formulas/program.h"
#include "base/text.h"
#include "geometry/curve/arc_panels.h"
#include "geometry/tuning.h"

namespace ibim::internal {
namespace {

/// A point of the curve, with its first two derivatives by t.
struct CurveJet {
  Vec3 position;
  Vec3 velocity;
  Vec3 acceleration;
};

/// The formulas, and a table of the curve's length along them.
class Path {
public:
  /// Enough for seeds on every bend of a curve with some hundreds of them.
  static constexpr std::size_t n_intervals = 4096;

  Path(const std::vector<std::string> &formulas, const double first, const double last)
      : spacedim(formulas.size()), first(first), last(last), samples(n_intervals + 1), lengths{0} {
    ExpressionGraph graph;
    std::vector<ExpressionGraph::Id> outputs(3, graph.constant(0));
    for (unsigned int axis = 0; axis < spacedim; ++axis)
      outputs[axis] = parse_formula(formulas[axis], {"t"}, graph);
    for (unsigned int i = 0; i < 6; ++i)
      outputs.push_back(graph.derivative(outputs[i], 0));
    program = Program(graph, outputs);

    for (std::size_t begin = 0; begin < samples.size(); begin += batch_size) {
      Column t;
      for (std::size_t i = 0; i < batch_size; ++i)
        t[i] = parameter(begin + i);
      evaluate(t, std::min(batch_size, samples.size() - begin), &samples[begin]);
    }
    double area = 0;
    for (std::size_t i = 0; i < samples.size(); ++i) {
      const Vec3 &point = samples[i].position;
      if (!is_finite(point))
        throw InvalidInput(concat("The curve is not finite at t = ", parameter(i),
                                  ". Give a range on which it is."));
      bounds.include(point);
      if (i > 0) {
        lengths.push_back(lengths.back() + norm(point - samples[i - 1].position));
        area +=
            cross(samples[i - 1].position - samples[0].position, point - samples[0].position)[2];
      }
    }
    if (!(lengths.back() > 0))
      throw InvalidInput("The curve is a single point. Give formulas that depend on t.");
    using namespace tuning::curves;
    const CurveJet &a = samples.front();
    const CurveJet &b = samples.back();
    const double speed = norm(a.velocity);
    is_closed = norm(a.position - b.position) <
                    closing_position * lengths.back() + 8 * epsilon * bounds.magnitude() &&
                norm(a.velocity - b.velocity) < closing_velocity * speed &&
                norm(a.acceleration - b.acceleration) <
                    closing_acceleration * (norm(a.acceleration) + speed / (last - first));
    handedness = is_closed && area < 0 ? -1 : 1;
  }

  double parameter(const std::size_t sample) const {
    return sample == n_intervals
               ? last
               : first + (last - first) * static_cast<double>(sample) / n_intervals;
  }

  void evaluate(const Column &t, const std::size_t n, CurveJet *motions) const {
    std::array<Column, 9> c;
    program.evaluate(&t, n, c.data());
    for (std::size_t i = 0; i < n; ++i)
      motions[i] = {{{c[0][i], c[1][i], c[2][i]}},
                    {{c[3][i], c[4][i], c[5][i]}},
                    {{c[6][i], c[7][i], c[8][i]}}};
  }

  /// In the plane the normal is to the right of the motion, unless that is inside a closed curve.
  ClosestPoint projection(const CurveJet &motion, const double t) const {
    const double speed = norm(motion.velocity);
    const Vec3 tangent = (1 / speed) * motion.velocity;
    const Vec3 turn = (1 / (speed * speed)) * cross(tangent, motion.acceleration);
    if (spacedim == 3)
      return {motion.position, tangent, norm(turn), {t}};
    return {motion.position,
            handedness * Vec3{{tangent[1], -tangent[0], 0}},
            handedness * turn[2],
            {t}};
  }

  /// Roughly the length from the start, and continued linearly beyond the ends.
  double length_to(const double t) const {
    const double index = (t - first) / (last - first) * n_intervals;
    const auto i = static_cast<std::size_t>(std::clamp(index, 0., n_intervals - 1.));
    return lengths[i] + (index - static_cast<double>(i)) * (lengths[i + 1] - lengths[i]);
  }

  unsigned int spacedim;
  double first;
  double last;
  std::vector<CurveJet> samples;
  std::vector<double> lengths;
  Box bounds;
  bool is_closed = false;

private:
  Program program;
  double handedness = 1;
};

/// Keeps the side of the parameter `end` on which `sign (t - end)` is negative.
Region end_cut(const std::shared_ptr<const Path> &path, const double end, const double sign) {
  const auto cut = [=](const ClosestPoint *projections, const std::size_t n, CutValue *values) {
    Column t{};
    std::transform(projections, projections + n, t.begin(),
                   [](const ClosestPoint &projection) { return projection.parameter; });
    std::array<CurveJet, batch_size> motions;
    path->evaluate(t, n, motions.data());
    for (std::size_t i = 0; i < n; ++i)
      values[i] = {sign * (t[i] - end),
                   (sign / norm_square(motions[i].velocity)) * motions[i].velocity};
  };
  return region_of(cut);
}

class CurveShape : public Shape {
public:
  CurveShape(const std::shared_ptr<const Path> &path, const Domain &domain,
             const bool has_sharp_ends)
      : Shape({1, domain}), path(path), has_sharp_ends(has_sharp_ends) {
    for (std::size_t i = 1; i < Path::n_intervals; ++i)
      if (const ClosestPoint projection = path->projection(path->samples[i], path->parameter(i));
          std::isfinite(projection.curvature) && domain.contains(projection.point))
        findings.seeds.push_back({projection, path->lengths[i + 1] - path->lengths[i - 1]});
    if (findings.seeds.empty())
      throw InvalidInput(
          "The curve does not pass through the box. Give a box that holds it, or none.");
    if (has_sharp_ends) {
      is_oriented = false;
      ends = {path->projection(path->samples.front(), path->first),
              path->projection(path->samples.back(), path->last)};
    } else if (!path->is_closed) {
      region = end_cut(path, path->first, -1);
      region.intersect(end_cut(path, path->last, 1));
    }
  }

  void closest_points(const Vec3 *targets, ClosestPoint *projections, const std::size_t n,
                      const double scale, const double precision) const override {
    Column t{};
    for (std::size_t i = 0; i < n; ++i) {
      t[i] = projections[i].parameter;
      projections[i].curvature = not_a_number;
    }
    const auto is_found = [](const ClosestPoint &projection) { return projection.found(); };
    for (unsigned int iteration = 0; iteration < tuning::newton::max_iterations_on_curves &&
                                     !std::all_of(projections, projections + n, is_found);
         ++iteration) {
      std::array<CurveJet, batch_size> motions;
      path->evaluate(t, n, motions.data());
      for (std::size_t i = 0; i < n; ++i) {
        if (projections[i].found())
          continue;
        // Newton's method for (target - position) . velocity = 0, kept downhill and within the
        // scale.
        const auto &[position, velocity, acceleration] = motions[i];
        const Vec3 offset = targets[i] - position;
        const double speed = norm(velocity);
        const double slope = std::max(speed * speed - dot(offset, acceleration),
                                      tuning::newton::least_eigenvalue * speed * speed);
        const double step =
            std::min(std::max(dot(offset, velocity) / slope, -scale / speed), scale / speed);
        const double next =
            has_sharp_ends ? std::clamp(t[i] + step, path->first, path->last) : t[i] + step;
        if (std::abs(next - t[i]) * speed <=
            precision * scale + 8 * epsilon * (max_norm(position) + std::abs(t[i]) * speed)) {
          projections[i] = path->projection(motions[i], next);
          projections[i].point = position + (next - t[i]) * velocity;
        }
        t[i] = wrapped(next);
      }
    }
  }

  bool are_neighbors(const ClosestPoint &a, const ClosestPoint &b, const double h) const override {
    const double apart = path->length_to(a.parameter) - path->length_to(b.parameter);
    return std::abs(path->is_closed ? std::remainder(apart, path->lengths.back()) : apart) <
           tuning::curves::strand_cells * h;
  }

  double excess(const ClosestPoint &projection) const override {
    const double length = path->length_to(projection.parameter);
    return std::max(domain.excess(projection.point),
                    path->is_closed ? -infinity : std::max(-length, length - path->lengths.back()));
  }

  /// For an arc in the plane that nothing but its ends cuts.
  std::shared_ptr<const Panels> make_panels(const Region &kept) const override {
    if (spacedim() == 3 || path->is_closed || has_sharp_ends ||
        kept.cuts.size() > region.cuts.size() || !domain.contains(path->bounds.lower) ||
        !domain.contains(path->bounds.upper))
      return nullptr;
    const auto map = [path = path](const double *parameters, const std::size_t n,
                                   ClosestPoint *points, double *speeds) {
      Column t{};
      std::copy_n(parameters, n, t.begin());
      std::array<CurveJet, batch_size> motions;
      path->evaluate(t, n, motions.data());
      for (std::size_t i = 0; i < n; ++i) {
        points[i] = path->projection(motions[i], t[i]);
        speeds[i] = norm(motions[i].velocity);
      }
    };
    return arc_panels(map, path->first, path->last);
  }

  std::shared_ptr<const Shape> with_sharp_ends() const override {
    return path->is_closed ? nullptr : std::make_shared<CurveShape>(path, domain, true);
  }

private:
  double wrapped(const double t) const {
    const double period = path->last - path->first;
    return path->is_closed ? t - period * std::floor((t - path->first) / period) : t;
  }

  std::shared_ptr<const Path> path;
  bool has_sharp_ends;
};

} // namespace

std::shared_ptr<const Shape> make_curve(const std::vector<std::string> &formulas,
                                        const double first, const double last,
                                        const std::optional<Domain> &domain) {
  if (!(first < last && last - first < infinity))
    throw InvalidInput(concat("The range of t is from ", first, " to ", last,
                              ". Give finite ends, the first below the last."));
  const auto path = std::make_shared<const Path>(formulas, first, last);
  if (domain)
    return std::make_shared<CurveShape>(path, *domain, false);
  const double room = tuning::curves::room_in_sizes * path->bounds.longest_side();
  const Vec3 margin{{room, room, room}};
  Domain around(path->spacedim, Box{path->bounds.lower - margin, path->bounds.upper + margin});
  around.anchor = {};
  return std::make_shared<CurveShape>(path, around, false);
}

} // namespace ibim::internal
