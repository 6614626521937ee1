#include "app/arguments.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "estimate/option_table.hpp"
#include "support/error.hpp"
#include "support/memory.hpp"
#include "support/text.hpp"

namespace vrbea::app {
namespace {

/// The settings that concern the network's own file, or all the others.
Arguments input_arguments(NetworkSource& source, bool of_network) {
  Arguments arguments;
  for (const InputSetting& setting : input_settings()) {
    if ((setting.scope == InputSetting::Scope::network) != of_network) continue;
    const auto take = [&value = source.*setting.field,
                       is_switch = setting.takes.empty()](const std::string& text) {
      value = is_switch && text.empty() ? "true" : text;
    };
    arguments.push_back({.name = "--" + std::string(setting.name),
                         .value = std::string(setting.takes),
                         .help = std::string(setting.help),
                         .take = take});
    if (setting.scope != InputSetting::Scope::type) {
      arguments.back().group = "Input, where a file does not speak for itself";
    }
  }
  return arguments;
}

Argument option_argument(const Option& option, FitOptions& options) {
  std::string name = option.name;
  std::ranges::replace(name, '_', '-');
  const std::string usual = option.get(FitOptions{});
  Argument argument{"--" + name, "X", option.help, into_option(options, option.name)};
  argument.group = "Estimator";
  if (option.type == Option::Type::flag) {
    const bool on = usual == "true";
    if (on) argument.name = "--no-" + name;
    if (on) argument.help = "Switch off: " + option.help;
    argument.value.clear();
    argument.take = [&, on](const std::string& text) {
      option.set(options, text.empty() ? fmt::to_string(!on) : text);
    };
    return argument;
  }
  if (option.type == Option::Type::integer) argument.value = "N";
  if (option.type == Option::Type::numbers) argument.value = "A,B,...";
  if (option.type == Option::Type::text) argument.value = "FORMULA";
  if (option.type == Option::Type::choice) argument.value = "NAME";
  if (!usual.empty()) argument.help += fmt::format(" (default: {})", usual);
  return argument;
}

}  // namespace

Arguments joined(std::initializer_list<Arguments> lists) {
  Arguments all;
  for (const Arguments& list : lists) all.insert(all.end(), list.begin(), list.end());
  return all;
}

std::int64_t parse_whole(const std::string& text, std::int64_t least, std::int64_t most) {
  const double value = parse_number(text).value_or(NAN);
  if (value < least || value > most || value != std::floor(value)) {
    throw InputError(fmt::format("'{}' is not a whole number from {} to {}.", text, least, most));
  }
  return static_cast<std::int64_t>(value);
}

Argument::Take into_option(FitOptions& options, const std::string& name) {
  return [&options, name](const std::string& text) { find_option(name)->set(options, text); };
}

Arguments node_arguments(NetworkSource& source) {
  const Arguments files{
      {"--nodes", "FILE", "A table of all nodes, isolates too: the id first, then the attributes",
       into(source.nodes)},
      {.name = "--edgecov",
       .value = "NAME=FILE",
       .help = "A number for each pair of nodes, as a list or a matrix, for edgecov(\"NAME\")",
       .take = [&source](const std::string& pair) { source.edgecov.push_back(pair); },
       .repeats = true}};
  return joined({files, input_arguments(source, false)});
}

Arguments network_arguments(NetworkSource& source) {
  const Argument file{"NETWORK", "FILE",
                      "An edge list, an adjacency matrix or list, GraphML, GML, Pajek, UCINET DL "
                      "or Matrix Market, gzipped or not; or a sheet, as BOOK.xlsx#SHEET",
                      into(source.path)};
  const Argument missing{"--missing", "FILE", "The dyads that were not observed, as an edge list",
                         into(source.missing)};
  return joined({{file, missing}, input_arguments(source, true), node_arguments(source)});
}

Arguments estimator_arguments(FitOptions& options) {
  Arguments arguments;
  for (const Option& option : option_table()) arguments.push_back(option_argument(option, options));
  return arguments;
}

Arguments model_arguments(FitOptions& options) {
  Arguments arguments;
  for (const char* name : {"offset_coef", "constraints"}) {
    arguments.push_back(option_argument(*find_option(name), options));
    arguments.back().group = "Options";
  }
  return arguments;
}

Argument threads_argument(int& threads) {
  return {"--threads", "N", "Threads per rank (default: the rank's share of the cores)",
          into_whole(threads, 1, 1024)};
}

Argument memory_argument(double& bytes) {
  return {"--memory", "SIZE",
          "The memory that each rank may use, such as 16G (default: its share of what is free; "
          "auto takes VRBEA up to 4G)",
          [&bytes](const std::string& text) { bytes = parse_bytes(text); }};
}

Argument burn_in_argument(std::int64_t& proposals) {
  return {"--burn-in", "N", "Proposals before each draw (default: until the chain has settled)",
          into_whole(proposals, 1, 1'000'000'000'000'000)};
}

Argument chains_argument(int& chains, const std::string& usual) {
  return {"--chains", "N",
          fmt::format("The chains that take turns to give the draws, dealt over ranks and threads "
                      "(default: {})",
                      usual),
          into_whole(chains, 1, 1'000'000)};
}

}  // namespace vrbea::app
