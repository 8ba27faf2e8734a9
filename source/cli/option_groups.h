#pragma once

#include "cli/request.h"

#include <CLI/CLI.hpp>

namespace ibim::cli {

/// Adds some options to a command, under their own heading. Parsing fills in the request.
using OptionGroup = void (*)(CLI::App &command, Request &request);

// The shape.
void add_geometry(CLI::App &app, Request &request);
void add_file_options(CLI::App &app, Request &request);
void add_molecule(CLI::App &app, Request &request);
void add_surface(CLI::App &app, Request &request);

// What is asked of it.
void add_integrands(CLI::App &app, Request &request);
void add_conditions(CLI::App &app, Request &request);
void add_length_unit(CLI::App &app, Request &request);
void add_permittivity(CLI::App &app, Request &request);
void add_solvent(CLI::App &app, Request &request);
void add_targets(CLI::App &app, Request &request);

// How that is found, and where it goes.
void add_accuracy(CLI::App &app, Request &request);
void add_spacing(CLI::App &app, Request &request);
void add_scheme(CLI::App &app, Request &request);
void add_output(CLI::App &app, Request &request);
void add_samples(CLI::App &app, Request &request);

} // namespace ibim::cli
