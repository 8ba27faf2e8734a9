#include "quadrature/survey.h"

#include "base/append.h"
#include "quadrature/tube.h"

#include <map>

namespace ibim::internal {
namespace {

/// A tube of one cell each side resolves a sheet if curvature times spacing stays under this.
constexpr double resolved_curvature = 0.6;

/// A component is rough if this many nodes do not resolve it. Finer grids are then left to the
/// refinement, which knows how much accuracy is wanted.
std::size_t node_budget(const Shape &shape) {
  return shape.dim == 2 ? 20'000 : shape.spacedim() == 3 ? 100'000 : 3'000;
}

/// A component, as one level of the survey sees it.
struct Piece {
  std::vector<Seed> seeds;
  std::vector<Seed> samples;
  Box bounds;
  double measure = 0;
  double convexity = 0; ///< The greatest principal curvature, if it is positive.
  double concavity = 0; ///< Minus the least, if it is negative.
  double spacing = 0;
  bool is_clipped = false;
  bool is_rough = false;
  bool is_settled = false; ///< No finer level needs to look at it.

  double curvature() const { return std::max(convexity, concavity); }
};

double seeded_measure(const Shape &shape, const std::vector<Seed> &seeds) {
  // A surface of random orientation crosses 1.5 cells, or edges, for each cell's worth of area.
  double sum = 0;
  for (const Seed &seed : seeds)
    sum += std::pow(seed.size, shape.dim) / 1.5;
  return sum;
}

double sharpest_curvature(const Shape &shape, const std::vector<Seed> &seeds) {
  double curvature = 0;
  for (const Seed &seed : seeds)
    curvature = std::max(curvature, shape.sharpest_curvature(seed.foot));
  return curvature;
}

/// A part that is known from its seeds alone.
Part rough_part(const Shape &shape, const std::vector<Seed> &seeds, const double spacing) {
  Box bounds;
  for (const Seed &seed : seeds)
    bounds.include(seed.foot.point);
  return {seeds,
          {},
          seeded_measure(shape, seeds),
          bounds.longest_side() + seeds[0].size,
          infinity,
          0,
          0,
          spacing};
}

/// Halves the spacing until each seed belongs to a settled piece.
class Surveyor {
public:
  Surveyor(const Shape &shape, const double max_bytes, const bool with_samples)
      : shape(shape), max_bytes(max_bytes), with_samples(with_samples),
        pending(shape.findings.seeds) {
    const double measure = seeded_measure(shape, pending);
    const double affordable =
        std::pow(8 * measure / static_cast<double>(node_budget(shape)), 1. / shape.dim);
    const double resolving = std::min(0.7 * resolved_curvature / sharpest_curvature(shape, pending),
                                      std::pow(measure, 1. / shape.dim) / 8);
    double h = std::max(affordable, resolving);
    for (unsigned int level = 0; !pending.empty() && h > finest_useful_spacing(); ++level, h /= 2)
      look(h, level);
  }

  std::vector<Piece> pieces;
  std::vector<Seed> strays; ///< Seeds on features of rough pieces that no tube could follow.

  void take_remaining_seeds() {
    append(strays, pending);
    pending.clear();
  }

private:
  double finest_useful_spacing() const {
    double finest = infinity;
    for (const Seed &seed : pending)
      finest = std::min(
          finest, std::max(1e3 * epsilon * max_norm(seed.foot.point),
                           1e-3 * std::min(seed.size, 1 / shape.sharpest_curvature(seed.foot))));
    return std::max(finest, shape.sample_spacing / 2);
  }

  void look(const double h, const unsigned int level) {
    const auto is_visible = [&](const Seed &seed) {
      return shape.sharpest_curvature(seed.foot) * h < 1;
    };
    std::vector<Seed> visible;
    std::copy_if(pending.begin(), pending.end(), std::back_inserter(visible), is_visible);
    const Tube tube(shape,
                    {shifted_origin(shape, h, level), h, h, 1e-3, max_bytes, 0, h, false, 0,
                     3 * node_budget(shape)},
                    visible);
    std::vector<Piece> found = measure_sheets(tube, h);
    absorb_earlier_pieces(tube, found);
    if (std::any_of(tube.sheets().begin(), tube.sheets().end(),
                    [](const Sheet &sheet) { return sheet.is_unfinished; }))
      ++n_overflows;

    std::vector<Seed> left;
    for (const Seed &seed : pending) {
      if (const auto sheet = is_visible(seed) ? tube.sheet_of(seed.foot) : std::nullopt)
        found[*sheet].seeds.push_back(seed);
      else {
        const std::vector<unsigned int> near = tube.sheets_near(seed.foot.point);
        // A sharp seed may be a speck of its own, and is worth a few finer levels that overflow.
        const bool is_stray = (is_visible(seed) || n_overflows > 2) &&
                              std::any_of(near.begin(), near.end(), [&](const unsigned int other) {
                                return found[other].is_rough;
                              });
        (is_stray ? strays : left).push_back(seed);
      }
    }
    pending = std::move(left);
    for (Piece &piece : found) {
      if (!piece.is_settled)
        append(pending, piece.seeds);
      else if (!piece.seeds.empty())
        pieces.push_back(std::move(piece));
    }
  }

  std::vector<Piece> measure_sheets(const Tube &tube, const double h) const {
    std::vector<Piece> found(tube.sheets().size());
    tube.for_each_node([&](const Foot &foot, const double distance, const unsigned int sheet) {
      if (with_samples && std::abs(distance) < h / 2 && shape.excess(foot) <= 0)
        found[sheet].samples.push_back({foot, h});
      found[sheet].bounds.include(foot.point);
      const auto [least, greatest] = shape.principal_curvatures(foot);
      found[sheet].convexity = std::max(found[sheet].convexity, greatest);
      found[sheet].concavity = std::max(found[sheet].concavity, -least);
    });
    for (unsigned int i = 0; i < found.size(); ++i) {
      const Sheet &sheet = tube.sheets()[i];
      Piece &piece = found[i];
      piece.measure =
          static_cast<double>(sheet.n_nodes) * std::pow(h, shape.dim) / nodes_across_tube(shape, 1);
      piece.spacing = h;
      piece.is_clipped = sheet.is_clipped;
      const bool is_resolved = !sheet.gap && !sheet.is_unfinished &&
                               piece.curvature() * h < resolved_curvature &&
                               piece.bounds.longest_side() > 2 * h;
      piece.is_rough = !is_resolved && (sheet.n_nodes << shape.dim > node_budget(shape) ||
                                        h <= shape.sample_spacing);
      piece.is_settled = is_resolved || piece.is_rough;
    }
    return found;
  }

  /// A sheet that runs into an earlier piece has grown from a feature that the coarser grid missed.
  void absorb_earlier_pieces(const Tube &tube, std::vector<Piece> &found) {
    for (unsigned int i = 0; i < found.size(); ++i)
      if (tube.sheets()[i].is_unfinished)
        for (Piece &earlier : pieces)
          if (earlier.bounds.distance_square(found[i].bounds) < earlier.spacing * earlier.spacing)
            earlier.is_rough = true;
    const auto is_absorbed = [&](const Piece &earlier) {
      const std::optional<unsigned int> sheet = tube.sheet_of(earlier.seeds[0].foot);
      if (!sheet || earlier.is_rough)
        return false;
      append(found[*sheet].seeds, earlier.seeds);
      return true;
    };
    pieces.erase(std::remove_if(pieces.begin(), pieces.end(), is_absorbed), pieces.end());
  }

  const Shape &shape;
  double max_bytes;
  bool with_samples;
  std::vector<Seed> pending;
  unsigned int n_overflows = 0;
};

} // namespace

Vec3 shifted_origin(const Shape &shape, const double spacing, const unsigned int number) {
  // Powers of the root of x^4 = x + 1, whose multiples spread evenly over the unit cube.
  constexpr Vec3 steps{{0.8191725133961645, 0.6710436067037893, 0.5497004779019703}};
  Vec3 origin = shape.domain.bounds.lower;
  for (unsigned int axis = 0; axis < shape.spacedim(); ++axis)
    origin[axis] += spacing * std::fmod(0.5 + (number + 1) * steps[axis], 1);
  return origin;
}

std::vector<Part> survey(const Shape &shape, const double max_bytes, const bool with_samples) {
  const std::vector<Seed> &seeds = shape.findings.seeds;
  if (shape.is_tied_to_grid || shape.has_edges || shape.facets ||
      sharpest_curvature(shape, seeds) * shape.sample_spacing > resolved_curvature)
    return {rough_part(shape, seeds, shape.sample_spacing)};

  Surveyor surveyor(shape, max_bytes, with_samples);
  surveyor.take_remaining_seeds();
  Part shared;
  std::map<int, Part, std::greater<>> by_radius;
  for (const Piece &piece : surveyor.pieces) {
    // A smoothed cut is a dozen cells wide, and differences want as many to a bend that no one
    // knows.
    const bool is_cut = piece.is_clipped || !shape.region.parts.empty();
    const double radii_across = shape.is_bare ? 16 : is_cut ? 6 : 2;
    const double radius = std::min((is_cut ? 0.8 : 1) / piece.curvature(),
                                   piece.bounds.longest_side() / radii_across);
    const bool is_shared = piece.is_rough || piece.is_clipped || shape.is_bare;
    // Octaves are counted from an odd length, so that round radii do not straddle two.
    Part &part = is_shared
                     ? shared
                     : by_radius[std::ilogb(radius / (0.77 * shape.domain.bounds.longest_side()))];
    if (!is_shared && shape.is_oriented && shape.region.parts.empty()) {
      const bool is_first = part.seeds.empty();
      part.room_inside = std::min(is_first ? infinity : part.room_inside, 1 / piece.convexity);
      part.room_outside = std::min(is_first ? infinity : part.room_outside, 1 / piece.concavity);
    }
    append(part.seeds, is_shared ? piece.seeds : std::vector{piece.seeds[0]});
    append(part.samples, piece.samples);
    part.is_cut = part.is_cut || is_cut;
    part.measure += piece.measure;
    part.size = std::max(part.size, piece.bounds.longest_side());
    if (piece.is_rough)
      part.rough_spacing = std::max(part.rough_spacing, piece.spacing);
    else
      part.radius = std::min(part.radius, radius);
  }
  if (!surveyor.strays.empty()) {
    append(shared.seeds, surveyor.strays);
    if (shared.measure == 0)
      shared = rough_part(shape, shared.seeds, 0);
    if (!shared.is_rough())
      shared.rough_spacing =
          std::pow(4 * shared.measure / static_cast<double>(node_budget(shape)), 1. / shape.dim);
  }
  if (shape.sample_spacing > 0)
    shared.rough_spacing = std::min(shared.rough_spacing, shape.sample_spacing);

  std::vector<Part> parts;
  if (!shared.seeds.empty())
    parts.push_back(std::move(shared));
  for (auto &[octave, part] : by_radius)
    parts.push_back(std::move(part));
  return parts;
}

} // namespace ibim::internal
