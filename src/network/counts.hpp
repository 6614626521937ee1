#pragma once

#include <cstdint>
#include <vector>

#include "network/graph.hpp"

namespace vrbea {

/// Entry k counts the things that have k of something. It ends at its last entry that is not 0.
using Histogram = std::vector<std::int64_t>;

std::int64_t count_triangles(const Graph& graph);

/// Nodes by degree.
Histogram degree_histogram(const Graph& graph);
/// Edges by the number of partners that their ends share.
Histogram edgewise_partner_histogram(const Graph& graph);
/// The same for all dyads.
Histogram dyadwise_partner_histogram(const Graph& graph);

}  // namespace vrbea
