#include "support/time_left.hpp"

#include <functional>

#include <gtest/gtest.h>

namespace vrbea {
namespace {

/// After 40 seconds of a report each.
std::optional<double> forecast_of(const std::function<double(double)>& fraction_at) {
  TimeLeft left;
  for (int second = 0; second <= 40; ++second) left.add(second, fraction_at(second));
  return left.seconds();
}

TEST(TimeLeft, IsForecastAtASteadyPace) {
  EXPECT_NEAR(forecast_of([](double t) { return t / 100; }).value_or(0), 60, 1e-9);
  EXPECT_NEAR(forecast_of([](double t) { return t < 20 ? 0.9 : (t - 20) / 50; }).value_or(0), 30,
              1e-9);
}

TEST(TimeLeft, IsWithheldWhereThePaceChangesOrIsUnknown) {
  EXPECT_FALSE(forecast_of([](double t) { return t * t / 4000; }));
  EXPECT_FALSE(forecast_of([](double t) { return t / (t + 5); }));
  EXPECT_FALSE(forecast_of([](double /*t*/) { return 0.0; }));
}

}  // namespace
}  // namespace vrbea
