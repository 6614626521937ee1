#pragma once

#include "read/formats/node_file.hpp"
#include "read/formats/parsed_network.hpp"
#include "read/ties.hpp"

namespace vrbea::read {

/// The network's nodes in their final order, against which the ids of every file are matched.
class NodeIndex {
 public:
  /// The nodes of a node table.
  NodeIndex(const Input& input, NodeFile file);
  /// The nodes of the network's own file. Those of an edge list are sorted, so that the order of
  /// its rows does not matter.
  NodeIndex(const Input& input, const ParsedNetwork& parsed);

  [[nodiscard]] Node size() const { return ids_.size(); }
  [[nodiscard]] bool has(std::string_view id) const { return ids_.find(id) != no_node; }

  /// Matches the network's file, and takes those of its attributes that the node table lacks.
  NodeMap place_network(const Input& input, ParsedNetwork& parsed);
  /// Settles the modes, from --bipartite or else from the file, and moves the nodes of mode 1 to
  /// the front, also in `place`. Without modes it returns the type that --directed gives.
  GraphType settle_type(const Input& input, const ParsedNetwork& parsed, NodeMap& place);
  /// Matches a further file: that of a covariate, or of the missing dyads.
  [[nodiscard]] NodeMap place_pairs(const Input& input, const ParsedNetwork& parsed) const;

  [[nodiscard]] NodeTable table() &&;

 private:
  [[nodiscard]] NodeMap match(const Input& input, const ParsedNetwork& parsed) const;
  [[nodiscard]] NodeMap take_in_order(const Input& input, NodeMap order) const;
  [[nodiscard]] NodeMap match_modes(const Input& input, const ParsedNetwork& parsed) const;
  [[noreturn]] void refuse_unknown_id(const Input& input, const ParsedNetwork& parsed,
                                      const TextColumn& ids) const;

  IdIndex ids_;
  /// The numbers by which a file with labels refers to its nodes; a covariate may use them too.
  IdIndex keys_;
  NodeTable table_;
  bool from_table_;
  /// Whether there is one order of the nodes that a matrix without names can be taken to have.
  bool has_order_ = true;
  /// Of a bipartite network: its type, and where sorting by mode has put each node.
  ModeOrder sorted_;
};

}  // namespace vrbea::read
