#include "cli/result.h"

#include "base/text.h"

#include <nlohmann/json.hpp>

#include <cmath>
#include <iomanip>

namespace ibim::cli {
namespace {
using internal::concat;
using Json = nlohmann::ordered_json;

Json or_null(const std::optional<double> &value) {
  return value ? Json(*value) : Json();
}

std::string label(const Request &request, const Result &result, const std::size_t i) {
  if (request.command == Command::solve)
    return "u" + internal::point_text(result.targets[i], result.targets[i].size());
  if (request.command == Command::capacitance)
    return "capacitance";
  return request.integrands.size() == 1 ? "integral" : "integral of " + request.integrands[i];
}

} // namespace

void print_json(const Request &request, const Result &result, std::ostream &out) {
  const Report &report = result.report;
  Json json;
  // NaN is written as null.
  if (request.command != Command::solve)
    json["value"] = result.values[0];
  if (request.command != Command::capacitance)
    json["values"] = result.values;
  if (request.gradient)
    json["gradients"] = Json::array();
  for (const std::vector<double> &gradient : result.gradients)
    json["gradients"].push_back(std::isnan(gradient[0]) ? Json() : Json(gradient));
  if (!request.permittivities.empty())
    json["induced"] = result.induced;
  if (request.command == Command::capacitance)
    json["matrix"] = result.matrix;
  for (const Result::Body &body : result.bodies)
    json["bodies"].push_back(
        {{"centroid", body.centroid}, {"measure", body.measure}, {"volume", body.volume}});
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
  // One digit more than is certain, so that rounding adds little to the error.
  const double error = std::max(request.tolerance, report.error_estimate.value_or(0));
  const int digits =
      request.spacing ? 15 : std::clamp(static_cast<int>(std::ceil(-std::log10(error))) + 1, 2, 16);
  const auto number = [&](const double value) {
    std::string text =
        std::isnan(value) ? "none" : concat(std::setprecision(digits), std::showpoint, value);
    return text.back() == '.' ? text.substr(0, text.size() - 1) : text;
  };
  const auto line = [&](const std::string &name, const std::string &text) {
    out << std::left << std::setw(16) << name << ' ' << text << '\n';
  };

  const auto numbers = [&](const std::vector<double> &values) {
    std::string text;
    for (const double value : values)
      text += (text.empty() ? "" : "  ") + number(value);
    return text;
  };

  for (std::size_t i = 0; i < result.values.size(); ++i) {
    if (request.command != Command::capacitance || !std::isnan(result.values[i]))
      line(label(request, result, i), number(result.values[i]));
    if (!result.induced.empty())
      line("  induced", number(result.induced[i]));
    if (!result.gradients.empty())
      line("  gradient", numbers(result.gradients[i]));
  }
  for (std::size_t i = 0; i < result.matrix.size() && result.matrix.size() > 1; ++i)
    line(i == 0 ? "matrix" : "", numbers(result.matrix[i]));
  for (std::size_t i = 0; i < result.bodies.size() && result.bodies.size() > 1; ++i) {
    Result::Body body = result.bodies[i];
    const double size = std::pow(body.measure, 1. / result.dim);
    for (double &x : body.centroid)
      x = std::abs(x) < std::max(error, 1e-6) * size ? 0 : x;
    line(concat("body ", i + 1),
         concat("at ", internal::point_text(body.centroid, body.centroid.size()),
                result.dim == 1 ? ", of area " : ", of volume ", number(body.volume)));
  }
  line("error estimate", report.error_estimate
                             ? concat(internal::rounded(*report.error_estimate),
                                      " (relative; the tolerance is ", request.tolerance, ")")
                             : "none, since the grid was given");
  line(result.dim == 1 ? "length" : "area", number(report.measure));
  if (report.volume)
    line(result.dim == 1 ? "enclosed area" : "enclosed volume", number(*report.volume));
  line("components", concat(report.n_components));
  line("grid", concat(report.n_nodes, " nodes, spacing ", std::setprecision(3), report.spacing));
  if (request.command != Command::integrate)
    line("iterations", concat(report.n_iterations));
  line("time", concat(std::setprecision(3), result.seconds, " s"));
}

} // namespace ibim::cli
