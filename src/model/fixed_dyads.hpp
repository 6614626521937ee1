#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "model/node_classes.hpp"
#include "network/graph.hpp"

namespace vrbea {

/// What a constraint or an infinite offset makes of a dyad.
enum class DyadState { free, absent, present, as_observed };

struct DyadRule {
  std::string source;               ///< as a message names it
  std::vector<std::int32_t> codes;  ///< per node, equal where it treats nodes alike; or none
  std::function<DyadState(Node, Node)> state;
};

/// The dyads that are the same in every graph of a sample space.
class FixedDyads {
 public:
  /// `blocks` is empty, or has a code per node: then only dyads within a block can be free.
  /// `modes` are the classes of a space without these rules.
  FixedDyads(const Graph& observed, const NodeClasses& modes, std::vector<std::int32_t> blocks,
             std::vector<DyadRule> rules);

  /// In an undirected graph i and j may come either way round. If they are the same node, the
  /// answer is for it and another of its class.
  [[nodiscard]] bool contains(Node i, Node j) const {
    if (!blocks_.empty() && blocks_[i] != blocks_[j]) return true;
    if (table_.empty()) return state_by_rules(i, j) != DyadState::free;
    return table_[by_rules_.class_of[i] * by_rules_.count() + by_rules_.class_of[j]];
  }

  [[nodiscard]] std::int64_t free_count() const { return free_count_; }
  /// Those that are ties, in sorted order.
  [[nodiscard]] const std::vector<Edge>& ties() const { return ties_; }
  /// The coarsest classes between which all dyads are fixed, or none.
  [[nodiscard]] const NodeClasses& classes() const { return classes_; }
  /// The same without the blocks.
  [[nodiscard]] const NodeClasses& classes_by_rules() const { return by_rules_; }
  [[nodiscard]] std::span<const std::int32_t> blocks() const { return blocks_; }
  /// The nodes of i's block, in order. All nodes if there are no blocks.
  [[nodiscard]] std::span<const Node> block_of(Node i) const {
    return members_[blocks_.empty() ? 0 : blocks_[i]];
  }
  [[nodiscard]] const std::vector<DyadRule>& rules() const { return rules_; }

 private:
  [[nodiscard]] DyadState state_by_rules(Node i, Node j) const;
  void count_and_find_ties(const Graph& observed);

  std::vector<std::int32_t> blocks_;
  std::vector<std::vector<Node>> members_;
  std::vector<DyadRule> rules_;
  NodeClasses by_rules_;
  NodeClasses classes_;
  std::vector<bool> table_;  ///< over pairs of `by_rules_`; empty if they are too many
  std::int64_t free_count_ = 0;
  std::vector<Edge> ties_;
};

}  // namespace vrbea
