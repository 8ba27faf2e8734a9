#include "geometry/mesh/repair/rounding.h"

#include <charconv>

namespace ibim::internal {
namespace {

/// The tolerance is between these shares of the mesh's size. The lower covers coordinates that were
/// rounded to single precision, and then moved or scaled.
constexpr double least_tolerance_share = 2e-6;
constexpr double greatest_tolerance_share = 1e-3;

/// For small bodies that are far apart, the size is this many times the root of the area.
constexpr double size_in_root_areas = 10;

/// Two roundings of one point to a step of 1 are up to sqrt(3) apart. A program that computes in
/// single precision errs by more.
constexpr double tolerance_in_decimal_steps = 2;
constexpr double tolerance_in_float_steps = 4;

/// A number of fewer digits than this was more likely typed than rounded.
constexpr int least_rounded_digits = 4;

constexpr std::size_t n_sampled_triangles = 1000;

/// A number's shortest decimal form.
struct Decimal {
  template <typename Number>
  explicit Decimal(const Number number) {
    std::array<char, 32> text{};
    char *const end =
        std::to_chars(text.begin(), text.end(), std::abs(number), std::chars_format::scientific)
            .ptr;
    char *const mark = std::find(text.begin(), end, 'e');
    n_digits = std::max<int>(mark - text.begin() - 1, 1);
    std::from_chars(mark + (mark[1] == '+' ? 2 : 1), end, first_place);
  }

  int n_digits = 0;
  int first_place = 0; ///< The power of ten of its first digit.
};

bool is_float(const double number) {
  return std::abs(number) <= std::numeric_limits<float>::max() &&
         static_cast<float>(number) == number;
}

/// The step to which the largest of these were rounded, whether to so many digits or to so many
/// decimals. Zero if they seem to be exact.
double decimal_step(const std::vector<double> &coordinates, const bool are_floats) {
  int most_digits = 0;
  int highest_place = std::numeric_limits<int>::min();
  int lowest_place = std::numeric_limits<int>::max();
  std::size_t n_rounded = 0;
  for (const double coordinate : coordinates)
    if (coordinate != 0) {
      const Decimal decimal =
          are_floats ? Decimal(static_cast<float>(coordinate)) : Decimal(coordinate);
      most_digits = std::max(most_digits, decimal.n_digits);
      highest_place = std::max(highest_place, decimal.first_place);
      lowest_place = std::min(lowest_place, decimal.first_place - decimal.n_digits + 1);
      n_rounded += decimal.n_digits >= least_rounded_digits ? 1 : 0;
    }
  return 2 * n_rounded > coordinates.size()
             ? std::pow(10., std::max(lowest_place, highest_place - most_digits + 1))
             : 0;
}

} // namespace

double rounding_tolerance(const Mesh &mesh) {
  Box bounds;
  double area = 0;
  std::vector<double> coordinates;
  const std::size_t stride = mesh.size() / n_sampled_triangles + 1;
  for (std::size_t i = 0; i < mesh.size(); ++i) {
    bounds.include(mesh.facet(i).bounds());
    area += norm(mesh.facet(i).area());
  }

  for (std::size_t i = 0; i < mesh.size(); i += stride)
    for (const Vec3 &corner : mesh.facet(i))
      coordinates.insert(coordinates.end(), corner.begin(), corner.end());

  const bool are_floats = std::all_of(coordinates.begin(), coordinates.end(), is_float);
  const double float_step =
      (are_floats ? std::numeric_limits<float>::epsilon() : epsilon) * bounds.magnitude();
  const double size = std::min(bounds.longest_side(), size_in_root_areas * std::sqrt(area));
  return std::clamp(std::max(tolerance_in_float_steps * float_step,
                             tolerance_in_decimal_steps * decimal_step(coordinates, are_floats)),
                    least_tolerance_share * size, greatest_tolerance_share * size);
}

} // namespace ibim::internal
