#include "cli/request.h"

#include <ibim/base/exceptions.h>

#include "base/text.h"
#include "cli/command_table.h"
#include "io/files.h"

namespace ibim::cli {
namespace {

using internal::concat;

constexpr double default_tolerance = 1e-6;
/// A file's samples rarely give its shape to more digits than this.
constexpr double default_tolerance_for_files = 1e-3;

constexpr const char *common_notes = R"(
Formulas have + - * / ^, comparisons, if(c,a,b), pi, and sin cos tan asin acos atan atan2 sinh cosh
tanh exp log sqrt abs min max pow.

Exit status: 0 done; 2 bad input; 3 the tolerance is out of reach, and the best result is printed.)";

/// "a, b or c", of one member of each item.
template <typename Item>
std::string alternatives(const std::vector<Item> &items, std::string Item::*member) {
  std::string text;
  for (std::size_t i = 0; i < items.size(); ++i)
    text += (i == 0 ? "" : i + 1 < items.size() ? ", " : " or ") + items[i].*member;
  return text;
}

std::string program_footer() {
  std::string text = "Examples:\n";
  for (const CommandEntry &entry : command_table())
    text += concat("  ibim ", entry.name, ' ', entry.examples.front(), '\n');
  return text + "\n'ibim COMMAND --help' has a command's options, and more examples.\n" +
         common_notes;
}

std::string command_footer(const CommandEntry &entry) {
  std::string text = "Files of --output:\n";
  for (const OutputKind &output : entry.outputs)
    text += concat("  ", output.ending, "  ", output.content, '\n');
  text += "\nExamples:\n";
  for (const std::string &example : entry.examples)
    text += concat("  ibim ", entry.name, ' ', example, '\n');
  return concat(text, '\n', entry.notes, '\n', common_notes);
}

void add_command(CLI::App &app, const CommandEntry &entry, Request &request) {
  CLI::App &command = *app.add_subcommand(entry.name, entry.summary);
  command.footer(command_footer(entry));
  for (const OptionGroup add : entry.options)
    add(command, request);
  const std::size_t n_listed = command.get_options().size();
  for (const OptionGroup add : entry.unlisted_options)
    add(command, request);
  // CLI11 leaves an option out of the help if its group has no name.
  const std::vector<CLI::Option *> options = command.get_options();
  for (std::size_t i = n_listed; i < options.size(); ++i)
    options[i]->group("");
}

/// Finds out before the work what would fail after it.
void check_output(const std::filesystem::path &file, const CommandEntry &entry) {
  const std::string ending = internal::ending_of(file);
  if (std::none_of(entry.outputs.begin(), entry.outputs.end(),
                   [&](const OutputKind &output) { return output.ending == ending; }))
    throw InvalidInput(concat("Cannot write '", file.string(), "': ", entry.name,
                              " writes no file with that ending. Give a name that ends in ",
                              alternatives(entry.outputs, &OutputKind::ending), "."));
  std::error_code error;
  if (file.has_parent_path() && !std::filesystem::is_directory(file.parent_path(), error))
    throw InvalidInput("Cannot write '" + file.string() +
                       "': its folder does not exist. Make it first.");
}

/// Adds the defaults that depend on other options, and checks what CLI11 cannot.
void complete(Request &request, const CommandEntry &entry, const CLI::App &given) {
  request.command = entry.command;
  if (request.level_sets.empty() && request.curve.empty() && !request.input)
    throw InvalidInput("No shape is given. Give --level-set EXPR with --box, --curve with --range, "
                       "or --input FILE.");
  if (!request.columns.empty() && !request.points && !request.input)
    throw InvalidInput("--columns is given with no table. Give --points or --input.");
  if (given.count("--tolerance") == 0)
    request.tolerance = request.input ? default_tolerance_for_files : default_tolerance;
  if (entry.check != nullptr)
    entry.check(given);
  for (const std::string &file : request.outputs)
    check_output(file, entry);
}

} // namespace

std::optional<Request> parse_request(std::vector<std::string> arguments, std::ostream &out) {
  Request request;
  CLI::App app("Integrals and Laplace problems on shapes that have no mesh.", "ibim");
  app.footer(program_footer());
  app.set_version_flag("--version", "ibim " IBIM_VERSION);
  app.require_subcommand(0, 1);
  for (const CommandEntry &entry : command_table())
    add_command(app, entry, request);
  try {
    std::reverse(arguments.begin(), arguments.end());
    app.parse(arguments);
  } catch (const CLI::Success &success) {
    app.exit(success, out, out);
    return {};
  } catch (const CLI::ParseError &error) {
    throw InvalidInput(std::string(error.what()) +
                       ". See 'ibim --help' and 'ibim COMMAND --help'.");
  }
  for (const CommandEntry &entry : command_table())
    if (app.got_subcommand(entry.name)) {
      complete(request, entry, *app.get_subcommand(entry.name));
      return request;
    }
  throw InvalidInput(concat("No command is given. Give ",
                            alternatives(command_table(), &CommandEntry::name),
                            "; 'ibim --help' has examples."));
}

} // namespace ibim::cli
