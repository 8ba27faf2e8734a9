#pragma once

#include <ibim/laplace/conditions.h>
#include <ibim/laplace/laplace_solution.h>

#include "cli/request.h"

namespace ibim::cli {

/// Those of --at, and then those of --points. @throws InvalidInput if they are not in `dim`
/// dimensions.
template <int dim>
Targets<dim> load_targets(const Request &request, std::vector<std::string> &warnings);

template <int dim>
Dielectric<dim> load_dielectric(const Request &request);

} // namespace ibim::cli
