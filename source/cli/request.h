#pragma once

#include <ibim/geometry/border.h>
#include <ibim/geometry/molecular_surface.h>
#include <ibim/quadrature/resolution.h>

#include <optional>
#include <ostream>
#include <string>
#include <vector>

namespace ibim::cli {

enum class Command { integrate, solve, capacitance, polarizability, solvation };

/// What the command line asks for.
struct Request {
  Command command = Command::integrate;

  std::vector<std::string> level_sets;
  std::vector<std::string> curve;
  std::vector<double> range;
  std::vector<std::string> conditions;
  std::vector<double> box;
  std::optional<std::string> input;
  std::optional<double> iso;
  std::optional<double> label;
  std::optional<std::string> inside_values;
  std::string array;
  std::optional<double> mask_above;
  std::optional<Border> border;
  std::optional<unsigned int> layer;
  std::optional<MolecularSurface> surface;
  std::optional<double> probe;

  std::vector<std::string> integrands{"1"};
  bool takes_union = false;
  std::vector<std::string> robin{"", "", ""}; ///< A, B and G, whichever condition gave them.
  bool exterior = false;
  std::vector<double> screening; ///< None, one, or for a dielectric two.

  std::vector<double> permittivities;
  std::optional<std::string> incident;
  std::vector<std::vector<double>> charges;
  std::optional<double> salt;
  std::optional<double> temperature;
  std::optional<double> permittivity;
  std::optional<double> length_unit; ///< In metres.

  std::vector<std::vector<double>> targets;
  std::optional<std::string> points;
  std::vector<std::string> columns;
  bool gradient = false;

  double tolerance = 0;
  std::optional<double> spacing;
  std::optional<double> half_width;
  AveragingKernel kernel = AveragingKernel::kaiser_bessel;
  std::optional<Jacobian> jacobian;
  std::optional<unsigned int> threads;
  std::optional<std::size_t> max_memory;

  std::vector<std::string> outputs;
  unsigned int n_samples = 64;
  bool json = false;
};

/**
 * Reads the arguments after the program's name. If they ask for help or the version, that is
 * printed and there is no request.
 * @throws InvalidInput if they make no sense.
 */
std::optional<Request> parse_request(std::vector<std::string> arguments, std::ostream &out);

} // namespace ibim::cli
