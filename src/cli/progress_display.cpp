#include "cli/progress_display.hpp"

#include <algorithm>
#include <cstdio>

#include <fmt/format.h>
#include <unistd.h>

#include "report/layout/number_text.hpp"

namespace vrbea::cli {

ProgressDisplay::ProgressDisplay(bool shown)
    : shown_(shown), terminal_(isatty(STDERR_FILENO) == 1), next_update_(terminal_ ? 1 : 2) {}

Progress ProgressDisplay::progress() {
  if (!shown_) return {};
  return {[this](std::string_view stage, double fraction) { update(stage, fraction); }};
}

void ProgressDisplay::clear() {
  if (line_is_open_) std::fputs("\r\033[K", stderr);
  line_is_open_ = false;
}

void ProgressDisplay::update(std::string_view stage, double fraction) {
  const double now = clock_.seconds();
  if (stage != stage_) time_left_ = {};
  stage_ = stage;
  time_left_.add(now, fraction);
  if (now < next_update_) return;
  next_update_ = now + (terminal_ ? 0.2 : std::clamp(now / 4, 5.0, 300.0));

  std::string line = fmt::format("{}: {} after {}", stage,
                                 fraction > 0 ? fmt::format("{:.1f}%", 100 * fraction) : "running",
                                 report::duration(now));
  if (const std::optional<double> left = time_left_.seconds())
    line += fmt::format(", about {} left", report::duration(*left));
  std::fprintf(stderr, terminal_ ? "\r%s\033[K" : "%s\n", line.c_str());
  line_is_open_ = terminal_;
}

}  // namespace vrbea::cli
