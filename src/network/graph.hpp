#pragma once

#include <compare>
#include <cstdint>
#include <span>
#include <vector>

namespace vrbea {

/// A node's position in the node table, from 0.
using Node = std::int32_t;

struct Edge {
  Node from;
  Node to;
  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 misreads the code that this generates
  friend auto operator<=>(const Edge&, const Edge&) = default;
  friend bool operator==(const Edge&, const Edge&) = default;  // nvcc does not derive it
};

/// An undirected simple graph that does not change, as sorted lists of neighbours.
class Graph {
 public:
  Graph() = default;

  /// The edges may come in any order and direction. Repeats are merged; a loop or a node out of
  /// range throws std::invalid_argument.
  Graph(Node nodes, std::vector<Edge> edges);

  [[nodiscard]] Node nodes() const { return static_cast<Node>(starts_.size() - 1); }
  [[nodiscard]] std::int64_t edge_count() const { return starts_.back() / 2; }
  [[nodiscard]] std::int64_t dyad_count() const {
    return std::int64_t{nodes()} * (nodes() - 1) / 2;
  }
  [[nodiscard]] double density() const {
    return static_cast<double>(edge_count()) / static_cast<double>(dyad_count());
  }
  [[nodiscard]] Node degree(Node i) const { return static_cast<Node>(starts_[i + 1] - starts_[i]); }
  [[nodiscard]] std::span<const Node> neighbours(Node i) const {
    return {neighbours_.data() + starts_[i], neighbours_.data() + starts_[i + 1]};
  }
  [[nodiscard]] bool has_edge(Node i, Node j) const;

  /// Every edge once, with from < to, in sorted order.
  [[nodiscard]] std::vector<Edge> edges() const;

  friend bool operator==(const Graph&, const Graph&) = default;

 private:
  std::vector<std::int64_t> starts_{0};
  std::vector<Node> neighbours_;
};

}  // namespace vrbea
