#pragma once

#include <limits>
#include <string>
#include <string_view>

#include "cli/command.hpp"
#include "support/stopwatch.hpp"

namespace vrbea::cli {

/// Tells work that can write a checkpoint when to do so and stop: after SIGUSR1, SIGTERM or SIGINT,
/// or when its time is up. It knows of this process only, so ranks must agree before they act.
class StopRequest {
 public:
  static constexpr double never = std::numeric_limits<double>::infinity();

  /// Makes SIGUSR1 a request rather than the end of the process. The program calls it first of all.
  static void listen();

  /// From now on the first SIGTERM or SIGINT is a request too; a second ends the process.
  explicit StopRequest(double max_seconds = never);

  [[nodiscard]] bool due() const;

 private:
  Stopwatch clock_;
  double max_seconds_;
};

/// Seconds, from "90", "90s", "15m", "1.5h", "2d", or Slurm's "MM:SS", "HH:MM:SS", "D-HH:MM:SS".
double parse_duration(std::string_view text);

/// The flag --max-time.
Argument max_time_argument(double& seconds);

}  // namespace vrbea::cli
