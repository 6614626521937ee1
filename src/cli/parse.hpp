#pragma once

#include <span>
#include <string>

#include "cli/command.hpp"

namespace vrbea::cli {

/// What a command line asks for: a command to run, or else a text to print, such as the help.
struct Request {
  const Command* command = nullptr;
  std::string text;
};

/// Hands each argument to its command. Throws an InputError for a line that makes no sense.
Request parse(std::span<const Command> commands, int argc, const char* const* argv);

}  // namespace vrbea::cli
