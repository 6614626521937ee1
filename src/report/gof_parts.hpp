#pragma once

#include <vector>

#include "sample/gof.hpp"

namespace vrbea::report {

/// One table of a goodness of fit, such as that of the degrees.
struct GofPart {
  const char* key;  ///< the name of ergm's term
  const char* title;
  const char* row;   ///< what a row is named by
  const char* unit;  ///< what it counts
  std::vector<Comparison> GoodnessOfFit::*rows;

  /// Whether the rows are a histogram, and not numbers of unlike sizes.
  [[nodiscard]] bool is_distribution() const { return *unit != 0; }
};

/// Those that the network's type has.
std::vector<GofPart> parts_of(const GoodnessOfFit& gof);

/// The quantiles of the simulations at 2.5%, 25%, 50%, 75% and 97.5%.
std::vector<double> five_numbers(const Comparison& row);

}  // namespace vrbea::report
