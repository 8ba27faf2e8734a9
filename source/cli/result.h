#pragma once

#include <ibim/quadrature/report.h>

#include "cli/request.h"

namespace ibim::cli {

/// What a command found.
struct Result {
  explicit Result(Report report) : report(std::move(report)) {}

  Report report;
  unsigned int dim = 0; ///< Of the curve or the surface.
  double value = 0;
  std::vector<double> values; ///< At the targets.
  double seconds = 0;
};

void print_json(const Request &request, const Result &result, std::ostream &out);

/// For people. Warnings are left to the caller.
void print_text(const Request &request, const Result &result, std::ostream &out);

} // namespace ibim::cli
