#include <algorithm>
#include <array>
#include <vector>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <fmt/format.h>

#include "cli/command.hpp"
#include "cli/help.hpp"
#include "store/versions.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace vrbea::cli {
namespace {

constexpr const char* overview =
    "vrbea fits exponential random graph models to undirected, directed and bipartite networks.";
constexpr const char* overview_example =
    "Example:\n  vrbea fit edges.csv --model 'edges + triangle'\n\n"
    "'vrbea COMMAND --help' lists a command's options, 'vrbea help terms' the terms of a model,\n"
    "and 'vrbea help plan' the keys of a study's plan.";

void pass_value(const Argument& argument, const std::string& text) {
  try {
    // An unset shell variable must not pass for a flag that was left out.
    if (text.empty() && !argument.value.empty()) throw InputError("the value is empty.");
    argument.take(text);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", argument.name, error.what()));
  }
}

void declare(CLI::App& app, const Argument& argument) {
  const bool positional = !argument.name.starts_with('-');
  if (!positional && argument.value.empty()) {
    app.add_flag_callback(
           argument.name, [&argument] { pass_value(argument, ""); }, argument.help)
        ->disable_flag_override()
        ->group(argument.group);
    return;
  }
  const CLI::callback_t take_all = [&argument](const CLI::results_t& texts) {
    for (const std::string& text : texts) pass_value(argument, text);
    return true;
  };
  app.add_option(argument.name, take_all, argument.help)
      ->type_name(positional ? "" : argument.value)
      ->required(argument.required || positional)
      ->allow_extra_args(positional && argument.repeats)
      ->multi_option_policy(argument.repeats ? CLI::MultiOptionPolicy::TakeAll
                                             : CLI::MultiOptionPolicy::Throw)
      ->group(argument.group);
}

/// Names the first word that `command` has no use for, if there is one.
void refuse_extras(const Command& command, const std::vector<std::string>& extras) {
  const auto extra = std::ranges::find_if(extras, [](const auto& word) { return word != "--"; });
  if (extra == extras.end()) return;
  if (!extra->starts_with("--")) {
    throw InputError(fmt::format(
        "'{}' is one argument too many. A formula, or a path with spaces, needs quotes around it.",
        *extra));
  }
  std::vector<std::string> flags;
  flags.reserve(command.arguments.size());
  for (const Argument& argument : command.arguments) flags.push_back(argument.name);
  const std::string flag = extra->substr(0, extra->find('='));
  throw InputError(
      fmt::format("'{}' has no option {}.{}", command.name, flag, suggestion(flag, flags)));
}

Request parse_command(const Command& command, int argc, const char* const* argv) {
  CLI::App app(command.summary, "vrbea " + command.name);
  app.footer("Example:\n  " + command.example)->allow_extras();
  app.get_formatter()->column_width(32);
  for (const Argument& argument : command.arguments) declare(app, argument);
  try {
    app.parse(argc, argv);
  } catch (const CLI::CallForHelp&) {
    return {.text = app.help()};
  } catch (const CLI::ParseError& error) {
    refuse_extras(command, app.remaining());
    throw InputError(fmt::format("{}. See 'vrbea {} --help'.", error.what(), command.name));
  }
  refuse_extras(command, app.remaining());
  return {.command = &command};
}

std::string help(std::span<const Command> commands) {
  std::string text = fmt::format("{}\nUsage: vrbea COMMAND [OPTIONS]\n\nCommands:\n", overview);
  for (const Command& command : commands) {
    text += fmt::format("  {:<12}{}\n", command.name, command.summary);
  }
  return fmt::format("{}  {:<12}{}\n\n{}\n", text, "--version",
                     "Name the version and the back ends", overview_example);
}

std::string topic_help(std::span<const Command> commands, const std::string& topic) {
  if (topic == "--help" || topic == "-h") return help(commands);
  std::vector<std::string> topics = help_topics();
  for (const Command& command : commands) {
    const std::array words{command.name.c_str(), "--help"};
    if (command.name == topic) return parse_command(command, words.size(), words.data()).text;
    topics.push_back(command.name);
  }
  if (const std::optional<std::string> text = help_on(topic)) return *text;
  throw InputError(fmt::format("there is no help on '{}'. Name a command, a term, terms or plan.{}",
                               topic, suggestion(topic, topics)));
}

std::string version() {
  std::string text;
  for (const auto& [name, number] : store::versions()) text += fmt::format("{} {}\n", name, number);
  return text;
}

}  // namespace

Request parse(std::span<const Command> commands, int argc, const char* const* argv) {
  const std::string word = argc > 1 ? argv[1] : "";
  if (word == "help" && argc > 2) return {.text = topic_help(commands, argv[2])};
  if (word == "--help" || word == "-h" || word == "help") return {.text = help(commands)};
  if (word == "--version") return {.text = version()};
  std::vector<std::string> names;
  for (const Command& command : commands) {
    if (command.name == word) return parse_command(command, argc - 1, argv + 1);
    names.push_back(command.name);
  }
  if (word.empty()) throw InputError("a command is needed.\n\n" + help(commands));
  throw InputError(fmt::format("'{}' is not a command. The commands are {}.{}", word, listed(names),
                               suggestion(word, names)));
}

}  // namespace vrbea::cli
