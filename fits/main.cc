#include "fits.h"

#include <array>
#include <cstdio>
#include <exception>
#include <string_view>

namespace {

struct Fit {
  const char *name;
  void (*run)();
  const char *subject;
};

constexpr std::array<Fit, 7> all_fits{{
    {"tube", ibim::fits::fit_tube, "the half width, the sharpness and the cells per radius"},
    {"delta", ibim::fits::fit_delta, "the width of the regularisation"},
    {"terms", ibim::fits::fit_terms, "the number of terms of the regularisation"},
    {"window", ibim::fits::fit_window, "the window and the lattices of the multilevel sum"},
    {"diagonal", ibim::fits::fit_diagonal, "the single layer's diagonal at edges and rims"},
    {"levels", ibim::fits::fit_levels, "the width of the steps between levels"},
    {"molecules", ibim::fits::fit_molecules, "the first grid on a solvent-excluded surface"},
}};

} // namespace

int main(int argc, char **argv) try {
  for (const Fit &fit : all_fits)
    if (argc == 2 && std::string_view(argv[1]) == fit.name) {
      fit.run();
      return 0;
    }
  std::fputs("Usage: ibim_fits NAME\n\n", stderr);
  for (const Fit &fit : all_fits)
    std::fprintf(stderr, "  %-10s%s\n", fit.name, fit.subject);
  return 2;
} catch (const std::exception &error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
