#pragma once

#include "scratch.h"

#include <cmath>
#include <sstream>

namespace release {
using ibim::test::Scratch;

/// A legacy VTK image from -2 to 2 with two arrays: `squares` is x^2 + y^2, and `labels` is 7 in
/// the unit circle and 3 beyond a radius of two.
inline std::string write_image(const Scratch &scratch) {
  constexpr int n = 81;
  std::ostringstream squares;
  std::ostringstream labels;
  for (int j = -n / 2; j <= n / 2; ++j)
    for (int i = -n / 2; i <= n / 2; ++i) {
      const double square = (i * i + j * j) / 400.;
      squares << square << '\n';
      labels << (square <= 1 ? 7 : square > 4 ? 3 : 0) << '\n';
    }
  return scratch.write(
      "image.vtk", "# vtk DataFile Version 3.0\nimage\nASCII\nDATASET STRUCTURED_POINTS\n"
                   "DIMENSIONS 81 81 1\nSPACING 0.05 0.05 1\nORIGIN -2 -2 0\nPOINT_DATA 6561\n"
                   "SCALARS squares double\nLOOKUP_TABLE default\n" +
                       squares.str() + "SCALARS labels int\nLOOKUP_TABLE default\n" + labels.str());
}

/// A NumPy array of x^2 + y^2 + z^2 - 1 at nine points from -2 to 2 along each axis.
inline std::string write_array(const Scratch &scratch) {
  std::vector<double> values;
  for (int i = -4; i <= 4; ++i)
    for (int j = -4; j <= 4; ++j)
      for (int k = -4; k <= 4; ++k)
        values.push_back((i * i + j * j + k * k) / 4. - 1);
  return scratch.write("array.npy",
                       ibim::test::npy("<f8", "9, 9, 9", ibim::test::bytes_of(values)));
}

/// A table of 100 points on the unit circle in its columns `u` and `v`, from (1, 0) on.
inline std::string write_table(const Scratch &scratch) {
  std::ostringstream table;
  table << "weight,u,v\n";
  for (int i = 0; i < 100; ++i)
    table << "0.5," << std::cos(i * M_PI / 50) << ',' << std::sin(i * M_PI / 50) << '\n';
  return scratch.write("table.csv", table.str());
}

} // namespace release
