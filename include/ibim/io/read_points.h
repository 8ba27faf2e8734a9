#pragma once

#include <ibim/io/file_options.h>

#include <deal.II/base/point.h>

#include <filesystem>
#include <string>
#include <variant>
#include <vector>

namespace ibim {

using PointList = std::variant<std::vector<dealii::Point<2>>, std::vector<dealii::Point<3>>>;

/**
 * Reads points from a text table, as spreadsheets and scanners write them, or from a `.npy` file of
 * N x 2 or N x 3 numbers. doc/files.md lists what is understood, and the limits.
 *
 * @param columns The coordinates' columns, each by its heading or its number from 1. By default
 * those headed x, y and z, or else the first three, or two, that hold numbers.
 * @throws InvalidInput, with the line, if the table is damaged or could be read in two ways.
 */
PointList read_points(const std::filesystem::path &file,
                      const std::vector<std::string> &columns = {});

/// The same with the `columns` and `max_memory` of some options. A sentence is added to `warnings`
/// for each kind of doubtful row, such as one of totals, so prefer this form for a user's files.
PointList read_points(const std::filesystem::path &file, const FileOptions &options,
                      std::vector<std::string> &warnings);

} // namespace ibim
