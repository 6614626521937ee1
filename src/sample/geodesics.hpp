#pragma once

#include <span>

#include "network/counts.hpp"
#include "network/graph.hpp"

namespace vrbea {

/// Entry d counts the pairs of a source and another node whose shortest path has d edges.
/// Entry 0 counts the pairs that no path joins. The sources must differ.
Histogram geodesic_histogram(const Graph& graph, std::span<const Node> sources);

}  // namespace vrbea
