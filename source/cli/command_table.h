#pragma once

#include "cli/option_groups.h"

#include <string>
#include <vector>

namespace ibim::cli {

/// A kind of file that `--output` writes.
struct OutputKind {
  std::string ending;
  std::string content;
};

/// All that the command line and the help know of a command.
struct CommandEntry {
  Command command = Command::integrate;
  std::string name;
  std::string summary;
  std::vector<OptionGroup> options; ///< In the order of the help.
  /// Options that scripts may pass, but that are of little use here and so are not in the help.
  std::vector<OptionGroup> unlisted_options;
  std::vector<OutputKind> outputs;
  /// The arguments after the command's name. The first is also in the program's own help.
  std::vector<std::string> examples;
  std::string notes; ///< Follows the examples.
  /// Throws InvalidInput if the options that were given do not make a problem. May be null.
  void (*check)(const CLI::App &given) = nullptr;
};

/// The commands, in the order of the help.
const std::vector<CommandEntry> &command_table();

} // namespace ibim::cli
