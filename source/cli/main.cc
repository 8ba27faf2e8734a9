#include "cli/run.h"

#include <dlfcn.h>
#include <unistd.h>

#include <iostream>

int main(int argc, char **argv) {
  // GMRES has little work for the BLAS, whose idle threads would spin on the cores that ours need.
  if (void *const set_threads = dlsym(RTLD_DEFAULT, "openblas_set_num_threads"))
    reinterpret_cast<void (*)(int)>(set_threads)(1);
  return ibim::cli::run({argv + 1, argv + argc}, std::cout, std::cerr, isatty(STDERR_FILENO) != 0);
}
