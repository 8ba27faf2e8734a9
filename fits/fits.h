#pragma once

/// Programs that measure the best values of tuned numbers, and print them beside the library's.
namespace ibim::fits {

void fit_tube();
void fit_delta();
void fit_terms();
void fit_window();
void fit_diagonal();
void fit_levels();
void fit_molecules();

} // namespace ibim::fits
