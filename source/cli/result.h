#pragma once

#include <ibim/quadrature/report.h>

#include "cli/request.h"

#include <nlohmann/json.hpp>

#include <ostream>

namespace ibim::cli {

using Json = nlohmann::ordered_json;
using Rows = std::vector<std::vector<double>>;

/// Prints a result for people, in lines of a name and a text.
class Lines {
public:
  Lines(const Request &request, const Report &report, std::ostream &out);

  void add(const std::string &name, const std::string &text) const;

  /// A line for each row. The first has the name.
  void add(const std::string &name, const Rows &rows) const;

  /// With one digit more than is certain, so that rounding adds little to the error.
  std::string number(double value) const;

  const double error; ///< Relative.

private:
  int digits;
  std::ostream &out;
};

/// What a command found.
struct Result {
  Report report;
  unsigned int dim; ///< Of the curve or the surface.

  /// These two give what is the command's own. In JSON, NaN is written as null.
  std::function<void(Json &)> add_keys;
  std::function<void(const Lines &)> add_lines;

  double seconds = 0;
};

void print_json(const Result &result, std::ostream &out);

/// Warnings are left to the caller.
void print_text(const Request &request, const Result &result, std::ostream &out);

} // namespace ibim::cli
