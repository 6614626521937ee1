#include "support/journal.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "support/error.hpp"

namespace vrbea {

Journal::Journal(const Snapshot& resumed, std::function<void(const Journal&)> after_step)
    : after_step_(std::move(after_step)) {
  if (wrote(resumed)) log_ = resumed.at(log_name);
  if (resumed.contains(part_name)) saved_part_ = resumed.at(part_name);
}

std::span<const double> Journal::read(std::size_t& position) const {
  const double length = position < log_.size() ? log_[position++] : -1;
  if (!(length >= 0 && length <= static_cast<double>(log_.size() - position))) {
    throw InputError(damaged);
  }
  const auto count = static_cast<std::size_t>(length);
  return std::span(log_).subspan(std::exchange(position, position + count), count);
}

void Journal::end_replay() {
  log_.resize(position_);
  if (part_.restore && !saved_part_.empty()) part_.restore(saved_part_);
  saved_part_ = {};
}

Journal::Values Journal::step(std::span<const double> key, const std::function<Values()>& take) {
  if (position_ < log_.size()) {
    constexpr double rounding = 1e-6;  // another processor's exp() may differ in its last bit
    const auto is_close = [](double a, double b) {
      return std::abs(a - b) <= rounding * (1 + std::abs(a));
    };
    std::size_t next = position_;
    if (std::ranges::equal(read(next), key, is_close)) {
      const std::span<const double> recorded = read(next);
      Values result(recorded.begin(), recorded.end());
      position_ = next;
      if (position_ == log_.size()) end_replay();
      return result;
    }
    end_replay();
  }
  Values result = take();
  for (const std::span<const double> record : {key, std::span<const double>(result)}) {
    log_.push_back(static_cast<double>(record.size()));
    log_.insert(log_.end(), record.begin(), record.end());
  }
  position_ = log_.size();
  after_step_(*this);
  return result;
}

Snapshot Journal::snapshot() const {
  Snapshot taken{{log_name, log_}};
  if (part_.save) taken[part_name] = part_.save();
  return taken;
}

}  // namespace vrbea
