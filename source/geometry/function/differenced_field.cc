#include "geometry/function/differenced_field.h"

#include "base/aligned_array.h"
#include "geometry/tuning.h"

namespace ibim::internal {
namespace {

/// Of the values k steps to each side, in central differences that reach m steps:
/// (-1)^(k + 1) m!^2 / (k (m - k)! (m + k)!) for the first derivative. For the second it is 2 / k
/// times that.
double slope_weight(const unsigned int m, const unsigned int k) {
  double factor = -1;
  for (unsigned int j = 1; j <= k; ++j)
    factor *= -(m + 1. - j) / (m + j);
  return factor / k;
}

/// Such a step is added to the coordinates almost without rounding. It still differs from grid to
/// grid, so that its error shows in the estimate.
double with_few_bits(const double step) {
  const double unit = std::ldexp(1, std::ilogb(step) - tuning::differences::step_bits);
  return unit * std::round(step / unit);
}

/// Jets at some points, by central differences along the axes and the diagonals between two.
class Differences {
public:
  /// @param coordinates A row of `n` for each axis.
  Differences(const BatchFunction &function, const unsigned int dim, const double *coordinates,
              const std::size_t n, const unsigned int reach, const double step)
      : n(n), reach(reach), step(step), rows(n_rows * n) {
    std::vector<Vec3> offsets{Vec3{}};
    for (const auto &[a, b] : Jets::pairs)
      for (unsigned int k = 1; k <= reach && b < dim; ++k) {
        Vec3 offset{};
        offset[a] = offset[b] = k * step;
        offsets.insert(offsets.end(), {offset, -1 * offset});
      }
    const AlignedArray<double> stencils(dim * offsets.size() * n);
    double *next = stencils.data();
    for (unsigned int axis = 0; axis < dim; ++axis)
      for (const Vec3 &offset : offsets)
        next = std::transform(coordinates + axis * n, coordinates + (axis + 1) * n, next,
                              [shift = offset[axis]](const double x) { return x + shift; });
    const AlignedArray<double> values(offsets.size() * n);
    function(stencils.data(), offsets.size() * n, values.data());

    std::copy_n(values.data(), n, rows.begin());
    const double *line = values.data() + n;
    for (unsigned int pair = 0; pair < Jets::pairs.size(); ++pair)
      if (Jets::pairs[pair][1] < dim)
        add_line(pair, std::exchange(line, line + 2 * n * reach));
  }

  /// A column of Jets.
  const double *row(const std::size_t k) const { return &rows[k * n]; }

  /// By how much a stencil of one step less would change the normal at a point, or the curvature
  /// times `scale`.
  double doubt(const std::size_t i, const double scale) const {
    const double slope = norm({{row(1)[i], row(2)[i], row(3)[i]}});
    return (row(slope_doubts)[i] + scale * row(bend_doubts)[i]) / slope;
  }

private:
  static constexpr std::size_t slope_doubts = 10;
  static constexpr std::size_t bend_doubts = 11;
  static constexpr std::size_t n_rows = 12;

  /// @param line The values ahead and behind, for each step in turn.
  void add_line(const unsigned int pair, const double *const line) {
    const auto [a, b] = Jets::pairs[pair];
    if (a != b) {
      // Along a diagonal the second derivative is f_aa + 2 f_ab + f_bb.
      double *const mixed = &rows[(4 + pair) * n];
      for (std::size_t i = 0; i < n; ++i)
        mixed[i] = -(row(4 + a)[i] + row(4 + b)[i]) / 2;
      return add_bends(line, reach, 0.5, mixed);
    }
    add_slopes(line, reach, 1, &rows[(1 + a) * n]);
    add_bends(line, reach, 1, &rows[(4 + a) * n]);
    std::vector<double> slopes(row(1 + a), row(2 + a));
    std::vector<double> bends(row(4 + a), row(5 + a));
    add_slopes(line, reach - 1, -1, slopes.data());
    add_bends(line, reach - 1, -1, bends.data());
    for (std::size_t i = 0; i < n; ++i) {
      rows[slope_doubts * n + i] += std::abs(slopes[i]);
      rows[bend_doubts * n + i] += std::abs(bends[i]);
    }
  }

  void add_slopes(const double *line, const unsigned int m, const double factor,
                  double *const sums) const {
    for (unsigned int k = 1; k <= m; ++k, line += 2 * n) {
      const double weight = factor * slope_weight(m, k) / step;
      for (std::size_t i = 0; i < n; ++i)
        sums[i] += weight * (line[i] - line[n + i]);
    }
  }

  void add_bends(const double *line, const unsigned int m, const double factor,
                 double *const sums) const {
    const double *const middle = row(0);
    for (unsigned int k = 1; k <= m; ++k, line += 2 * n) {
      const double weight = factor * 2 * slope_weight(m, k) / (k * step * step);
      for (std::size_t i = 0; i < n; ++i)
        sums[i] += weight * (line[i] - middle[i] + (line[n + i] - middle[i]));
    }
  }

  std::size_t n;
  unsigned int reach;
  double step;
  std::vector<double> rows;
};

/// A point whose jet is not good enough yet.
struct Pending {
  const JetRequest *batch;
  std::size_t lane;
  double doubt; ///< Of its last jet, if the next must be better.
};

} // namespace

void DifferencedField::evaluate(const Points &points, const std::size_t n, const double scale,
                                Jets &jets) const {
  const JetRequest batch{&points, n, &jets};
  evaluate_run({&batch, 1}, scale, tuning::newton::full_precision);
}

void DifferencedField::evaluate_run(const Span<JetRequest> &batches, const double scale,
                                    const double precision) const {
  using namespace tuning::differences;
  std::vector<Pending> pending;
  pending.reserve(batches.size() * batch_size);
  for (const JetRequest &batch : batches)
    for (std::size_t lane = 0; lane < batch.n; ++lane)
      pending.push_back({&batch, lane, not_a_number});

  for (std::size_t k = precision < finest_narrow_precision ? 1 : 0;
       k < stencils.size() && !pending.empty(); ++k) {
    const std::size_t n = pending.size();
    const AlignedArray<double> coordinates(dim * n);
    for (unsigned int axis = 0; axis < dim; ++axis)
      for (std::size_t i = 0; i < n; ++i)
        coordinates.data()[axis * n + i] = (*pending[i].batch->points)[axis][pending[i].lane];
    const auto [reach, steps_per_scale] = stencils[k];
    const Differences found(function, dim, coordinates.data(), n, reach,
                            with_few_bits(scale / steps_per_scale));
    const double allowed = std::pow(error_per_precision * precision, (reach - 1.) / reach);

    std::size_t kept = 0;
    for (std::size_t i = 0; i < n; ++i) {
      const auto [batch, lane, last_doubt] = pending[i];
      const double doubt = found.doubt(i, scale);
      if (least_gain * doubt >= last_doubt) {
        if (doubt < noise_growth * last_doubt || last_doubt > unresolved_doubt)
          pending[kept++] = pending[i];
        continue;
      }
      for (std::size_t column = 0; column < batch->jets->columns.size(); ++column)
        batch->jets->columns[column][lane] = found.row(column)[i];
      if (!(doubt <= allowed) && std::isfinite(found.row(0)[i]))
        pending[kept++] = {batch, lane, k == 0 ? not_a_number : doubt};
    }
    pending.resize(kept);
  }
}

} // namespace ibim::internal
