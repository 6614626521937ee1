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

  /// What the first SIGTERM or SIGINT does from now on; a second always ends the process.
  enum class Interrupts { request_stop, end_process };

  explicit StopRequest(double max_seconds = never,
                       Interrupts interrupts = Interrupts::request_stop);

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
