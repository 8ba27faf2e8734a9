#include "cli/option_kinds.h"

#include <ibim/base/exceptions.h>

#include "cli/numbers.h"

namespace ibim::cli {

CLI::Option *add_number(CLI::App &app, const std::string &name,
                        const std::function<void(double)> &take, const std::string &help) {
  return app
      .add_option_function<std::string>(
          name,
          [=](const std::string &text) {
            const std::vector<double> values = numbers(name, text);
            if (values.size() != 1)
              throw InvalidInput(name + " takes one number, not '" + text +
                                 "'. Write decimals with a point.");
            take(values[0]);
          },
          help)
      ->type_name("NUMBER");
}

CLI::Option *add_points(CLI::App &app, const std::string &name,
                        std::vector<std::vector<double>> &points, const std::string &help) {
  const auto take = [name, &points](const std::vector<std::string> &texts) {
    for (const std::string &text : texts)
      points.push_back(numbers(name, text));
  };
  return app.add_option_function<std::vector<std::string>>(name, take, help)
      ->allow_extra_args(false);
}

} // namespace ibim::cli
