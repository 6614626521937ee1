#pragma once

#include <map>
#include <string>

#include "network/dyad_values.hpp"
#include "network/graph.hpp"
#include "network/node_table.hpp"

namespace vrbea {

/// Everything that a model can refer to.
struct Network {
  Graph graph;
  NodeTable nodes;
  std::map<std::string, DyadValues> edge_covariates;
};

/// A network whose nodes have the ids 1 to n and no attributes.
Network plain_network(Graph graph);

}  // namespace vrbea
