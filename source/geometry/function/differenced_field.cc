#include "geometry/function/differenced_field.h"

#include "geometry/tuning.h"

namespace ibim::internal {

void DifferencedField::evaluate(const Points &points, const std::size_t n, const double scale,
                                Jets &jets) const {
  constexpr std::array<double, 4> first_weights{4. / 5, -1. / 5, 4. / 105, -1. / 280};
  constexpr std::array<double, 4> second_weights{8. / 5, -1. / 5, 8. / 315, -1. / 560};
  // As a power of two, the step is added to the coordinates almost without rounding.
  const double step =
      std::exp2(std::floor(std::log2(scale / tuning::newton::difference_steps_per_scale)));

  jets = {};
  for (std::size_t i = 0; i < n; ++i) {
    const Vec3 point = point_at(points, i);
    const double value = jets.value()[i] = function(point);
    for (unsigned int pair = 0; pair < Jets::pairs.size(); ++pair) {
      const auto [a, b] = Jets::pairs[pair];
      if (b >= dim)
        continue;
      Vec3 direction{};
      direction[a] = direction[b] = step;
      double first = 0;
      double second = 0;
      for (unsigned int k = 0; k < 4; ++k) {
        const double ahead = function(point + (k + 1) * direction) - value;
        const double behind = function(point - (k + 1) * direction) - value;
        first += first_weights[k] * (ahead - behind) / step;
        second += second_weights[k] * (ahead + behind) / (step * step);
      }
      if (a == b)
        jets.gradient(a)[i] = first;
      // Along a diagonal the second derivative is f_aa + 2 f_ab + f_bb.
      jets.hessian(pair)[i] =
          a == b ? second : (second - jets.hessian(a)[i] - jets.hessian(b)[i]) / 2;
    }
  }
}

} // namespace ibim::internal
