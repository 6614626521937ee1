#include "cli/stop_request.hpp"

#include <algorithm>
#include <atomic>
#include <csignal>
#include <optional>

#include <fmt/format.h>

#include "support/error.hpp"
#include "support/text.hpp"

namespace vrbea::cli {
namespace {

std::atomic<bool> signalled{false};
static_assert(std::atomic<bool>::is_always_lock_free, "a signal handler may use no lock");

void catch_signal(int number, unsigned flags) {
  struct sigaction action {};
  action.sa_handler = [](int) { signalled = true; };
  action.sa_flags = static_cast<int>(SA_RESTART | flags);
  sigemptyset(&action.sa_mask);
  sigaction(number, &action, nullptr);
}

std::optional<double> scaled(std::string_view text, double unit) {
  const std::optional<double> value = parse_number(text);
  if (!value || *value < 0) return std::nullopt;
  return *value * unit;
}

std::optional<double> clock_time(std::string_view text) {
  const auto colons = std::ranges::count(text, ':');
  std::optional<double> days = 0;
  if (const std::size_t dash = text.find('-'); dash != std::string_view::npos) {
    if (colons != 2) return std::nullopt;
    days = scaled(text.substr(0, dash), 86400);
    text.remove_prefix(dash + 1);
  }
  if (!days || colons > 2) return std::nullopt;
  double seconds = 0;
  for (int field = 0; field <= colons; ++field) {
    const std::size_t end = std::min(text.find(':'), text.size());
    const std::optional<double> value = scaled(text.substr(0, end), 1);
    if (!value) return std::nullopt;
    seconds = 60 * seconds + *value;
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return *days + seconds;
}

std::optional<double> duration(std::string_view text) {
  if (text.find(':') != std::string_view::npos) return clock_time(text);
  for (const auto& [letter, unit] :
       {std::pair{'s', 1.0}, {'m', 60.0}, {'h', 3600.0}, {'d', 86400.0}}) {
    if (text.ends_with(letter)) return scaled(text.substr(0, text.size() - 1), unit);
  }
  return scaled(text, 1);
}

}  // namespace

void StopRequest::listen() { catch_signal(SIGUSR1, 0); }

StopRequest::StopRequest(double max_seconds, Interrupts interrupts) : max_seconds_(max_seconds) {
  if (interrupts == Interrupts::end_process) return;
  catch_signal(SIGTERM, SA_RESETHAND);
  catch_signal(SIGINT, SA_RESETHAND);
}

bool StopRequest::due() const { return signalled || clock_.seconds() >= max_seconds_; }

double parse_duration(std::string_view text) {
  if (const std::optional<double> seconds = duration(text)) return *seconds;
  throw InputError(fmt::format("'{}' is not a duration such as 90s, 15m, 2h or 01:30:00.", text));
}

Argument max_time_argument(double& seconds) {
  return {"--max-time", "DURATION",
          "Write a checkpoint and exit with status 75 after this long: 90s, 15m, 2h or 01:30:00",
          [&seconds](const std::string& text) { seconds = parse_duration(text); }};
}

}  // namespace vrbea::cli
