#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "app/arguments.hpp"
#include "mpi/communicator.hpp"

namespace vrbea::cli {

using app::Argument;
using app::into;

namespace exit_status {
inline constexpr int success = 0;
inline constexpr int failure = 1;
inline constexpr int bad_input = 2;
inline constexpr int not_converged = 3;
inline constexpr int stopped = 75;
}  // namespace exit_status

/// One word after `vrbea`. It describes its arguments without the parser, which is slow to compile.
struct Command {
  std::string name;
  std::string summary;
  std::string example;
  app::Arguments arguments;
  /// Returns the exit status. It owns whatever the arguments write to.
  std::function<int(const mpi::Communicator& ranks)> run;
  /// Whether every rank of a job calls `run`. Otherwise rank 0 does, as a group of one.
  bool collective = false;
};

Command fit_command();
Command stats_command();
Command simulate_command();
Command gof_command();
Command study_command();
Command report_command();
Command compare_command();
Command scaling_command();

/// What a command line asks for: a command to run, or else a text to print, such as the help.
struct Request {
  const Command* command = nullptr;
  std::string text;
};

/// Hands each argument to its command. Throws an InputError for a line that makes no sense.
Request parse(std::span<const Command> commands, int argc, const char* const* argv);

inline Argument model_argument(std::string& formula) {
  return {"--model", "FORMULA",
          "The right-hand side of a statnet formula, such as 'edges + triangle'", into(formula),
          true};
}

inline Argument json_argument(bool& json) {
  return {"--json", "", "Print one JSON object instead of the table", into(json)};
}

inline Argument diagnostics_argument(bool& diagnostics) {
  return {"--diagnostics", "",
          "Also print the diagnostics' numbers or, with --json, the chains' draws",
          into(diagnostics)};
}

inline Argument fit_files_argument(std::vector<std::string>& paths) {
  return {.name = "FITS",
          .value = "FIT.h5...",
          .help = "The --out files of fit",
          .take = [&paths](const std::string& path) { paths.push_back(path); },
          .repeats = true};
}

}  // namespace vrbea::cli
