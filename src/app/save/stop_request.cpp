#include "app/save/stop_request.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>
#include <csignal>

#include <fmt/format.h>

#include "support/error.hpp"
#include "support/text.hpp"

namespace vrbea::app {
namespace {

std::atomic<int> last_signal{0};
static_assert(std::atomic<int>::is_always_lock_free, "a signal handler may use no lock");

constexpr std::array interrupts{SIGTERM, SIGINT, SIGHUP, SIGXCPU};

void note_signal(int number) { last_signal = number; }

void catch_signal(int number, unsigned flags) {
  struct sigaction action {};
  action.sa_handler = note_signal;
  action.sa_flags = static_cast<int>(SA_RESTART | flags);
  sigemptyset(&action.sa_mask);
  sigaction(number, &action, nullptr);
}

bool is_handled_by(int number, void (*handler)(int)) {
  struct sigaction action {};
  return sigaction(number, nullptr, &action) == 0 && action.sa_handler == handler;
}

/// NaN, here and below, for text that is no duration.
double scaled(std::string_view text, double unit) {
  const double value = parse_number(text).value_or(NAN);
  return value < 0 ? NAN : value * unit;
}

double clock_time(std::string_view text) {
  const auto colons = std::ranges::count(text, ':');
  const std::size_t dash = text.find('-');
  const bool has_days = dash != std::string_view::npos;
  if (colons > 2 || (has_days && colons != 2)) return NAN;
  double seconds = 0;
  for (std::size_t begin = has_days ? dash + 1 : 0, end = 0; begin <= text.size();
       begin = end + 1) {
    end = std::min(text.find(':', begin), text.size());
    seconds = 60 * seconds + scaled(text.substr(begin, end - begin), 1);
  }
  return seconds + (has_days ? scaled(text.substr(0, dash), 86400) : 0);
}

double seconds_in(std::string_view text) {
  if (text.find(':') != std::string_view::npos) return clock_time(text);
  for (const auto& [letter, unit] :
       {std::pair{'s', 1.0}, {'m', 60.0}, {'h', 3600.0}, {'d', 86400.0}}) {
    if (text.ends_with(letter)) return scaled(text.substr(0, text.size() - 1), unit);
  }
  return scaled(text, 1);
}

}  // namespace

void StopRequest::listen() { catch_signal(SIGUSR1, 0); }

void StopRequest::catch_interrupts() {
  for (const int number : interrupts) {
    if (number == SIGHUP && is_handled_by(number, SIG_IGN)) continue;  // under nohup
    // Only a second Ctrl-C means "now": Slurm and mpirun may each send the same SIGTERM.
    catch_signal(number, number == SIGINT ? SA_RESETHAND : 0);
  }
}

bool StopRequest::due() const { return last_signal != 0 || clock_.seconds() >= max_seconds_; }

double parse_duration(std::string_view text) {
  if (const double seconds = seconds_in(text); !std::isnan(seconds)) return seconds;
  throw InputError(fmt::format("'{}' is not a duration such as 90s, 15m, 2h or 01:30:00.", text));
}

Argument max_time_argument(double& seconds) {
  return {"--max-time", "DURATION",
          "Write a checkpoint and exit with status 75 after this long: 90s, 15m, 2h or 01:30:00",
          [&seconds](const std::string& text) { seconds = parse_duration(text); }};
}

}  // namespace vrbea::app
