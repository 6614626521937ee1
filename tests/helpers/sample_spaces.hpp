#pragma once

#include <functional>
#include <string>
#include <vector>

#include "network/network.hpp"

namespace vrbea::test {

/// A formula of constraints on the attributes of `with_attributes`, and its meaning by plain loops.
struct Constraint {
  std::string formula;
  std::function<bool(const Graph& graph, const Graph& observed)> allows =
      [](const Graph& /*graph*/, const Graph& /*observed*/) { return true; };
};

Constraint operator+(const Constraint& first, const Constraint& second);

Constraint degrees_between(Node least, Node most, Side side = Side::out);
Constraint same_edge_count();
/// `name` is that of one of ergm's constraints that keep degrees.
Constraint same_degrees(const std::string& name = "degrees");
Constraint ties_within_groups();
/// Holds the dyads within the group "a".
Constraint first_block_held();

/// Whether `graph` is `network`'s wherever that was observed.
bool agrees_with_observed(const Graph& graph, const Network& network);

/// `with_attributes`, with these dyads missing.
Network with_missing(const Graph& graph, const std::vector<Edge>& missing);

}  // namespace vrbea::test
