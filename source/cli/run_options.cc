#include "cli/option_groups.h"

#include <ibim/base/exceptions.h>

#include "cli/option_kinds.h"

namespace ibim::cli {

void add_accuracy(CLI::App &app, Request &request) {
  app.option_defaults()->group("Accuracy and resources");
  add_number(
      app, "--tolerance", [&](const double value) { request.tolerance = value; },
      "The relative error to stay under (default 1e-6; for files 1e-3)");

  app.add_option("--threads", request.threads,
                 "The number of threads (default: all cores, or a rank's share of them)")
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

void add_spacing(CLI::App &app, Request &request) {
  app.option_defaults()->group("Accuracy and resources");
  add_number(
      app, "--spacing", [&](const double value) { request.spacing = value; },
      "Use one grid of this spacing, and make no estimate");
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
                 "Write a file, whose ending says what it holds (see below); repeatable")
      ->type_name("FILE")
      ->allow_extra_args(false);
}

void add_samples(CLI::App &app, Request &request) {
  app.option_defaults()->group("Output");
  app.add_option("--samples", request.n_samples,
                 "Along the longest side of a .vti file (default 64)")
      ->check(CLI::Range(2, 100'000).description(""))
      ->type_name("N");
}

} // namespace ibim::cli
