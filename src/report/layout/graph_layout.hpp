#pragma once

#include <utility>
#include <vector>

namespace vrbea::report {

struct Point {
  double x = 0;
  double y = 0;
};

/// Two nodes, by their positions from 0.
using Link = std::pair<int, int>;

/// Places nodes so that their distances resemble those along the links, each of which is one unit
/// long. The components stand in rows, the largest first, and no coordinate is negative.
///
/// The same graph always gets the same places. Time and memory grow as the square of the largest
/// component.
std::vector<Point> stress_layout(int nodes, const std::vector<Link>& links);

}  // namespace vrbea::report
