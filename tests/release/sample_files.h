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

/// An ion of unit charge and a radius of one.
inline std::string write_ion(const Scratch &scratch) {
  return scratch.write("ion.pqr", "ATOM 1 NA ION 1 0 0 0 1 1\n");
}

/// Two tetrahedra on one base, which they share. Their other faces have an area of 2 + sqrt(3).
inline std::string write_assembly(const Scratch &scratch) {
  return scratch.write("assembly.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nv 0 0 -1\n"
                                       "f 1 3 2\nf 1 2 4\nf 2 3 4\nf 3 1 4\n"
                                       "f 1 2 3\nf 2 1 5\nf 3 2 5\nf 1 3 5\n");
}

} // namespace release
