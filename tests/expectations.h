#pragma once

// To be included first: deal.II's macro Assert breaks the headers of GoogleMock.

#include <ibim/base/exceptions.h>
#include <ibim/quadrature/report.h>

#include <gmock/gmock.h>

#include <cmath>

namespace ibim::test {
using testing::Contains;
using testing::HasSubstr;

/// Matches a call that throws an `Exception` with `text` in its message.
template <typename Exception = InvalidInput>
auto refuses_with(const std::string &text) {
  return testing::ThrowsMessage<Exception>(HasSubstr(text));
}

/// The estimate is at least a third of the true error, or that is mere rounding.
inline void expect_honest(const Report &report, const double error) {
  ASSERT_TRUE(report.error_estimate.has_value());
  EXPECT_LE(std::abs(error), 3 * report.error_estimate.value_or(0) + 1e-13);
}

/// The result is within the tolerance, says so, and has an honest estimate.
inline void expect_within(const double tolerance, const Report &report, const double error) {
  EXPECT_TRUE(report.within_tolerance) << testing::PrintToString(report.warnings);
  EXPECT_LE(std::abs(error), tolerance);
  expect_honest(report, error);
}

/// The area and the volume are those of a ball.
inline void expect_ball(const Report &found, const double radius, const double tolerance) {
  EXPECT_TRUE(found.within_tolerance);
  EXPECT_NEAR(found.measure / (4 * M_PI * radius * radius), 1, tolerance);
  EXPECT_NEAR(found.volume.value_or(0) / (4 * M_PI / 3 * std::pow(radius, 3)), 1, tolerance);
}

} // namespace ibim::test
