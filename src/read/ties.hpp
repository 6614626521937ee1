#pragma once

#include <vector>

#include "network/dyad_values.hpp"
#include "read/formats/parsed_network.hpp"

namespace vrbea::read {

/// Where each node of a parsed file stands in the network.
using NodeMap = std::vector<Node>;

inline bool joins_the_modes(Edge pair, GraphType type) {
  return (pair.from < type.first_mode) != (pair.to < type.first_mode);
}

/// The simple graph of the parsed network's ties, which it takes. It has the given `type`, or is
/// directed if the file is. What is merged or dropped is added to the notes, and warned of.
Graph make_graph(const Input& input, ParsedNetwork& parsed, const NodeMap& place, Node nodes,
                 GraphType type);

/// The parsed network's values, which it takes, for the dyads of `graph`. Fails if a dyad has two
/// that differ.
DyadValues make_covariate(const Input& input, ParsedNetwork& parsed, const NodeMap& place,
                          const Graph& graph);

}  // namespace vrbea::read
