#include "support/time_left.hpp"

#include <algorithm>

namespace vrbea {

void TimeLeft::add(double seconds, double fraction) {
  constexpr double least_growth = 0.05;  // of the time so far, from one kept report to the next
  if (!reports_.empty() && fraction < reports_.back().fraction) reports_.clear();
  if (reports_.size() > 2) {
    const double start = reports_.front().seconds;
    if (reports_.back().seconds - start < (1 + least_growth) * (reports_.end()[-2].seconds - start))
      reports_.pop_back();
  }
  reports_.push_back({seconds, fraction});
}

std::optional<double> TimeLeft::seconds() const {
  constexpr double most_change = 1.5;  // of the pace
  if (reports_.size() < 3) return std::nullopt;
  const Report& first = reports_.front();
  const Report& last = reports_.back();
  const Report& middle =
      *std::ranges::lower_bound(reports_, (first.seconds + last.seconds) / 2, {}, &Report::seconds);
  const auto pace = [](const Report& from, const Report& to) {
    return to.seconds > from.seconds ? (to.fraction - from.fraction) / (to.seconds - from.seconds)
                                     : 0;
  };
  const double early = pace(first, middle);
  const double late = pace(middle, last);
  if (!(early < most_change * late && late < most_change * early) || last.fraction >= 1)
    return std::nullopt;
  return (1 - last.fraction) / pace(first, last);
}

}  // namespace vrbea
