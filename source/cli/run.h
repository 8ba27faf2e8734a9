#pragma once

#include <ostream>
#include <string>
#include <vector>

namespace ibim::cli {

/// The whole command, for the arguments after the program's name. Returns its exit status.
int run(const std::vector<std::string> &arguments, std::ostream &out, std::ostream &err,
        bool show_progress);

} // namespace ibim::cli
