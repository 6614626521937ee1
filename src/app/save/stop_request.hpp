#pragma once

#include <limits>
#include <string_view>

#include "app/arguments.hpp"
#include "support/stopwatch.hpp"

namespace vrbea::app {

/// Tells work that can write a checkpoint when to do so and stop: after SIGUSR1 or an interrupt, or
/// when its time is up. It knows of this process only, so ranks must agree before they act.
class StopRequest {
 public:
  static constexpr double never = std::numeric_limits<double>::infinity();

  /// Makes SIGUSR1 a request rather than the end of the process. The program calls it first of all.
  static void listen();

  /// Does the same for the interrupts: SIGTERM, SIGHUP, SIGXCPU and the first SIGINT.
  static void catch_interrupts();

  explicit StopRequest(double max_seconds = never) : max_seconds_(max_seconds) {}

  [[nodiscard]] bool due() const;

 private:
  Stopwatch clock_;
  double max_seconds_;
};

/// Seconds, from "90", "90s", "15m", "1.5h", "2d", or Slurm's "MM:SS", "HH:MM:SS", "D-HH:MM:SS".
double parse_duration(std::string_view text);

/// The flag --max-time.
Argument max_time_argument(double& seconds);

}  // namespace vrbea::app
