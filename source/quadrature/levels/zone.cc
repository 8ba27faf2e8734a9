#include "quadrature/levels/zone.h"

#include "quadrature/levels/tuning.h"

namespace ibim::internal {

Zone::Zone(std::vector<Ball> wanted, const unsigned int spacedim) {
  for (const Ball &ball : wanted)
    bin_size = std::max(bin_size, ball.support() + ball.width);
  std::stable_sort(wanted.begin(), wanted.end(),
                   [](const Ball &a, const Ball &b) { return a.radius > b.radius; });

  // Balls that lie close together steepen the step, so the worst covered centres are taken first.
  for (const double share : tuning::zones::cover_shares)
    for (const Ball &ball : wanted)
      if (depth_at(ball.center) < share * std::pow(ball.radius / ball.width, 2) &&
          !grow_over(ball, share)) {
        for_each_touching(nearest_index(ball.center, bin_size), spacedim,
                          [&](const GridIndex &bin) { bins[bin].push_back(balls.size()); });
        balls.push_back(ball);
        balls.back().least_step = std::erfc(ball.cutoff) / 2;
        balls.back().largest_radius = ball.radius + ball.width;
      }
}

bool Zone::grow_over(const Ball &wanted, const double share) {
  for (const std::uint32_t i : balls_near(wanted.center)) {
    Ball &ball = balls[i];
    const double radius = norm(wanted.center - ball.center) +
                          std::sqrt(share) * wanted.radius * ball.width / wanted.width;
    if (radius <= ball.largest_radius) {
      ball.radius = std::max(ball.radius, radius);
      return true;
    }
  }
  return false;
}

const std::vector<std::uint32_t> &Zone::balls_near(const Vec3 &point) const {
  static const std::vector<std::uint32_t> none;
  if (balls.size() == 1)
    return bins.begin()->second;
  const auto found = bins.find(nearest_index(point, bin_size));
  return found == bins.end() ? none : found->second;
}

double Zone::depth_at(const Vec3 &point) const {
  double depth = 0;
  for (const std::uint32_t i : balls_near(point))
    depth +=
        std::pow(std::max(balls[i].radius - norm(point - balls[i].center), 0.) / balls[i].width, 2);
  return depth;
}

double Zone::operator()(const Vec3 &point) const {
  double rest = 1;
  for (const std::uint32_t i : balls_near(point)) {
    const Ball &ball = balls[i];
    const double square = norm_square(point - ball.center);
    if (square >= ball.support() * ball.support())
      continue;
    const double depth = (ball.radius - std::sqrt(square)) / ball.width;
    rest *= depth < ball.cutoff ? std::erfc(depth) / 2 : 0;
    if (rest < ball.least_step)
      return 1;
  }
  return 1 - rest;
}

bool Zone::touches(const Box &box) const {
  return std::any_of(balls.begin(), balls.end(), [&](const Ball &ball) {
    return box.distance_square({ball.center, ball.center}) < ball.support() * ball.support();
  });
}

std::array<double, 2> Zone::measures(const unsigned int dim) const {
  // Each ball counts by the share that it has of the centres in it.
  std::array<double, 2> sums{};
  for (const Ball &ball : balls)
    for (unsigned int k = 0; k < 2; ++k) {
      const double reach = ball.radius + (k == 0 ? 1 : -1) * ball.cutoff * ball.width;
      const std::vector<std::uint32_t> &near = balls_near(ball.center);
      const auto n_centers = std::count_if(near.begin(), near.end(), [&](const std::uint32_t i) {
        return norm(balls[i].center - ball.center) < reach;
      });
      if (n_centers > 0)
        sums[k] += (dim == 1 ? 2 * reach : M_PI * reach * reach) / static_cast<double>(n_centers);
    }
  return sums;
}

} // namespace ibim::internal
