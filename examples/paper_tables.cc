// Prints the tables of Kublik and Tsai's paper in Markdown: the published errors, this library's
// run of the paper's scheme, and its default scheme on the same grids.
//
//   paper_tables                 the first two rows of each, in seconds
//   paper_tables ROWS [PLOT.svg] so many rows; all 8 take minutes and some GB
#include "paper_experiments.h"

#include <fstream>
#include <iomanip>
#include <iostream>
#include <sstream>

namespace {

/// The published errors, the paper's scheme and the default.
using Columns = std::array<std::vector<double>, 3>;
const std::array<const char *, 3> headings{"Published", "The paper's scheme", "Default"};
const std::array<const char *, 3> colors{"#777", "#d55e00", "#0072b2"};

/// One of eight panels, with errors from 1e-16 to 1 against n, both on logarithmic axes.
void draw_panel(std::ostream &svg, const unsigned int place, const paper::Experiment &experiment,
                const Columns &columns) {
  svg << "<g transform='translate(" << 50 + 235 * (place % 4) << ' ' << 60 + 250 * (place / 4)
      << ")'><text y='-10' font-weight='bold'>" << experiment.title << "</text>\n";
  for (int digits = 0; digits <= 16; digits += 4)
    svg << "<path d='M0 " << 12 * digits << "h180' stroke='#ddd'/><text x='-6' y='"
        << 12 * digits + 4 << "' text-anchor='end'>"
        << (digits > 0 ? "1e-" + std::to_string(digits) : "1") << "</text>\n";
  const std::size_t last = experiment.published.size() - 1;
  svg << "<text y='210'>n = " << experiment.first_n
      << "</text><text x='180' y='210' text-anchor='end'>" << (experiment.first_n << last)
      << "</text>\n";
  for (unsigned int k = 0; k < columns.size(); ++k) {
    svg << "<polyline fill='none' stroke-width='2' stroke='" << colors[k] << "' points='";
    for (std::size_t row = 0; row < columns[k].size(); ++row)
      svg << 180 * row / last << ','
          << std::lround(-12 * std::log10(std::max(columns[k][row], 1e-16))) << ' ';
    svg << "'/>\n";
  }
  svg << "</g>\n";
}

} // namespace

int main(int argc, char **argv) try {
  const std::size_t n_rows = argc > 1 ? std::max(std::stoi(argv[1]), 1) : 2;
  std::ostringstream svg;
  svg << "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 985 535' font-family='sans-serif' "
         "font-size='12'>\n"
         "<rect width='985' height='535' fill='white'/><text x='50' y='20'>Relative "
         "error:</text>\n";
  for (unsigned int k = 0; k < headings.size(); ++k)
    svg << "<text x='" << 160 + 160 * k << "' y='20' font-weight='bold' fill='" << colors[k] << "'>"
        << headings[k] << "</text>\n";

  bool default_wins = true;
  unsigned int place = 0;
  std::cout << std::scientific << std::setprecision(1);
  for (const paper::Experiment &experiment : paper::experiments()) {
    std::cout << "### " << experiment.title << "\n\n| n | " << headings[0] << " | " << headings[1]
              << " | " << headings[2] << " |\n|--:|--:|--:|--:|\n";
    Columns columns{experiment.published, {}, {}};
    for (std::size_t row = 0; row < std::min(n_rows, experiment.published.size()); ++row) {
      const unsigned int n = experiment.first_n << row;
      const auto [theirs, ours] = experiment.run(n);
      std::cout << "| " << n << " | " << experiment.published[row] << " | " << theirs << " | "
                << ours << " |" << std::endl;
      columns[1].push_back(theirs);
      columns[2].push_back(ours);
    }
    std::cout << '\n';
    default_wins = default_wins && columns[2].back() < std::max(columns[1].back(),
                                                                columns[0][columns[1].size() - 1]);
    draw_panel(svg, place++, experiment, columns);
  }
  if (argc > 2 && !(std::ofstream(argv[2]) << svg.str() << "</svg>\n" << std::flush))
    throw std::runtime_error(std::string("Cannot write ") + argv[2]);
  return default_wins ? 0 : 1;
} catch (const std::exception &error) {
  std::cerr << error.what() << '\n';
  return 1;
}
