#pragma once

#include <mpi.h>

#include <ostream>
#include <string>
#include <vector>

namespace ibim::cli {

/// The whole command, for the arguments after the program's name. Returns its exit status,
/// which is the same on each rank. Only the first prints.
int run(const std::vector<std::string> &arguments, std::ostream &out, std::ostream &err,
        bool show_progress, MPI_Comm communicator = MPI_COMM_SELF);

} // namespace ibim::cli
