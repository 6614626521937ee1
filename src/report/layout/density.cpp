#include "report/layout/density.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

namespace vrbea::report {

Curve kernel_density(const std::vector<double>& values) {
  constexpr int points = 80;
  constexpr double tail_bandwidths = 3;
  if (values.empty()) return {};
  const auto [least, most] = std::ranges::minmax(values);
  if (least == most) return {};

  const auto count = static_cast<double>(values.size());
  const double mean = std::accumulate(values.begin(), values.end(), 0.0) / count;
  double squares = 0;
  for (const double value : values) squares += (value - mean) * (value - mean);
  // The rule of thumb for a normal sample, but never finer than the curve's own points.
  double bandwidth = std::max(1.06 * std::sqrt(squares / (count - 1)) * std::pow(count, -0.2),
                              (most - least) / points);
  // Counts would otherwise show as a comb.
  const auto is_count = [&](double value) { return value == std::floor(value); };
  if (std::ranges::all_of(values, is_count)) bandwidth = std::max(bandwidth, 0.6);

  const double first = least - tail_bandwidths * bandwidth;
  const double step = (most + tail_bandwidths * bandwidth - first) / (points - 1);
  Curve curve;
  for (int k = 0; k < points; ++k) {
    const double x = curve.x.emplace_back(first + k * step);
    double sum = 0;
    for (const double value : values) {
      const double z = (x - value) / bandwidth;
      sum += std::exp(-z * z / 2);
    }
    curve.y.push_back(sum / (count * bandwidth * std::sqrt(2 * std::numbers::pi)));
  }
  return curve;
}

}  // namespace vrbea::report
