#include "helpers/sample_spaces.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "helpers/graphs.hpp"

namespace vrbea::test {
namespace {

char group_of(Node i) { return "abacba"[i % 6]; }

bool all_dyads(const Graph& graph, const std::function<bool(Node, Node)>& holds) {
  return std::ranges::all_of(random_graph(graph.nodes(), 1.0, 0, graph.type()).edges(),
                             [&](Edge dyad) { return holds(dyad.from, dyad.to); });
}

}  // namespace

Constraint operator+(const Constraint& first, const Constraint& second) {
  return {first.formula + " + " + second.formula, [=](const Graph& graph, const Graph& observed) {
            return first.allows(graph, observed) && second.allows(graph, observed);
          }};
}

Constraint degrees_between(Node least, Node most, Side side) {
  return {fmt::format("bd(min{0}={1}, max{0}={2})", side == Side::out ? "out" : "in", least, most),
          [=](const Graph& graph, const Graph& /*observed*/) {
            for (Node i = 0; i < graph.nodes(); ++i) {
              if (graph.degree(i, side) < least || graph.degree(i, side) > most) return false;
            }
            return true;
          }};
}

Constraint same_edge_count() {
  return {"edges", [](const Graph& graph, const Graph& observed) {
            return graph.edge_count() == observed.edge_count();
          }};
}

Constraint same_degrees(const std::string& name) {
  return {name, [=](const Graph& graph, const Graph& observed) {
            for (Node i = 0; i < graph.nodes(); ++i) {
              if (name == (i < graph.type().first_mode ? "b2degrees" : "b1degrees")) continue;
              if (name != "idegrees" && graph.degree(i) != observed.degree(i)) return false;
              if (name != "odegrees" && graph.degree(i, Side::in) != observed.degree(i, Side::in))
                return false;
            }
            return true;
          }};
}

Constraint ties_within_groups() {
  return {"blockdiag('group')", [](const Graph& graph, const Graph& /*observed*/) {
            return all_dyads(graph, [&](Node i, Node j) {
              return group_of(i) == group_of(j) || !graph.has_edge(i, j);
            });
          }};
}

Constraint first_block_held() {
  return {"blocks('group', levels2=1)", [](const Graph& graph, const Graph& observed) {
            return all_dyads(graph, [&](Node i, Node j) {
              return group_of(i) != 'a' || group_of(j) != 'a' ||
                     graph.has_edge(i, j) == observed.has_edge(i, j);
            });
          }};
}

bool agrees_with_observed(const Graph& graph, const Network& network) {
  return all_dyads(graph, [&](Node i, Node j) {
    return graph.has_edge(i, j) == network.graph.has_edge(i, j) ||
           std::ranges::count(network.missing, Edge{i, j}) > 0;
  });
}

Network with_missing(const Graph& graph, const std::vector<Edge>& missing) {
  std::vector<Edge> edges = graph.edges();
  std::erase_if(edges, [&](Edge edge) { return std::ranges::count(missing, edge) > 0; });
  Network network = with_attributes(Graph(graph.nodes(), edges, graph.type()));
  network.missing = missing;
  return network;
}

}  // namespace vrbea::test
