#pragma once

// What the tests of the readers share.

#include "expectations.h"

#include <ibim/ibim.h>
#include <ibim/io/read_geometry.h>
#include <ibim/io/read_samples.h>

#include "geometry/shape.h"
#include "scratch.h"
#include "shapes.h"

#include <numeric>

namespace ibim::test {

using Sentences = std::vector<std::string>;

/// The bytes of 0, 1, 2, ...
template <typename Number>
std::string counting(const std::size_t n) {
  std::vector<Number> numbers(n);
  std::iota(numbers.begin(), numbers.end(), 0);
  return bytes_of(numbers);
}

/// The samples in a file, and what the reader said of it.
template <int dim>
struct SamplesRead : Samples<dim> {
  explicit SamplesRead(const std::string &file, const FileOptions &options = {})
      : Samples<dim>(dealii::Table<dim, double>()) {
    static_cast<Samples<dim> &>(*this) =
        std::get<Samples<dim>>(read_samples(file, options, warnings).samples);
  }

  Sentences warnings;
};

inline FileOptions with_layer(const unsigned int layer) {
  FileOptions options;
  options.layer = layer;
  return options;
}

inline FileOptions with_array(const std::string &name) {
  FileOptions options;
  options.array = name;
  return options;
}

template <int dim>
const Sentences &warnings_of(const Geometry<dim> &geometry) {
  return geometry.internal_shape()->findings.warnings;
}

/// With each `from` in it replaced.
inline std::string replaced(std::string text, const std::string &from, const std::string &to) {
  for (std::size_t at = 0; (at = text.find(from, at)) != text.npos; at += to.size())
    text.replace(at, from.size(), to);
  return text;
}

/// A header as other systems and editors save it.
inline std::vector<std::string> saved_otherwise(const std::string &header) {
  return {replaced(header, "\n", "\r\n"), replaced(header, "\n", "\r"),
          replaced(header, "\n", " \t\n"), replaced(header, " ", "\xc2\xa0"),
          "\xef\xbb\xbf" + header};
}

/// What a call writes to standard output and standard error.
template <typename Call>
std::string printed_by(const Call &call) {
  testing::internal::CaptureStdout();
  testing::internal::CaptureStderr();
  call();
  const std::string out = testing::internal::GetCapturedStdout();
  return out + testing::internal::GetCapturedStderr();
}

/// Each of some first parts of a file is refused with the file's name, and nothing is printed.
inline void expect_truncation_refused(const std::string &name, const std::string &bytes) {
  const Scratch scratch;
  EXPECT_EQ(printed_by([&] {
              for (const double share : {0., 0.01, 0.1, 0.5, 0.9}) {
                const std::string file = scratch.write(name, bytes.substr(0, share * bytes.size()));
                EXPECT_THAT([&] { read_any_geometry(file); }, refuses_with(name)) << share;
              }
            }),
            "");
}

/// The shape in a file is closed, and has this area and this centroid.
inline void expect_moments(const std::string &file, const double area, const Point<3> &center) {
  const auto found = integrate_each(read_geometry<3>(file), {"x", "y", "z"}, Tolerance(1e-5));
  EXPECT_NEAR(found.measure / area, 1, 1e-5) << file;
  EXPECT_TRUE(found.volume.has_value()) << file;
  for (unsigned int axis = 0; axis < 3; ++axis)
    EXPECT_NEAR(found.values[axis] / found.measure, center[axis], 1e-4) << file;
}

} // namespace ibim::test
