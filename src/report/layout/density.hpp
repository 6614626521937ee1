#pragma once

#include <vector>

namespace vrbea::report {

struct Curve {
  std::vector<double> x;
  std::vector<double> y;
};

/// The Gaussian kernel estimate of the density of finite `values`. Empty unless they vary.
Curve kernel_density(const std::vector<double>& values);

}  // namespace vrbea::report
