#include "summation/splitting.h"

#include "summation/tuning.h"

namespace ibim::internal {
namespace {

double digits_of(const double accuracy) {
  return std::clamp(-std::log10(accuracy), tuning::lattices::least_digits,
                    tuning::lattices::most_digits);
}

} // namespace

WindowShape window_for(const double accuracy) {
  using namespace tuning::lattices;
  const double width = std::ceil(width_per_digit * digits_of(accuracy) + width_offset);
  return {std::min(static_cast<unsigned int>(width), WindowShape::max_width), window_band};
}

Splitting::Splitting(const SmoothKernel &kernel, const double accuracy, const WindowShape &window)
    : kernel(kernel), window(window), step(tuning::lattices::finest_band / kernel.bandwidth),
      beta(M_LN10 * digits_of(accuracy) + 1),
      box_steps(2 * static_cast<std::size_t>(
                        std::ceil(std::max(kernel.range / step / 2, beta / window.band)))) {}

double Splitting::residual_transform(const double radius, const double k_square) const {
  // The average's transform is cosh(root) / cosh(beta), with root^2 = beta^2 - (k radius)^2.
  const double x_square = std::max(k_square * radius * radius, near_zero);
  if (x_square >= beta * beta)
    return (1 - std::cos(std::sqrt(x_square - beta * beta)) / std::cosh(beta)) / k_square;
  const double sum = beta + std::sqrt(beta * beta - x_square);
  return 2 * std::sinh(sum / 2) * std::sinh(x_square / sum / 2) / std::cosh(beta) * radius *
         radius / x_square;
}

Spectrum Splitting::finest(const SmoothKernel &own, const std::size_t level) const {
  const double unit = step_on(level);
  return {3, tuning::lattices::finest_band, [this, &own, unit, level](const double k_square) {
            return (own.far_field ? residual_transform(box_steps, k_square + shift_on(level)) : 0) -
                   own.residual_transform(k_square / (unit * unit)) / (unit * unit);
          }};
}

Spectrum Splitting::middle(const std::size_t level) const {
  const auto side = static_cast<double>(box_steps);
  return {3, 2 * beta / side, [this, side, level](const double k_square) {
            const double shifted = k_square + shift_on(level);
            return residual_transform(side, shifted) - residual_transform(side / 2, shifted);
          }};
}

Spectrum Splitting::top(const std::size_t level) const {
  // Cut off beyond the box's diagonal and the average's radius, with no periodic image in reach
  // (Vico, Greengard and Ferrando, 2016).
  const auto side = static_cast<double>(box_steps);
  const double diagonal = std::sqrt(kernel.dim);
  const double unit = step_on(level);
  return {diagonal + 2, 2 * beta / side, [=](const double k_square) {
            if (!kernel.far_field)
              return 0.;
            const double cut_off = kernel.far_field->truncated_transform(
                (diagonal + 0.5) * side * unit, std::sqrt(k_square) / unit);
            const double shifted = k_square + shift_on(level);
            return (1 - shifted * residual_transform(side / 2, shifted)) * cut_off / (unit * unit);
          }};
}

} // namespace ibim::internal
