#include "cli/request.h"

#include <ibim/base/exceptions.h>

#include "base/text.h"
#include "cli/numbers.h"
#include "io/files.h"

#include <CLI/CLI.hpp>

namespace ibim::cli {
namespace {

constexpr const char *examples = R"help(
Examples:
  ibim integrate --level-set "x^2+4*y^2-1" --box -2,2,-2,2 --tolerance 1e-12
  ibim integrate --level-set "x^2+y^2+z^2-1" --box -2,2,-2,2,-2,2 --integrand "x*nx"
  ibim integrate --level-set "x^2+y^2+z^2-1" --box -2,2,-2,2,-2,2 --where "z>0.4"
  ibim integrate --curve "cos(t);sin(t);t/4" --range 0,10
  ibim solve --level-set "x^4+y^4-1" --box -2,2,-2,2 --dirichlet "abs(x)^3" --at 0,0 --json
  ibim solve --level-set "x^2+y^2-1" --box -2,2,-2,2 --exterior --neumann nx --at 0,1 --gradient
  ibim solve --level-set "x^2+4*y^2-1" --box -2,2,-2,2 --dielectric 4,1 --incident x --output u.vti
  ibim capacitance --level-set "x^2+y^2+4*z^2-1" --box -2,2,-2,2,-2,2 --output shape.vtu
  ibim capacitance --input scan.vti --iso 60.5

Formulas have + - * / ^, comparisons, if(c,a,b), pi, and sin cos tan asin acos atan atan2 sinh cosh
tanh exp log sqrt abs min max pow. Integrands and boundary data may use the normal nx ny nz,
curvature and gaussian_curvature besides x y z.

Exit status: 0 done; 2 bad input; 3 the tolerance is out of reach, and the best result is printed.)help";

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

template <typename Choice>
CLI::Option *add_choice(CLI::App &app, const std::string &name,
                        const std::map<std::string, Choice> &choices,
                        const std::function<void(Choice)> &take, const std::string &help) {
  return app
      .add_option_function<std::string>(
          name, [=](const std::string &text) { take(choices.at(text)); }, help)
      ->check(CLI::IsMember(choices));
}

void add_geometry(CLI::App &app, Request &request) {
  app.option_defaults()->group("Geometry");
  auto *const level_set = app.add_option("--level-set", request.level_sets,
                                         "A formula that is zero on the shape and negative inside; "
                                         "twice for the curve in 3D on which both are")
                              ->type_name("EXPR")
                              ->allow_extra_args(false);
  auto *const box =
      app.add_option_function<std::string>(
             "--box",
             [&](const std::string &text) {
               request.box = numbers("--box", text);
               if (request.box.size() != 4 && request.box.size() != 6)
                 throw InvalidInput("--box has " + std::to_string(request.box.size()) +
                                    " numbers. Give X0,X1,Y0,Y1 in 2D, and Z0,Z1 too in 3D.");
             },
             "Where to look for the shape; for a .npy file or a picture, its first and last sample")
          ->type_name("X0,X1,Y0,Y1[,Z0,Z1]");
  level_set->needs(box);
  auto *const input =
      app.add_option(
             "--input", request.input,
             "A volume, image or mask (.vti .vtk .mha .mhd .nrrd .nhdr .nii .nii.gz .npy "
             ".tif .png), a point cloud (.xyz .csv .txt .ply .npy), a mesh (.stl .ply .obj "
             ".off .vtp .vtk), or cells with or without a field (.vtu .pvtu .vtk .vts .vtr)")
          ->type_name("FILE")
          ->excludes(level_set);
  auto *const curve = app.add_option_function<std::string>(
                             "--curve",
                             [&](const std::string &text) {
                               request.curve = split(text, ';');
                               if (request.curve.size() != 2 && request.curve.size() != 3)
                                 throw InvalidInput("--curve needs two or three formulas in t. "
                                                    "Separate them with ';', and quote the whole.");
                             },
                             "A curve's coordinates, as formulas in t")
                          ->type_name("\"X;Y[;Z]\"")
                          ->excludes(level_set, input);
  auto *const range = app.add_option_function<std::string>(
                             "--range",
                             [&](const std::string &text) {
                               request.range = numbers("--range", text);
                               if (request.range.size() != 2)
                                 throw InvalidInput("--range needs the first and the last t. Give "
                                                    "two numbers, with a comma between.");
                             },
                             "The curve's first and last t")
                          ->type_name("T0,T1")
                          ->needs(curve);
  curve->needs(range);
  app.add_option(
         "--where", request.conditions,
         "Take only the part on which this is negative, or this comparison holds; repeatable")
      ->type_name("EXPR")
      ->allow_extra_args(false);
}

void add_file_options(CLI::App &app, Request &request) {
  add_number(
      app, "--iso", [&](const double value) { request.iso = value; },
      "The shape's level in the file (default 0)")
      ->needs("--input");
  app.add_option("--inside-values", request.inside_values,
                 "The side of the level that is inside (default: not the file's border)")
      ->check(CLI::IsMember({"below", "above"}))
      ->needs("--input");
  add_number(
      app, "--label", [&](const double value) { request.label = value; },
      "The label to take from a segmentation")
      ->needs("--input");
  add_number(
      app, "--mask-above", [&](const double value) { request.mask_above = value; },
      "Take the samples above this value as a mask")
      ->needs("--input");
  app.add_option("--layer", request.layer, "The layer, channel or time to take, counted from 0")
      ->type_name("N")
      ->needs("--input");
  add_choice<Border>(
      app, "--border", {{"close", Border::close}, {"open", Border::open}},
      [&](const Border border) { request.border = border; },
      "Whether to cap a shape at the box or the file's border (default: only a mask)");
  app.add_option("--array", request.array, "The array to take from a file with several")
      ->type_name("NAME")
      ->needs("--input");
  app.add_option_function<std::string>(
         "--columns", [&](const std::string &text) { request.columns = split(text, ','); },
         "The coordinates in the table of --points, or else of --input: by heading, or by number "
         "from 1")
      ->type_name("I,J[,K]");
}

void add_accuracy(CLI::App &app, Request &request, std::optional<double> &tolerance) {
  app.option_defaults()->group("Accuracy and resources");
  add_number(
      app, "--tolerance", [&](const double value) { tolerance = value; },
      "The relative error to stay under (default 1e-6; for files 1e-3)");
  add_number(
      app, "--spacing", [&](const double value) { request.spacing = value; },
      "Use one grid of this spacing, and make no estimate");
  app.add_option("--threads", request.threads, "The number of threads (default: all cores)")
      ->check(CLI::Range(1, 4096).description(""))
      ->type_name("N");
  add_number(
      app, "--max-memory",
      [&](const double gib) {
        if (gib <= 0)
          throw InvalidInput("--max-memory is not positive. Give a size in GiB, such as 0.5.");
        request.max_memory = static_cast<std::size_t>(std::min(gib, 1e9) * (1 << 30));
      },
      "The memory to stay under (default: half of the machine's)")
      ->type_name("GIB");
}

void add_scheme(CLI::App &app, Request &request) {
  app.option_defaults()->group("The scheme of an integral on a given grid");
  add_choice<AveragingKernel>(
      app, "--kernel",
      {{"kaiser-bessel", AveragingKernel::kaiser_bessel}, {"cosine", AveragingKernel::cosine}},
      [&](const AveragingKernel kernel) { request.kernel = kernel; },
      "The averaging kernel (default kaiser-bessel)")
      ->needs("--spacing");
  add_number(
      app, "--half-width", [&](const double value) { request.half_width = value; },
      "The tube's half width, as a length")
      ->needs("--spacing");
  add_choice<Jacobian>(
      app, "--jacobian",
      {{"exact", Jacobian::exact},
       {"invariants", Jacobian::invariants},
       {"central", Jacobian::central},
       {"third-order", Jacobian::third_order},
       {"one-sided", Jacobian::one_sided}},
      [&](const Jacobian jacobian) { request.jacobian = jacobian; },
      "From curvatures (the default) or by differences")
      ->needs("--spacing");
}

void add_output(CLI::App &app, Request &request) {
  app.option_defaults()->group("Output");
  app.add_flag("--json", request.json, "Print one JSON object instead of text");
  app.add_option("--output", request.outputs,
                 "Write the boundary (.vtu), the potential over the box (.vti), the targets or "
                 "else the nodes (.csv), or a picture (.png); repeatable")
      ->type_name("FILE")
      ->allow_extra_args(false);
  app.add_option("--samples", request.n_samples,
                 "Along the longest side of a .vti file (default 64)")
      ->check(CLI::Range(2, 100'000).description(""))
      ->type_name("N");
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

void add_conditions(CLI::App &app, Request &request) {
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
  auto *const dielectric = add("--dielectric", "IN,OUT", "The permittivities inside and outside",
                               [&](const std::string &text) {
                                 request.permittivities = numbers("--dielectric", text);
                                 if (request.permittivities.size() != 2)
                                   throw InvalidInput("--dielectric needs two permittivities. Give "
                                                      "the inner one, a comma, and the outer one.");
                               })
                               ->excludes(dirichlet, neumann, robin);
  app.add_option("--incident", request.incident, "The potential that acts on the dielectric")
      ->type_name("EXPR")
      ->needs(dielectric);
  add_points(app, "--charge", request.charges,
             "A point charge that acts on the dielectric; repeatable")
      ->type_name("X,Y[,Z],Q")
      ->needs(dielectric);
  app.add_flag("--exterior", request.exterior,
               "Solve outside the shape (a dielectric is solved on both sides)");
}

void add_targets(CLI::App &app, Request &request) {
  add_points(app, "--at", request.targets, "A point at which to give the potential; repeatable")
      ->type_name("X,Y[,Z]");
  app.add_option("--points", request.points, "A table or a .npy file of more such points")
      ->type_name("FILE");
  app.add_flag("--gradient", request.gradient, "Give gradients too, within the tolerance");
}

void check_problem(const CLI::App &solve) {
  if (solve.count("--dirichlet") + solve.count("--neumann") + solve.count("--robin") +
          solve.count("--dielectric") ==
      0)
    throw InvalidInput(
        "No condition is given. Give --dirichlet, --neumann, --robin or --dielectric.");
  if (solve.count("--dielectric") > 0 && solve.count("--incident") + solve.count("--charge") == 0)
    throw InvalidInput("Nothing acts on the dielectric. Give --incident or --charge.");
}

/// Finds out before the work what would fail after it.
void check_output(const std::filesystem::path &file, const Command command) {
  const std::string ending = internal::ending_of(file);
  if (ending == ".vti" && command == Command::integrate)
    throw InvalidInput(
        "Cannot write '" + file.string() +
        "': an integral has no potential. Give a name that ends in .vtu, .csv or .png.");
  if (ending != ".vtu" && ending != ".vti" && ending != ".csv" && ending != ".png")
    throw InvalidInput(
        "Cannot write '" + file.string() +
        "': its ending is unknown. Give a name that ends in .vtu, .vti, .csv or .png.");
  std::error_code error;
  if (file.has_parent_path() && !std::filesystem::is_directory(file.parent_path(), error))
    throw InvalidInput("Cannot write '" + file.string() +
                       "': its folder does not exist. Make it first.");
}

} // namespace

std::optional<Request> parse_request(std::vector<std::string> arguments, std::ostream &out) {
  Request request;
  std::optional<double> tolerance;
  CLI::App app("Integrals and Laplace problems on shapes that have no mesh.", "ibim");
  app.footer(examples);
  app.set_version_flag("--version", "ibim " IBIM_VERSION);
  app.require_subcommand(0, 1);
  const auto add_command = [&](const Command command, const char *name, const char *help) {
    CLI::App *const subcommand = app.add_subcommand(name, help)->callback([&request, command] {
      request.command = command;
    });
    add_geometry(*subcommand, request);
    add_file_options(*subcommand, request);
    add_accuracy(*subcommand, request, tolerance);
    add_scheme(*subcommand, request);
    add_output(*subcommand, request);
    subcommand->option_defaults()->group("Problem");
    return subcommand;
  };
  CLI::App *const integrate =
      add_command(Command::integrate, "integrate", "Integrate over a curve or a surface");
  integrate
      ->add_option("--integrand", request.integrands,
                   "The function to integrate (default 1); repeatable")
      ->type_name("EXPR")
      ->allow_extra_args(false);
  CLI::App *const solve =
      add_command(Command::solve, "solve", "Solve the Laplace equation inside or outside a shape");
  add_conditions(*solve, request);
  add_targets(*solve, request);
  add_command(Command::capacitance, "capacitance",
              "Find the capacitances of a shape's bodies, in units of 4 pi eps0 times length");

  try {
    std::reverse(arguments.begin(), arguments.end());
    app.parse(arguments);
  } catch (const CLI::Success &success) {
    app.exit(success, out, out);
    return {};
  } catch (const CLI::ParseError &error) {
    throw InvalidInput(std::string(error.what()) +
                       ". See 'ibim --help' and 'ibim COMMAND --help'.");
  }
  if (app.get_subcommands().empty())
    throw InvalidInput(
        "No command is given. Give integrate, solve or capacitance; 'ibim --help' has examples.");
  if (request.level_sets.empty() && request.curve.empty() && !request.input)
    throw InvalidInput("No shape is given. Give --level-set EXPR with --box, --curve with --range, "
                       "or --input FILE.");
  if (!request.columns.empty() && !request.points && !request.input)
    throw InvalidInput("--columns is given with no table. Give --points or --input.");
  request.tolerance = tolerance.value_or(request.input ? 1e-3 : 1e-6);
  if (request.command == Command::solve)
    check_problem(*solve);
  for (const std::string &file : request.outputs)
    check_output(file, request.command);
  return request;
}

} // namespace ibim::cli
