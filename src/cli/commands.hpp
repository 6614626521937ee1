#pragma once

#include <vector>

#include "cli/command.hpp"

namespace vrbea::cli {

Command fit_command();
Command stats_command();
Command simulate_command();
Command gof_command();
Command study_command();
Command report_command();
Command scaling_command();

/// In the order of the help.
inline std::vector<Command> all_commands() {
  return {
      fit_command(),   stats_command(),  simulate_command(), gof_command(),
      study_command(), report_command(), scaling_command(),
  };
}

}  // namespace vrbea::cli
