#pragma once

#include <string>
#include <string_view>

#include "support/progress.hpp"
#include "support/stopwatch.hpp"
#include "support/time_left.hpp"

namespace vrbea::cli {

/// Shows progress on standard error once the work has proved to be long, and the time left once it
/// has proved to be steady. On a terminal it redraws one line. In a log it adds whole lines, ever
/// more seldom.
class ProgressDisplay {
 public:
  explicit ProgressDisplay(bool shown);
  ~ProgressDisplay() { clear(); }
  ProgressDisplay(const ProgressDisplay&) = delete;
  ProgressDisplay& operator=(const ProgressDisplay&) = delete;

  /// Reports to this display, which must outlive it.
  [[nodiscard]] Progress progress();

  /// Takes the line off the terminal, before other output.
  void clear();

 private:
  void update(std::string_view stage, double fraction);

  bool shown_;
  bool terminal_;
  bool line_is_open_ = false;
  Stopwatch clock_;
  double next_update_;
  std::string stage_;
  TimeLeft time_left_;
};

}  // namespace vrbea::cli
