#include "cli/result.h"

#include "base/text.h"

#include <cmath>
#include <iomanip>

namespace ibim::cli {
namespace {

using internal::concat;

Json or_null(const std::optional<double> &value) {
  return value ? Json(*value) : Json();
}

} // namespace

Lines::Lines(const Request &request, const Report &report, std::ostream &out)
    : error(std::max(request.tolerance, report.error_estimate.value_or(0))),
      digits(request.spacing
                 ? 15
                 : std::clamp(static_cast<int>(std::ceil(-std::log10(error))) + 1, 2, 16)),
      out(out) {}

void Lines::add(const std::string &name, const std::string &text) const {
  out << std::left << std::setw(16) << name << ' ' << text << '\n';
}

void Lines::add(const std::string &name, const Rows &rows) const {
  for (const std::vector<double> &row : rows) {
    std::string text;
    for (const double value : row)
      text += (text.empty() ? "" : "  ") + number(value);
    add(&row == rows.data() ? name : "", text);
  }
}

std::string Lines::number(const double value) const {
  std::string text =
      std::isnan(value) ? "none" : concat(std::setprecision(digits), std::showpoint, value);
  return text.back() == '.' ? text.substr(0, text.size() - 1) : text;
}

void print_json(const Result &result, std::ostream &out) {
  const Report &report = result.report;
  Json json;
  result.add_keys(json);
  json["error_estimate"] = or_null(report.error_estimate);
  json["measure"] = report.measure;
  json["volume"] = or_null(report.volume);
  json["components"] = report.n_components;
  json["nodes"] = report.n_nodes;
  json["spacing"] = report.spacing;
  json["iterations"] = report.n_iterations;
  json["seconds"] = result.seconds;
  json["warnings"] = report.warnings;
  out << json.dump(2, ' ', false, Json::error_handler_t::replace) << '\n';
}

void print_text(const Request &request, const Result &result, std::ostream &out) {
  const Report &report = result.report;
  const Lines lines(request, report, out);
  result.add_lines(lines);
  lines.add("error estimate", report.error_estimate
                                  ? concat(internal::rounded(*report.error_estimate),
                                           " (relative; the tolerance is ", request.tolerance, ")")
                                  : "none, since the grid was given");
  lines.add(result.dim == 1 ? "length" : "area", lines.number(report.measure));
  if (report.volume)
    lines.add(result.dim == 1 ? "enclosed area" : "enclosed volume", lines.number(*report.volume));
  lines.add("components", concat(report.n_components));
  lines.add("grid",
            concat(report.n_nodes, " nodes, spacing ", std::setprecision(3), report.spacing));
  if (request.command != Command::integrate)
    lines.add("iterations", concat(report.n_iterations));
  lines.add("time", concat(std::setprecision(3), result.seconds, " s"));
}

} // namespace ibim::cli
