#pragma once

#include <ibim/base/options.h>

#include "cli/request.h"
#include "cli/result.h"

namespace ibim::cli {

/// Does what is asked, and writes the output files. The targets are with the first rank.
Result execute(const Request &request, MPI_Comm communicator, const ProgressCallback &progress);

} // namespace ibim::cli
