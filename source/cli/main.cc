#include "cli/run.h"

#include <unistd.h>

#include <cstdlib>
#include <iostream>

int main(int argc, char **argv) {

  // Starting MPI takes a good part of a second, so that is left out unless a launcher is there.
  const auto is_set = [](const char *name) { return std::getenv(name) != nullptr; };
  const bool is_launched =
      is_set("OMPI_COMM_WORLD_SIZE") || is_set("PMIX_RANK") || is_set("PMI_RANK");
  if (int provided = 0; is_launched)
    MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
  const int status =
      ibim::cli::run({argv + 1, argv + argc}, std::cout, std::cerr, isatty(STDERR_FILENO) != 0,
                     is_launched ? MPI_COMM_WORLD : MPI_COMM_SELF);
  if (is_launched)
    MPI_Finalize();
  return status;
}
