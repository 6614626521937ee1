#pragma once

#include <optional>
#include <vector>

#include "read/ties.hpp"

namespace vrbea::read {

/// Gathers the dyads that were not observed, from the network's own file and from --missing.
class MissingTies {
 public:
  /// Comes before `make_graph`, which takes the ties of `parsed`. Fails if its missing values leave
  /// open whether a matrix is directed.
  MissingTies(const Input& input, const ParsedNetwork& parsed, const NodeMap& place, Node nodes,
              GraphType type);

  /// Adds those of one file. Fails if one is also a tie of `graph`.
  void add(const Input& input, const ParsedNetwork& parsed, const NodeMap& place,
           const Graph& graph);

  /// As Network::missing holds them. `input` and `parsed` are the network's own.
  [[nodiscard]] std::vector<Edge> finish(const Input& input, ParsedNetwork& parsed,
                                         const Graph& graph) &&;

 private:
  /// With --symmetrize, the ties before they were paired. What is missing are arcs then.
  std::optional<Graph> arcs_;
  std::vector<Edge> missing_;
};

}  // namespace vrbea::read
