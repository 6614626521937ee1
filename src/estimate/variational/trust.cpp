#include "estimate/variational/trust.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

namespace vrbea::variational {

double in_standard_errors(const Vector& change, const Solution& solution, const Setting& setting) {
  double largest = 0;
  for (Index a = 0; a < change.size(); ++a) {
    if (setting.independent.limits[a] != 0) continue;
    largest = std::max(largest, std::abs(change[a]) / std::sqrt(solution.covariance(a, a)));
  }
  return largest;
}

std::optional<std::string> distrust(const Solution& solution, const Setting& setting,
                                    Diagnostics& diagnostics) {
  if (setting.model.dependent().empty()) return std::nullopt;
  const double omega = solution.coupling.omega;
  const double clustering = omega * omega * solution.mean_squared_variance;
  diagnostics.emplace_back("clustering", clustering);
  diagnostics.emplace_back(
      "expansion_error",
      in_standard_errors(solution.covariance * solution.point.ring_moments, solution, setting));
  const Feedback& feedback = solution.feedback;
  if (!(feedback.lowest > -1 && feedback.highest < 0.5)) {
    return fmt::format("the feedback between dyads is {:.2f}, outside (-1, 0.5)",
                       feedback.highest < 0.5 ? feedback.lowest : feedback.highest);
  }
  if (!(clustering < 0.02)) return fmt::format("the clustering is {:.3f}, above 0.02", clustering);
  return std::nullopt;
}

}  // namespace vrbea::variational
