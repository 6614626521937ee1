#pragma once

#include <algorithm>
#include <span>

#include "network/counts.hpp"
#include "sample/proposals/row_strata.hpp"
#include "sample/proposals/tie_no_tie.hpp"

namespace vrbea {

/// The order in which a sweep visits the nodes. It stays within a window of them for all the passes
/// of a run, so that their part of the graph is fetched from memory once.
class SweepOrder {
 public:
  static constexpr std::int64_t steps_per_visit =
      4;  ///< more would only rework one node's few edges

  /// For about so many steps. `nodes` must outlive it.
  SweepOrder(std::span<const Node> nodes, std::int64_t steps)
      : nodes_(nodes),
        passes_(std::max<std::int64_t>(
            (steps / std::ssize(nodes) + steps_per_visit / 2) / steps_per_visit, 1)) {}

  [[nodiscard]] std::int64_t steps() const {
    return passes_ * steps_per_visit * std::ssize(nodes_);
  }

  Node next() {
    if (step_++ < steps_per_visit) return nodes_[place_];
    step_ = 1;
    if (++place_ == std::min(first_ + window, nodes_.size())) {
      pass_ = (pass_ + 1) % passes_;
      place_ = first_ += pass_ == 0 ? window : 0;
    }
    return nodes_[place_];
  }

 private:
  static constexpr std::size_t window =
      512;  ///< with their neighbours, they fit in the second cache

  std::span<const Node> nodes_;
  std::int64_t passes_;
  std::size_t first_ = 0;
  std::size_t place_ = 0;
  std::int64_t pass_ = 0;
  std::int64_t step_ = 0;
};

/// The mixture of Triadic and Directed, among the dyads from one node after another. Each step is
/// reversible by itself, so their fixed order leaves the target as it is.
///
/// A node's edges fill some of its slots, and a step that picks an empty one does nothing. So every
/// edge is picked about as often as any other, and not least where degrees are high and the chain
/// is slowest.
struct NodeSweep {
  static constexpr NeighbourhoodDepth depth = NeighbourhoodDepth::degrees;
  static constexpr std::int64_t slots_per_edge = 2;  ///< at a node of the mean degree
  const RowStrata& rows;
  SweepOrder& order;
  Node least_slots;
  double reciprocal_share;
  double triadic_share;
  Side of_i;  ///< the sides on which a shared partner lies
  Side of_j;
  bool partners_described;    ///< a Dyad lists those very partners
  const double* reciprocals;  ///< 1 / k, for k up to the number of nodes

  std::optional<Toggle> draw(const DynamicGraph& graph, FastRandom& random) const {
    const Node i = order.next();
    std::uint64_t bits = random.bits();
    if (bits % 2 == 0) {
      const DynamicGraph::Link* link = pick(graph.links(i), bits);
      if (link == nullptr) return std::nullopt;
      graph.prefetch_head(link->node);
      graph.prefetch_edge(link->edge);
      rows.prefetch(link->node);
      return Toggle{{i, link->node}, true, link->edge};
    }
    const Node j = other_end(graph, i, unit_interval(bits), random);
    graph.prefetch_head(j);
    rows.prefetch(j);
    return j == i ? std::nullopt : TieNoTie::addition(graph, {i, j});
  }

  [[nodiscard]] double asymmetry(const DynamicGraph& graph, const Dyad& dyad) const {
    const auto per_slot = [&](Node degree) { return reciprocals[std::max(degree, least_slots)]; };
    double probability = stratified_share() * rows.probability(dyad.i, dyad.j);
    if (dyad.reciprocated)
      probability += reciprocal_share * per_slot(graph.degree(dyad.i, Side::in));
    if (triadic_share > 0) {
      const Node own = graph.directed() ? 0 : 1;
      double paths = 0;
      for (const Node k : partners_described ? std::span(dyad.partners, dyad.partner_count)
                                             : graph.partners(dyad.i, dyad.j, of_i, of_j))
        paths += reciprocals[graph.degree(k, opposite(of_j)) - own];
      probability += triadic_share * paths *
                     per_slot(of_i == Side::out ? dyad.degree_i : graph.degree(dyad.i, Side::in));
    }
    return std::max(dyad.degree_i + 1, least_slots) * probability;
  }

  /// Thinned as the other parts are by empty slots.
  [[nodiscard]] double stratified_share() const {
    return (1 - reciprocal_share - triadic_share) / slots_per_edge;
  }

  /// Null for an empty slot.
  [[nodiscard]] const DynamicGraph::Link* pick(std::span<const DynamicGraph::Link> links,
                                               std::uint64_t& bits) const {
    const std::size_t slot = take_choice(bits, std::max<std::size_t>(links.size(), least_slots));
    return slot < links.size() ? &links[slot] : nullptr;
  }

  /// By the part of the mixture in which `part` falls; i itself for none.
  [[nodiscard]] Node other_end(const DynamicGraph& graph, Node i, double part,
                               FastRandom& random) const {
    if (part >= reciprocal_share + triadic_share)
      return 1 - part <= stratified_share() ? rows.draw(i, random) : i;
    std::uint64_t bits = random.bits();
    const DynamicGraph::Link* first =
        pick(graph.links(i, part < reciprocal_share ? Side::in : of_i), bits);
    if (first == nullptr) return i;
    if (part < reciprocal_share) return first->node;
    const auto second = graph.links(first->node, opposite(of_j));
    const std::size_t count = second.size() - (graph.directed() ? 0 : 1);  // there one leads back
    if (count == 0) return i;
    const Node j = second[take_choice(bits, count)].node;
    return j == i && !graph.directed() ? second.back().node : j;
  }
};

}  // namespace vrbea
