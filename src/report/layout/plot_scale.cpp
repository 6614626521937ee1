#include "report/layout/plot_scale.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

namespace vrbea::report {
namespace {

/// The least of 1, 2 and 5 times a power of ten that is `least` or more.
double round_step(double least) {
  const double power = std::pow(10.0, std::floor(std::log10(least)));
  for (const double factor : {1.0, 2.0, 5.0}) {
    if (factor * power >= least) return factor * power;
  }
  return 10 * power;
}

/// With the digits that tell it from its neighbour, `step` away.
std::string tick_label(double value, double step) {
  if (value == 0) return "0";
  const int last_digit = static_cast<int>(std::floor(std::log10(step) + 1e-9));
  const int first_digit = static_cast<int>(std::floor(std::log10(std::abs(value)) + 1e-9));
  std::string text = last_digit >= 6 || first_digit < -4
                         ? fmt::format("{:.{}e}", value, std::max(first_digit - last_digit, 0))
                         : fmt::format("{:.{}f}", value, std::max(-last_digit, 0));
  return value < 0 ? "−" + text.substr(1) : text;
}

}  // namespace

PlotScale::PlotScale(const Axis& axis, const std::vector<double>& values)
    : logarithmic_(axis.logarithmic), ticks_(axis.ticks) {
  bool first = true;
  const auto cover = [&](double value) {
    if (!shows(value)) return;
    const double position = logarithmic_ ? std::log10(value) : value;
    low_ = first ? position : std::min(low_, position);
    high_ = first ? position : std::max(high_, position);
    first = false;
  };
  std::ranges::for_each(values, cover);
  std::ranges::for_each(axis.include, cover);
  for (const auto& tick : ticks_) cover(tick.first);
  std::erase_if(ticks_, [&](const auto& tick) { return !shows(tick.first); });

  // Values that differ by rounding alone are drawn as equal.
  const double size = std::max(std::abs(low_), std::abs(high_));
  const bool flat = high_ - low_ <= 1e-9 * size || high_ - low_ < 1e-200;
  double margin = axis.tight ? 0 : 0.05 * (high_ - low_);
  if (flat) margin = logarithmic_ || size < 1e-200 ? 1 : 0.1 * size;
  const bool stands_on_zero = !logarithmic_ && low_ == 0 && std::ranges::count(axis.include, 0) > 0;
  if (!stands_on_zero) low_ -= margin;
  high_ += margin;

  if (!axis.ticks.empty()) return;
  if (logarithmic_) {
    choose_logarithmic_ticks();
  } else {
    choose_linear_ticks(low_, high_, axis.whole ? 1 : 0);
  }
}

bool PlotScale::shows(double value) const {
  return std::abs(value) < 1e300 && (!logarithmic_ || value > 1e-250);
}

double PlotScale::share(double value) const {
  return ((logarithmic_ ? std::log10(value) : value) - low_) / (high_ - low_);
}

void PlotScale::choose_linear_ticks(double low, double high, double least_step) {
  // Where labels are long, because they differ only in late digits, fewer fit.
  const bool narrow = high - low < 0.01 * std::max(std::abs(low), std::abs(high));
  const double step = round_step(std::max(least_step, (high - low) / (narrow ? 5 : 6.5)));
  for (auto k = static_cast<long long>(std::ceil(low / step)); k * step <= high; ++k) {
    ticks_.emplace_back(k * step, tick_label(k * step, step));
  }
}

void PlotScale::choose_logarithmic_ticks() {
  const double decades = high_ - low_;
  if (decades < 0.8) return choose_linear_ticks(std::pow(10.0, low_), std::pow(10.0, high_));
  const int stride = static_cast<int>(std::ceil(decades / 6));
  for (int exponent = static_cast<int>(std::floor(low_)); exponent <= high_; ++exponent) {
    if (exponent % stride != 0) continue;
    const double power = std::pow(10.0, exponent);
    for (const double factor : {1.0, 2.0, 5.0}) {
      const double position = share(factor * power);
      if (position < 0 || position > 1 || (factor > 1 && decades > 2.2)) continue;
      ticks_.emplace_back(factor * power, tick_label(factor * power, power));
    }
  }
}

}  // namespace vrbea::report
