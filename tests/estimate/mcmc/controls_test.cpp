#include "estimate/mcmc/controls.hpp"

#include <cmath>

#include <gtest/gtest.h>

namespace vrbea {
namespace {

TEST(Controls, TakeOutWhatTheyExplainAndIgnoreOnesThatMissTheirMean) {
  Random random(1, "controls");
  const auto normals = [&] {
    return Vector::NullaryExpr(4000, [&] { return random.normal(); }).eval();
  };
  const Vector control = normals();
  const Vector series = (5 + 10 * control.array() + normals().array()).matrix();
  Matrix variates(4000, 4);
  variates << control, 2 * control, Vector::Zero(4000), (1 + 1e-3 * normals().array()).matrix();
  const mcmc::Means controlled = mcmc::means_of(series, variates, 4);
  EXPECT_NEAR(controlled.errors[0] * std::sqrt(4000), 1, 0.1);
  EXPECT_NEAR(controlled.values[0], 5, 4 * controlled.errors[0]);
  const mcmc::Means plain = mcmc::means_of(series, Matrix(4000, 0), 4);
  EXPECT_FALSE(plain.controlled);
  EXPECT_NEAR(plain.values[0], series.mean(), 1e-12);
}

}  // namespace
}  // namespace vrbea
