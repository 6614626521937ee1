#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "model/constraints.hpp"
#include "model/fixed_dyads.hpp"
#include "model/node_classes.hpp"
#include "network/network.hpp"

namespace vrbea {

/// The free dyads from one class of nodes to another.
struct Block {
  std::int32_t from;
  std::int32_t to;
  std::int64_t dyads;
};

/// The counts that are the same in every graph of a sample space. The tails of a bipartite graph's
/// edges are in mode 1, and an undirected graph keeps the degrees at both ends or at neither.
struct KeptCounts {
  bool edges = false;  ///< follows from either of the others
  bool tail_degrees = false;
  bool head_degrees = false;
};

/// The graphs to which a model gives probabilities: which dyads are free and which of those were
/// not observed, and the constraints that tie them together. Copies share their memory.
class SampleSpace {
 public:
  /// All graphs of its type on the nodes of `graph`.
  explicit SampleSpace(const Graph& graph)
      : nodes_(graph.nodes()), type_(graph.type()), size_(graph.dyad_count()) {}
  SampleSpace(const Network& network, Constraints constraints);

  [[nodiscard]] Node nodes() const { return nodes_; }
  [[nodiscard]] GraphType type() const { return type_; }
  /// The free dyads, whether they were observed or not.
  [[nodiscard]] std::int64_t size() const { return size_; }
  [[nodiscard]] std::int64_t observed_size() const {
    return size_ - (missing_ ? missing_->edge_count() : 0);
  }
  [[nodiscard]] Graph graph_of(std::vector<Edge> edges) const {
    return {nodes_, std::move(edges), type_};
  }
  /// The graph of the fixed ties, and of `edges` among the free dyads.
  [[nodiscard]] Graph with_fixed_ties(std::vector<Edge> edges) const;
  /// The most edges that node i can have on one side, constraints apart.
  [[nodiscard]] Node max_degree(Node i) const {
    if (!type_.bipartite()) return nodes_ - 1;
    return i < type_.first_mode ? nodes_ - type_.first_mode : type_.first_mode;
  }

  // Each of these three is null where there is none.
  [[nodiscard]] const FixedDyads* fixed() const { return fixed_.get(); }
  /// A graph whose edges are the free dyads that were not observed.
  [[nodiscard]] const Graph* missing() const { return missing_.get(); }
  [[nodiscard]] const DegreeBounds* bounds() const { return bounds_.get(); }
  [[nodiscard]] const KeptCounts& kept() const { return kept_; }
  /// Whether constraints tie the free dyads together.
  [[nodiscard]] bool is_constrained() const { return bounds_ || kept_.edges; }
  [[nodiscard]] bool is_restricted() const { return is_constrained() || fixed_ || missing_; }
  /// The observed graph if the space is defined by counts of it, and else null.
  [[nodiscard]] const Graph* defining_graph() const { return defining_.get(); }
  /// The same nodes with every dyad free.
  [[nodiscard]] SampleSpace unrestricted() const { return SampleSpace(graph_of({})); }

  /// The same fixed and missing dyads, without the constraints that tie the others together.
  [[nodiscard]] SampleSpace unconstrained() const;

  /// Throws an InputError that names a node at which `observed` is in no graph of the space.
  void require_contains(const Graph& observed) const;

  /// Of a dyad of the graphs' type, either way round if that is undirected.
  [[nodiscard]] bool is_free(Node i, Node j) const { return !fixed_ || !fixed_->contains(i, j); }
  [[nodiscard]] bool is_missing(Node i, Node j) const {
    return missing_ && missing_->has_edge(i, j);
  }
  /// Every dyad is one (i, j) with j below this.
  [[nodiscard]] Node row_end(Node i) const {
    if (type_.bipartite()) return i < type_.first_mode ? 0 : type_.first_mode;
    return type_.directed ? nodes_ : i;
  }
  /// Every free dyad is one (i, j) for which this holds.
  [[nodiscard]] bool has_dyad(Node i, Node j) const {
    return j != i && j < row_end(i) && is_free(i, j);
  }
  /// Calls `visit` with each such j, in order.
  template <class Visit>
  void for_each_dyad_of(Node i, const Visit& visit) const {
    if (fixed_) {
      for (const Node j : fixed_->block_of(i)) {
        if (has_dyad(i, j)) visit(j);
      }
      return;
    }
    for (Node j = 0, end = row_end(i); j < end; ++j) {
      if (j != i) visit(j);
    }
  }
  /// The free dyads among some nodes.
  [[nodiscard]] std::vector<Edge> dyads_among(std::span<const Node> nodes) const;

  /// The coarsest classes between which all dyads are free, or none.
  [[nodiscard]] NodeClasses classes() const;
  /// The blocks of the adjacency matrix that those or finer `classes` make. Some may have no dyad.
  [[nodiscard]] std::int64_t block_count(const NodeClasses& classes) const {
    const std::int64_t count = classes.count();
    return type_.directed ? count * count : count * (count + 1) / 2;
  }
  /// Calls `visit` with each Block, in the order of `block_of`.
  template <class Visit>
  void for_each_block(const NodeClasses& classes, const Visit& visit) const {
    for (std::int32_t a = 0; a < classes.count(); ++a) {
      const auto size = static_cast<Node>(classes.sizes[a]);
      const Node i = classes.representatives[a];
      const bool free_within = !type_.bipartite() && size > 1 && is_free(i, i);
      for (std::int32_t b = 0; b < (type_.directed ? classes.count() : a + 1); ++b) {
        const bool free = a == b ? free_within : has_dyad(i, classes.representatives[b]);
        visit(
            Block{a, b, !free ? 0 : (a == b ? type_.dyads_among(size) : size * classes.sizes[b])});
      }
    }
  }
  [[nodiscard]] std::int64_t block_of(const NodeClasses& classes, Node i, Node j) const {
    if (type_.directed) return classes.class_of[i] * classes.count() + classes.class_of[j];
    const auto a = std::max(classes.class_of[i], classes.class_of[j]);
    const auto b = classes.class_of[i] + classes.class_of[j] - a;
    return std::int64_t{a} * (a + 1) / 2 + b;
  }

 private:
  void set_missing(const Network& network);
  void require_fixed_dyads(const Graph& observed) const;
  void require_bounds(const Graph& observed) const;

  Node nodes_;
  GraphType type_;
  std::int64_t size_;
  KeptCounts kept_;
  std::shared_ptr<const FixedDyads> fixed_;
  std::shared_ptr<const Graph> missing_;
  std::shared_ptr<const DegreeBounds> bounds_;
  std::shared_ptr<const Graph> defining_;
  std::shared_ptr<const TextColumn> ids_;  ///< for messages
};

}  // namespace vrbea
