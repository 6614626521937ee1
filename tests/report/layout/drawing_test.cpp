#include <algorithm>
#include <cmath>

#include <gtest/gtest.h>

#include "report/layout/density.hpp"
#include "report/layout/graph_layout.hpp"
#include "support/random.hpp"

namespace vrbea::report {
namespace {

double distance_between(Point a, Point b) { return std::hypot(a.x - b.x, a.y - b.y); }

TEST(KernelDensity, HasAreaOneAndTheSamplesMean) {
  const Curve curve = kernel_density({-1.5, 0.25, 0.5, 2, 3.75});
  double area = 0;
  double mean = 0;
  for (std::size_t k = 0; k < curve.x.size(); ++k) {
    area += curve.y[k] * (curve.x[1] - curve.x[0]);
    mean += curve.x[k] * curve.y[k] * (curve.x[1] - curve.x[0]);
  }
  EXPECT_NEAR(area, 1, 0.002);
  EXPECT_NEAR(mean, 1, 0.005);
  EXPECT_TRUE(kernel_density({2, 2}).x.empty());
}

TEST(StressLayout, APathLiesStraight) {
  const std::vector<Point> places = stress_layout(6, {{0, 1}, {1, 2}, {2, 3}, {3, 4}, {4, 5}});
  for (int i = 1; i < 6; ++i) EXPECT_NEAR(distance_between(places[0], places[i]), i, 0.05 * i);
}

TEST(StressLayout, ComponentsKeepApart) {
  Random random(1, "components");
  std::vector<Link> links;
  std::vector<int> component;  // of each node
  for (int tree = 0; tree < 40; ++tree) {
    const int first = static_cast<int>(component.size());
    const int size = 1 + static_cast<int>(random.below(tree == 0 ? 60 : 9));
    component.resize(first + size, tree);
    for (int k = 1; k < size; ++k) links.emplace_back(first + k, first + random.below(k));
  }
  const std::vector<Point> places = stress_layout(static_cast<int>(component.size()), links);
  for (std::size_t i = 0; i < places.size(); ++i) {
    ASSERT_TRUE(places[i].x >= 0 && places[i].y >= 0);
    for (std::size_t j = 0; j < i; ++j)
      ASSERT_TRUE(component[i] == component[j] || distance_between(places[i], places[j]) > 0.75);
  }
}

}  // namespace
}  // namespace vrbea::report
