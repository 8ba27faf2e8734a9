#include "cli/option_groups.h"

#include <ibim/base/exceptions.h>

#include "cli/numbers.h"
#include "cli/option_kinds.h"

namespace ibim::cli {

namespace {

CLI::Option *add_permittivities(CLI::App &app, Request &request, const std::string &note) {
  const auto take = [&](const std::string &text) {
    request.permittivities = numbers("--dielectric", text);
    if (request.permittivities.size() != 2)
      throw InvalidInput(
          "--dielectric needs two permittivities. Give the inner one, a comma, and the outer one.");
  };
  return app
      .add_option_function<std::string>("--dielectric", take,
                                        "The permittivities inside and outside" + note)
      ->type_name("IN,OUT");
}

} // namespace

void add_integrands(CLI::App &app, Request &request) {
  app.option_defaults()->group("Problem");
  app.add_option("--integrand", request.integrands,
                 "The function to integrate (default 1); repeatable")
      ->type_name("EXPR")
      ->allow_extra_args(false);
  app.add_flag("--union", request.takes_union,
               "For a mesh: take the surface of the union of its solids, and not every facet");
}

void add_conditions(CLI::App &app, Request &request) {
  app.option_defaults()->group("Problem");
  const auto add = [&](const char *name, const char *form, const char *help, const auto &take) {
    return app.add_option_function<std::string>(name, take, help)->type_name(form);
  };
  auto *const dirichlet = add("--dirichlet", "G", "The condition u = G", [&](const std::string &g) {
    request.robin = {"1", "0", g};
  });
  auto *const neumann = add("--neumann", "G", "The condition du/dn = G", [&](const std::string &g) {
                          request.robin = {"0", "1", g};
                        })->excludes(dirichlet);
  auto *const robin =
      add("--robin", "\"A;B;G\"", "The condition A u + B du/dn = G", [&](const std::string &text) {
        request.robin = split(text, ';');
        if (request.robin.size() != 3)
          throw InvalidInput(
              "--robin needs three formulas. Separate them with ';', and quote the whole.");
      })->excludes(dirichlet, neumann);
  auto *const dielectric =
      add_permittivities(app, request, "")->excludes(dirichlet, neumann, robin);
  app.add_option("--incident", request.incident, "The potential that acts on the dielectric")
      ->type_name("EXPR")
      ->needs(dielectric);
  add_points(app, "--charge", request.charges,
             "A point charge that acts on the dielectric; repeatable")
      ->type_name("X,Y[,Z],Q")
      ->needs(dielectric);
  add("--screening", "K", "Solve Laplacian u = K^2 u; for a dielectric give IN,OUT",
      [&](const std::string &text) { request.screening = numbers("--screening", text); });
  app.add_flag("--exterior", request.exterior,
               "Solve outside the shape (a dielectric is solved on both sides)");
}

void add_length_unit(CLI::App &app, Request &request) {
  app.option_defaults()->group("Problem");
  add_choice<double>(
      app, "--length-unit",
      {{"m", 1}, {"cm", 1e-2}, {"mm", 1e-3}, {"um", 1e-6}, {"nm", 1e-9}, {"in", 0.0254}},
      [&](const double metres) { request.length_unit = metres; },
      "The shape's unit, for capacitances in farads");
}

void add_permittivity(CLI::App &app, Request &request) {
  app.option_defaults()->group("Problem");
  add_number(
      app, "--permittivity", [&](const double ratio) { request.permittivity = ratio; },
      "Relative to the outside (default: a conductor); 0 gives the added mass");
}

void add_solvent(CLI::App &app, Request &request) {
  app.option_defaults()->group("Problem");
  add_permittivities(app, request, " (default 2,78.54)");
  add_number(
      app, "--salt", [&](const double molar) { request.salt = molar; },
      "The ionic strength (default 0)")
      ->type_name("MOLAR");
  add_number(
      app, "--temperature", [&](const double kelvins) { request.temperature = kelvins; },
      "In kelvins (default 298.15)")
      ->type_name("K");
}

void add_targets(CLI::App &app, Request &request) {
  app.option_defaults()->group("Targets");
  add_points(app, "--at", request.targets, "A point at which to give the potential; repeatable")
      ->type_name("X,Y[,Z]");
  app.add_option("--points", request.points, "A table or a .npy file of more such points")
      ->type_name("FILE");
  app.add_flag("--gradient", request.gradient, "Give gradients too, within the tolerance");
}

} // namespace ibim::cli
