#pragma once

#include <ibim/quadrature/report.h>

#include "cli/request.h"

namespace ibim::cli {

/// What a command found.
struct Result {
  Report report;
  unsigned int dim;           ///< Of the curve or the surface.
  std::vector<double> values; ///< The integrals, the potentials at the targets, or the capacitance.
  using Rows = std::vector<std::vector<double>>;
  Rows targets = {};
  Rows gradients = {};
  std::vector<double> induced = {};

  struct Body {
    std::vector<double> centroid;
    double measure;
    double volume;
  };
  std::vector<Body> bodies = {};
  Rows matrix = {};

  double seconds = 0;
};

void print_json(const Request &request, const Result &result, std::ostream &out);

/// For people. Warnings are left to the caller.
void print_text(const Request &request, const Result &result, std::ostream &out);

} // namespace ibim::cli
