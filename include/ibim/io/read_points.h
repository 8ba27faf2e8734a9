#pragma once

#include <deal.II/base/point.h>

#include <filesystem>
#include <string>
#include <variant>
#include <vector>

namespace ibim {

using PointList = std::variant<std::vector<dealii::Point<2>>, std::vector<dealii::Point<3>>>;

/**
 * Reads points from a text table, as spreadsheets and scanners write them: doc/files.md lists
 * what is understood. The file may be an eighth of the machine's memory, and have 2^31 rows.
 *
 * @param columns The coordinates' columns, each by its heading or its number from 1. By default
 * those headed x, y and z, or else the first three, or two, that hold numbers.
 * @throws InvalidInput, with the line, if the table is damaged or could be read in two ways.
 */
PointList read_points(const std::filesystem::path &file,
                      const std::vector<std::string> &columns = {});

} // namespace ibim
