#pragma once

#include <cstdint>
#include <functional>
#include <vector>

namespace vrbea::kernels {

/// A value for the pair of classes (i, j). It must be symmetric.
using PairFunction = std::function<double(std::int64_t i, std::int64_t j)>;

/// A symmetric matrix over node classes, described by vectors with one value per class, so that
/// any block of it can be computed where it is needed.
struct Covariate {
  enum class Kind {
    sum,       ///< x_i + x_j
    product,   ///< x_i y_j + y_i x_j
    equal,     ///< 1 where x_i = x_j, else 0
    distance,  ///< |x_i - x_j|
    listed     ///< lookup(i, j); the only kind whose block is stored
  };
  Kind kind;
  std::vector<double> x;
  std::vector<double> y;
  PairFunction lookup;
};

}  // namespace vrbea::kernels
