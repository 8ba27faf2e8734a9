#pragma once

#include <ibim/base/options.h>

#include "cli/request.h"
#include "cli/result.h"

namespace ibim::cli {

/// Does what is asked, and writes the output files.
Result execute(const Request &request, const ProgressCallback &progress);

} // namespace ibim::cli
