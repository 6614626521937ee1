#include "network/network.hpp"

#include <utility>

namespace vrbea {

Network plain_network(Graph graph) {
  Network network{.graph = std::move(graph)};
  for (Node i = 0; i < network.graph.nodes(); ++i) {
    network.nodes.ids.push_back(std::to_string(i + 1));
  }
  return network;
}

}  // namespace vrbea
