#pragma once

#include <CLI/CLI.hpp>

#include <functional>
#include <map>
#include <string>
#include <vector>

namespace ibim::cli {

/// An option that takes one finite number.
CLI::Option *add_number(CLI::App &app, const std::string &name,
                        const std::function<void(double)> &take, const std::string &help);

/// A repeatable option that takes a list of numbers each time.
CLI::Option *add_points(CLI::App &app, const std::string &name,
                        std::vector<std::vector<double>> &points, const std::string &help);

/// An option that takes one of the names of `choices`.
template <typename Choice>
CLI::Option *add_choice(CLI::App &app, const std::string &name,
                        const std::map<std::string, Choice> &choices,
                        const std::function<void(Choice)> &take, const std::string &help) {
  return app
      .add_option_function<std::string>(
          name, [=](const std::string &text) { take(choices.at(text)); }, help)
      ->check(CLI::IsMember(choices));
}

} // namespace ibim::cli
