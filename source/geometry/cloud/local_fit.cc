#include "geometry/cloud/local_fit.h"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>

#include <utility>

namespace ibim::internal {
namespace {

constexpr int max_terms = LocalFit::n_terms(3, LocalFit::max_degree);
using Terms = Eigen::Matrix<double, Eigen::Dynamic, 1, 0, max_terms, 1>;
using Gram = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, 0, max_terms, max_terms>;

/// Between its points, a fit may have at most this many times their variance.
constexpr double largest_variance = 100;

/// Points whose spread across is less than this share of their spread along lie on a curve, and
/// show no surface. Those on half a disc, at the edge of a cloud, have 0.53.
constexpr double least_aspect = 0.25;

/// On the diagonal of the normal equations, whose entries are of order one. It keeps rounding from
/// making them indefinite.
constexpr double ridge = 1e-14;

/// Three points are taken to be in line if they span less than this area, in square radii.
constexpr double least_turn = 1e-9;

Terms terms_at(const LocalFit &fit, const Vec3 &local) {
  Terms terms(LocalFit::n_terms(fit.dim, fit.degree));
  double power = 1;
  for (unsigned int j = 0, k = 0; j <= (fit.dim == 3 ? fit.degree : 0); ++j, power *= local[1]) {
    double term = power;
    for (unsigned int i = 0; i + j <= fit.degree; ++i, term *= local[0])
      terms[k++] = term;
  }
  return terms;
}

Vec3 to_local(const LocalFit &fit, const Vec3 &point) {
  const Vec3 offset = (1 / fit.radius) * (point - fit.center);
  return {{dot(offset, fit.axes[0]), dot(offset, fit.axes[1]), dot(offset, fit.axes[2])}};
}

/// Sets the axes by principal components, and returns the deviations along the two tangents.
std::array<double, 2> set_axes(LocalFit &fit, const std::vector<Vec3> &ball, Vec3 &mean) {
  const auto n = static_cast<double>(ball.size());
  for (const Vec3 &point : ball)
    mean = mean + (1 / n) * (point - fit.center);
  mean = mean + fit.center;
  Eigen::Matrix3d spread = Eigen::Matrix3d::Zero();
  for (const Vec3 &point : ball) {
    const Eigen::Vector3d offset(((1 / fit.radius) * (point - mean)).data());
    spread += offset * offset.transpose() / n;
  }
  // In 2D the z axis is the second tangent, so it must have the middle eigenvalue.
  if (fit.dim == 2)
    spread(2, 2) = spread.trace() / 2;
  const auto principal = Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d>().computeDirect(spread);
  for (unsigned int k = 0; k < 3; ++k)
    std::copy_n(principal.eigenvectors().col(2 - k).data(), 3, fit.axes[k].begin());
  for (Vec3 &axis : fit.axes)
    axis[2] = fit.dim == 2 ? 0 : axis[2];
  return {std::sqrt(principal.eigenvalues()[2]),
          std::sqrt(std::max(principal.eigenvalues()[1], 0.))};
}

/// By Andrew's monotone chain.
std::vector<std::array<float, 3>> hull_of(std::vector<Vec3> points, const unsigned int dim) {
  std::sort(points.begin(), points.end());
  if (dim == 2)
    return {{-1, 0, static_cast<float>(-points.front()[0])},
            {1, 0, static_cast<float>(points.back()[0])}};
  std::vector<std::array<float, 3>> sides;
  for (unsigned int half = 0; half < 2; ++half, std::reverse(points.begin(), points.end())) {
    std::vector<Vec3> chain;
    for (const Vec3 &point : points) {
      while (chain.size() > 1 &&
             cross(chain.back() - chain.end()[-2], point - chain.back())[2] <= least_turn)
        chain.pop_back();
      chain.push_back(point);
    }
    for (std::size_t i = 0; i + 1 < chain.size(); ++i) {
      const Vec3 across = cross(chain[i + 1] - chain[i], {{0, 0, 1}});
      const Vec3 outward = (1 / norm(across)) * across;
      if (is_finite(outward))
        sides.push_back({static_cast<float>(outward[0]), static_cast<float>(outward[1]),
                         static_cast<float>(dot(outward, chain[i]))});
    }
  }
  return sides;
}

/// The largest variance of the fit, over that of a point, at some probes. They lie on a spiral that
/// goes once round the points' mean, from 0.6 to 1.2 of their deviations: between the points, in
/// the part of the ball that has most weight.
double variance_between_points(const LocalFit &fit, const Eigen::LLT<Gram> &factors,
                               const Vec3 &mean, const std::array<double, 2> &deviations) {
  constexpr int n_probes = 7;
  constexpr double angle_step = 0.9;
  constexpr double first_distance = 0.6;
  constexpr double distance_step = 0.1;
  double variance = 1;
  for (int k = 0; k < n_probes; ++k) {
    const Vec3 direction{
        {deviations[0] * std::cos(angle_step * k), deviations[1] * std::sin(angle_step * k), 0}};
    const Vec3 probe = to_local(fit, mean) + (first_distance + distance_step * k) * direction;
    variance = std::max(variance, factors.matrixL().solve(terms_at(fit, probe)).squaredNorm());
  }
  return variance;
}

} // namespace

Jet LocalFit::height(const Vec3 &point) const {
  const Vec3 local = to_local(*this, point);
  // By Horner's rule in u within one in v. Entry [a][b] has a derivatives by u and b by v.
  std::array<std::array<double, 3>, 3> p{};
  const double *coefficient = &coefficients[n_terms(dim, degree) - 1] + 1;
  for (unsigned int j = dim == 3 ? degree + 1 : 1; j-- > 0;) {
    std::array<double, 3> line{};
    for (unsigned int i = degree - j + 1; i-- > 0;)
      line = {line[0] * local[0] + *--coefficient, line[1] * local[0] + line[0],
              line[2] * local[0] + 2 * line[1]};
    for (unsigned int a = 0; a < 3; ++a)
      p[a] = {p[a][0] * local[1] + line[a], p[a][1] * local[1] + p[a][0],
              p[a][2] * local[1] + 2 * p[a][1]};
  }
  Jet jet{radius * (local[2] - p[0][0]), axes[2] - p[1][0] * axes[0] - p[0][1] * axes[1], {}};
  const Vec3 by_u = (-1 / radius) * (p[2][0] * axes[0] + p[1][1] * axes[1]);
  const Vec3 by_v = (-1 / radius) * (p[1][1] * axes[0] + p[0][2] * axes[1]);
  for (unsigned int a = 0; a < 3; ++a)
    jet.hessian[a] = axes[0][a] * by_u + axes[1][a] * by_v;
  return jet;
}

double LocalFit::excess(const Vec3 &point) const {
  const Vec3 local = to_local(*this, point);
  double largest = -infinity;
  for (const auto &[u, v, distance] : hull)
    largest = std::max(largest, u * local[0] + v * local[1] - distance);
  return radius * largest;
}

void LocalFit::reverse() {
  axes[2] = -1 * axes[2];
  for (double &coefficient : coefficients)
    coefficient = -coefficient;
}

std::optional<LocalFit> fit_locally(const std::vector<Vec3> &points,
                                    const Span<PointTree::Neighbor> neighbors,
                                    const unsigned int dim, const unsigned int degree) {
  const std::size_t n = neighbors.size();
  const auto m = static_cast<Eigen::Index>(LocalFit::n_terms(dim, degree));
  if (n < LocalFit::n_terms(dim, degree) + 2)
    return {};
  LocalFit fit{};
  fit.dim = dim;
  fit.degree = degree;
  fit.center = points[neighbors[0].number];
  fit.radius = std::sqrt(neighbors[n - 1].distance_square);
  std::vector<Vec3> ball(n);
  std::transform(neighbors.begin(), neighbors.end(), ball.begin(),
                 [&](const PointTree::Neighbor &each) { return points[each.number]; });
  Vec3 mean{};
  const std::array<double, 2> deviations = set_axes(fit, ball, mean);
  if (dim == 3 && !(deviations[1] > least_aspect * deviations[0]))
    return {};

  Eigen::MatrixXd design(m, n);
  Eigen::VectorXd heights(n);
  for (std::size_t k = 0; k < n; ++k) {
    ball[k] = to_local(fit, ball[k]);
    design.col(k) = terms_at(fit, ball[k]);
    heights[k] = std::exchange(ball[k][2], 0);
  }
  Gram gram = ridge * Gram::Identity(m, m);
  gram.selfadjointView<Eigen::Lower>().rankUpdate(design);
  const Eigen::LLT<Gram> factors(gram);
  if (factors.info() != Eigen::Success)
    return {};

  const double variance = variance_between_points(fit, factors, mean, deviations);
  if (!(variance < largest_variance))
    return {};
  const Terms solution = factors.solve(Terms(design * heights));
  std::copy(solution.begin(), solution.end(), fit.coefficients.begin());
  const double deviation = std::sqrt((design.transpose() * solution - heights).squaredNorm() /
                                     static_cast<double>(n - m));
  fit.noise = fit.radius * deviation;
  fit.misfit = deviation * std::sqrt(variance);
  fit.measure_per_point = (dim == 3 ? M_PI * fit.radius : 2) * fit.radius / static_cast<double>(n);
  fit.hull = hull_of(std::move(ball), dim);
  return fit;
}

} // namespace ibim::internal
