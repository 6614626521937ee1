#pragma once

#include <vector>

#include "cli/command.hpp"

namespace vrbea::cli {

Command fit_command();
Command stats_command();

/// In the order of the help.
inline std::vector<Command> all_commands() {
  return {
      fit_command(),
      stats_command(),
  };
}

}  // namespace vrbea::cli
