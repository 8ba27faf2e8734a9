#include "base/bounds_tree.h"
#include "base/grid_index.h"
#include "geometry/grid_search.h"
#include "geometry/molecule/molecule_shape.h"
#include "geometry/zero_set.h"

namespace ibim::internal {
namespace {

/// How steeply an atom's density falls.
constexpr double blobbiness = 2.5;

/// Beyond so many radii it is below rounding.
constexpr double density_reach = 3.9;

/// The surface is looked for on a grid of this share of the mean radius, from the atoms outwards.
constexpr double search_spacing = 0.35;

/// Minus the logarithm of the density, which is nearly a square of the distance on which Newton's
/// method does well.
class GaussianDensity : public Field {
public:
  explicit GaussianDensity(const std::vector<AtomBall> &balls)
      : Field(3), balls(balls), tree(balls.size(), [&](const std::size_t i) {
          return Box{balls[i].center, balls[i].center}.widened(density_reach * balls[i].radius);
        }) {}

  void evaluate(const Points &points, const std::size_t n, double /*scale*/,
                Jets &jets) const override {
    for (std::size_t i = 0; i < n; ++i)
      jet_at(point_at(points, i)).store(jets, i);
  }

  Jet jet_at(const Vec3 &point) const {
    Jet sum{near_zero, {}, {}};
    tree.for_each_near(point, 0, [&](const std::uint32_t k, double /*square*/) {
      const Vec3 offset = point - balls[k].center;
      const double rate = blobbiness / (balls[k].radius * balls[k].radius);
      if (const double exponent = rate * norm_square(offset);
          exponent < blobbiness * density_reach * density_reach) {
        const double term = std::exp(blobbiness - exponent);
        sum.value += term;
        sum.gradient = sum.gradient - (2 * rate * term) * offset;
        for (unsigned int a = 0; a < 3; ++a) {
          sum.hessian[a] = sum.hessian[a] + (4 * rate * rate * term * offset[a]) * offset;
          sum.hessian[a][a] -= 2 * rate * term;
        }
      }
    });
    Jet jet{-std::log(sum.value), (-1 / sum.value) * sum.gradient, {}};
    for (unsigned int a = 0; a < 3; ++a)
      jet.hessian[a] = jet.gradient[a] * jet.gradient - (1 / sum.value) * sum.hessian[a];
    return jet;
  }

private:
  std::vector<AtomBall> balls;
  BoundsTree tree;
};

class GaussianShape : public ZeroSet {
public:
  GaussianShape(const std::shared_ptr<const GaussianDensity> &density, const Domain &domain,
                Findings findings)
      : ZeroSet(density, domain, std::move(findings)), density(density) {}

  std::optional<bool> is_inside(const Vec3 &point) const override {
    return density->jet_at(point).value < 0;
  }

private:
  std::shared_ptr<const GaussianDensity> density;
};

/// The middles of the grid's edges that cross the surface.
std::vector<Vec3> density_crossings(const GaussianDensity &density,
                                    const std::vector<AtomBall> &balls, const double spacing) {
  const auto position = [&](const GridIndex &index) {
    return spacing * Vec3{{static_cast<double>(index[0]), static_cast<double>(index[1]),
                           static_cast<double>(index[2])}};
  };
  GridIndexMap<bool> is_inside;
  std::vector<GridIndex> inner;
  const auto visit = [&](const GridIndex &index) {
    const auto [entry, is_new] = is_inside.try_emplace(index);
    if (is_new && (entry->second = density.jet_at(position(index)).value < 0))
      inner.push_back(index);
    return entry->second;
  };
  for (const AtomBall &ball : balls)
    visit(nearest_index(ball.center, spacing));

  std::vector<Vec3> crossings;
  while (!inner.empty()) {
    const GridIndex from = inner.back();
    inner.pop_back();
    for (unsigned int k = 0; k < 6; ++k) {
      GridIndex to = from;
      to[k / 2] += k % 2 == 0 ? 1 : -1;
      if (!visit(to))
        crossings.push_back(0.5 * (position(from) + position(to)));
    }
  }
  return crossings;
}

} // namespace

std::shared_ptr<const Shape> gaussian_shape(const std::vector<AtomBall> &balls) {
  const auto density = std::make_shared<GaussianDensity>(balls);
  const Domain domain = domain_of(balls);
  double spacing = 0;
  for (const AtomBall &ball : balls)
    spacing += search_spacing * ball.radius / static_cast<double>(balls.size());
  Findings findings{
      seeds_near(*density, density_crossings(*density, balls, spacing), spacing, domain), {}};

  // An atom that is smaller than a cell may stand alone.
  for (const AtomBall &ball : balls)
    if (ball.radius < spacing)
      for (const Seed &seed :
           seeds_near(*density, {ball.center + Vec3{{ball.radius, 0, 0}}}, ball.radius, domain))
        findings.seeds.push_back(seed);
  return std::make_shared<GaussianShape>(density, domain, std::move(findings));
}

} // namespace ibim::internal
