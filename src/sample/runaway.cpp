#include "sample/runaway.hpp"

#include <algorithm>
#include <cmath>

namespace vrbea {
namespace {

/// How many of the `ahead` dyads that can be toggled one way a chain may toggle, when `behind` can
/// be toggled the other way.
double plausible_toggles(double ahead, double behind) {
  constexpr double most_share = 0.7;    // of the way to the extreme, if doubling would go further
  constexpr double deviations = 10;     // as if dyads were independent, so dependence has room
  constexpr double within_reach = 64;   // a nearer extreme is under 8 such deviations away
  constexpr double near_extreme = 0.9;  // a chain that is caught there still has a few other dyads
  const double margin = std::max(std::min(behind, most_share * ahead),
                                 deviations * (std::sqrt(std::min(ahead, behind)) + 1));
  return std::min(margin, ahead < within_reach ? ahead : near_extreme * ahead);
}

}  // namespace

EdgeRange plausible_edges(const Graph& graph, const SampleSpace& space) {
  const auto edges = static_cast<double>(graph.edge_count());
  const double free =
      edges - static_cast<double>(space.fixed() != nullptr ? space.fixed()->ties().size() : 0);
  const double absent = static_cast<double>(space.size()) - free;
  return {edges - plausible_toggles(free, absent), edges + plausible_toggles(absent, free)};
}

}  // namespace vrbea
