#pragma once

#include <string>
#include <vector>

namespace ibim::cli {

/// The parts of `text` between separators, without the blanks around them.
std::vector<std::string> split(const std::string &text, char separator);

/// The numbers in an option's value, with commas between. @throws InvalidInput unless all are
/// finite.
std::vector<double> numbers(const std::string &option, const std::string &text);

} // namespace ibim::cli
