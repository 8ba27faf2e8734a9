#include "quadrature/cuts.h"

#include "base/batch.h"
#include "base/machine.h"
#include "quadrature/tuning.h"

namespace ibim::internal {
namespace {

/// To first order, the signed distance in space from a cut's zero set.
double distance_from(const CutValue &cut) {
  const double slope = norm(cut.gradient);
  return cut.value == 0 ? 0 : cut.value / (std::isnan(slope) ? 0 : slope);
}

Region wall_region(const Wall &wall) {
  const auto cut = [wall](const ClosestPoint *projections, const std::size_t n, CutValue *values) {
    for (std::size_t i = 0; i < n; ++i)
      values[i] = {wall.excess(projections[i].point), wall.normal};
  };
  return region_of(cut);
}

/// How one component lies to one cut.
struct CutRange {
  void include(const CutRange &other) {
    least = std::min(least, other.least);
    greatest = std::max(greatest, other.greatest);
    if (other.closest <= closest) {
      closest = other.closest;
      closest_projection = other.closest_projection;
    }
  }

  double least = infinity;
  double greatest = -infinity;
  double closest = infinity;
  ClosestPoint closest_projection{};
};

class Cutter {
public:
  Cutter(const Shape &shape, const TubeNodes &nodes, const std::size_t n_components, const double h,
         const SmoothStep &step, const Communicator &comm,
         const std::function<bool(const Vec3 &)> &keeps)
      : shape(shape), nodes(nodes), n_components(n_components), h(h), step(step), comm(comm),
        keeps(keeps) {}

  CutOffWeights shares_of(const Region &walls, const Region &region) const {
    Combination combination = start(false);
    add(combination, region, region.set, false);
    const std::vector<bool> is_in_region = combination.shares.sharp;
    add(combination, walls, walls.set, true);
    combination.shares.is_clipped = combination.shares.is_clipped && reaches_wall(is_in_region);
    if (shape.dim == 1)
      for (double &share : combination.shares.smooth)
        share = step(share);
    return std::move(combination.shares);
  }

private:
  /**
   * The union or the intersection of some cuts. On a surface their steps multiply, which is exact
   * where they cross. On a curve they cannot cross, and may well coincide, as in a corner of the
   * box: there `smooth` holds distances from the cut, and the step is taken last.
   */
  struct Combination {
    bool is_union;
    CutOffWeights shares;
    std::vector<std::vector<double>> factors; ///< A step that is given twice must count once.
  };

  /// Whether the part that the region keeps comes up to a wall, and not only the rest.
  bool reaches_wall(const std::vector<bool> &is_in_region) const {
    double farthest = -infinity;
    double farthest_in_region = -infinity;
    for (std::size_t i = 0; i < nodes.projections.size(); ++i) {
      const double excess = shape.domain.excess(nodes.projections[i].point);
      farthest = std::max(farthest, excess);
      if (is_in_region[i])
        farthest_in_region = std::max(farthest_in_region, excess);
    }
    // Some tubes stop at the wall, and their last nodes are up to a cell short of it.
    return comm.max(farthest_in_region) > std::min(comm.max(farthest) - h, 0.);
  }

  double whole_share(const bool is_in) const {
    return shape.dim == 1 ? (is_in ? -infinity : infinity) : static_cast<double>(is_in);
  }

  Combination start(const bool is_union) const {
    const std::size_t n = nodes.projections.size();
    return {is_union,
            {std::vector<double>(n, whole_share(!is_union)),
             std::vector<bool>(n, !is_union),
             false,
             {}},
            {}};
  }

  void add(Combination &combination, const Region &region, const Boolean &set,
           const bool is_wall) const {
    if (set.kind == Boolean::Kind::variable) {
      combine(combination, shares_of(region.cuts[set.number], is_wall));
      return;
    }
    const bool is_union = set.kind == Boolean::Kind::any_of;
    std::optional<Combination> inner;
    if (is_union != combination.is_union)
      inner = start(is_union);
    for (const Boolean &part : set.parts)
      add(inner ? *inner : combination, region, part, is_wall);
    if (inner)
      combine(combination, std::move(inner->shares));
  }

  void combine(Combination &combination, CutOffWeights other) const {
    auto &[is_union, shares, factors] = combination;
    shares.is_clipped = shares.is_clipped || other.is_clipped;
    shares.unresolved_spot =
        shares.unresolved_spot ? shares.unresolved_spot : other.unresolved_spot;
    for (const std::vector<double> &factor : factors)
      if (comm.all(std::equal(factor.begin(), factor.end(), other.smooth.begin(),
                              [](const double a, const double b) {
                                return std::abs(a - b) < tuning::cuts::same_step;
                              })))
        return;
    for (std::size_t i = 0; i < shares.smooth.size(); ++i) {
      const double a = shares.smooth[i];
      const double b = other.smooth[i];
      if (shape.dim == 1)
        shares.smooth[i] = is_union ? std::min(a, b) : std::max(a, b);
      else
        shares.smooth[i] = is_union ? a + b - a * b : a * b;
      shares.sharp[i] =
          is_union ? shares.sharp[i] || other.sharp[i] : shares.sharp[i] && other.sharp[i];
    }
    if (shape.dim == 2 && factors.size() < tuning::cuts::max_factors)
      factors.push_back(std::move(other.smooth));
  }

  /// A shape that lies in a wall is in the domain, but one on which a condition is zero is not in
  /// its region.
  CutOffWeights shares_of(const Cut &cut, const bool is_wall) const {
    const std::size_t n = nodes.projections.size();
    CutOffWeights shares{std::vector<double>(n), std::vector<bool>(n), false, {}};
    std::vector<double> distances(n);
    parallel_for(n, batch_size, [&](const std::size_t begin, const std::size_t end) {
      std::array<CutValue, batch_size> values;
      cut(&nodes.projections[begin], end - begin, values.data());
      for (std::size_t i = begin; i < end; ++i) {
        const CutValue &value = values[i - begin];
        distances[i] = distance_from(value);
        // Scaled by the slope along the shape, so that a grazing cut is as narrow as any.
        const double along =
            value.value / shape.tangential_length(nodes.projections[i], value.gradient);
        const double distance = std::isnan(along) ? distances[i] : along;
        shares.smooth[i] = shape.dim == 1 ? distance : step(distance);
      }
    });

    std::vector<CutRange> ranges(n_components);
    for (std::size_t i = 0; i < n; ++i)
      ranges[nodes.components[i]].include(
          {distances[i], distances[i], std::abs(distances[i]), nodes.projections[i]});
    comm.merge_each(ranges.data(), n_components, std::mem_fn(&CutRange::include));

    // A component that only touches a cut, or passes near it, is all in or all out.
    const double slack = shape.domain.slack;
    std::vector<std::optional<bool>> is_whole(n_components);
    for (std::size_t component = 0; component < n_components; ++component) {
      const CutRange &range = ranges[component];
      const bool is_in = range.least < -slack || (is_wall && range.greatest <= slack);
      const bool is_split = range.least < -slack && range.greatest > slack;
      const ClosestPoint &closest = range.closest_projection;
      if (is_split ? range.closest > 2 * h
                   : range.closest < h && reaches_across(cut, closest, is_in ? 1 : -1))
        shares.unresolved_spot = closest.point;
      else if (!is_split)
        is_whole[component] = is_in;
      shares.is_clipped = shares.is_clipped || (is_wall && !is_whole[component]);
    }
    for (std::size_t i = 0; i < n; ++i) {
      const std::optional<bool> &whole = is_whole[nodes.components[i]];
      shares.sharp[i] = whole.value_or(distances[i] < 0);
      shares.smooth[i] = whole ? whole_share(*whole) : shares.smooth[i];
    }
    return shares;
  }

  /// Whether the shape crosses the cut between the nodes: climbs `sign` times it, from
  /// `projection`.
  bool reaches_across(const Cut &cut, ClosestPoint projection, const double sign) const {
    using namespace tuning::cuts;
    CutValue here{};
    cut(&projection, 1, &here);
    double stride = h;
    for (unsigned int trial = 0; trial < most_climbing_steps && !shape.is_tied_to_grid; ++trial) {
      const Vec3 target = projection.point + (sign * stride / norm(here.gradient)) * here.gradient;
      ClosestPoint next = projection;
      if (is_finite(target))
        shape.closest_points(&target, &next, 1, h, climbing_precision);
      CutValue there = here;
      if (next.found() && (!keeps || keeps(next.point)))
        cut(&next, 1, &there);
      if (sign * distance_from(there) > shape.domain.slack)
        return true;
      const bool is_higher = sign * there.value > sign * here.value;
      stride *= is_higher ? 2 : stride_after_loss;
      projection = is_higher ? next : projection;
      here = is_higher ? there : here;
    }
    return false;
  }

  const Shape &shape;
  const TubeNodes &nodes;
  std::size_t n_components;
  double h;
  const SmoothStep &step;
  const Communicator &comm;
  const std::function<bool(const Vec3 &)> &keeps;
};

} // namespace

SmoothStep::SmoothStep(const double spacing, double beta) {
  using namespace tuning::cuts;
  beta = std::clamp(beta + beta_margin, least_beta, most_beta);
  n_terms = static_cast<unsigned int>(std::ceil(beta / beta_per_term));
  width = band_margin * spacing * std::sqrt(beta + spectrum_per_term * n_terms - spectrum_offset) /
          M_PI;
  last = std::sqrt(beta + reach_per_term * n_terms);
}

double SmoothStep::operator()(const double distance) const {
  const double t = distance / width;
  if (std::abs(t) >= last)
    return t < 0 ? 1 : 0;
  // erfc(t) / 2 + sum_j (-1/4)^j / j! H_(2j-1)(t) exp(-t^2) / sqrt(pi), with Hermite's polynomials.
  double sum = 0;
  double coefficient = 1;
  double even = 1;
  double odd = 2 * t;
  for (unsigned int j = 1; j < n_terms; ++j) {
    coefficient /= -4. * j;
    sum += coefficient * odd;
    even = 2 * t * odd - (4. * j - 2) * even;
    odd = 2 * t * even - 4. * j * odd;
  }
  return (std::erfc(t) + sum * M_2_SQRTPI * std::exp(-t * t)) / 2;
}

CutOffWeights cut_off_weights(const Shape &shape, const TubeNodes &nodes,
                              const std::size_t n_components, const double spacing,
                              const SmoothStep &step, const Communicator &comm,
                              const std::function<bool(const Vec3 &)> &keeps) {
  Region walls;
  for (const Wall &wall : shape.domain.walls) {
    Vec3 corner = nodes.bounds.lower;
    for (unsigned int axis = 0; axis < 3; ++axis)
      corner[axis] = wall.normal[axis] > 0 ? nodes.bounds.upper[axis] : corner[axis];
    if (wall.excess(corner) > -spacing / 2)
      walls.intersect(wall_region(wall));
  }
  if (walls.is_everything() && shape.region.is_everything())
    return CutOffWeights::whole();
  return Cutter(shape, nodes, n_components, spacing, step, comm, keeps)
      .shares_of(walls, shape.region);
}

std::vector<Cut> cuts_of(const Shape &shape) {
  std::vector<Cut> cuts = shape.region.cuts;
  for (const Wall &wall : shape.domain.walls)
    cuts.push_back(wall_region(wall).cuts[0]);
  return cuts;
}

} // namespace ibim::internal
