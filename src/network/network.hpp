#pragma once

#include <map>
#include <string>
#include <vector>

#include "network/dyad_values.hpp"
#include "network/graph.hpp"
#include "network/node_table.hpp"

namespace vrbea {

/// Everything that a model can refer to.
struct Network {
  Graph graph;
  NodeTable nodes;
  std::map<std::string, DyadValues> edge_covariates;
  /// The dyads that were not observed, as `Graph::edges` lists edges. `graph` has none of them.
  std::vector<Edge> missing;
};

/// A network whose nodes have the ids 1 to n and no attributes.
Network plain_network(Graph graph);

/// "16 nodes, 20 edges", "directed, 18 nodes, 88 arcs" or "bipartite, 18 + 14 nodes, 89 edges".
std::string size_text(const Graph& graph);

}  // namespace vrbea
