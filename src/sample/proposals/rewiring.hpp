#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <vector>

#include "model/sample_space.hpp"
#include "network/dynamic_graph.hpp"
#include "sample/fast_random.hpp"

namespace vrbea {

/// Edges that give way to as many others.
struct Exchange {
  std::size_t count;
  std::array<Edge, 3> removed;
  std::array<Edge, 3> added;
};

/// Symmetric proposals that keep degrees. One moves the head of an edge, and one its tail. One
/// swaps the heads of two edges, which joins all undirected or bipartite graphs with the same
/// degrees. Directed ones also need the one that reverses a cycle of three.
class Rewiring {
 public:
  /// Takes those that the space needs, which are none if toggles or moves of an edge reach all of
  /// it. If `conditional`, only missing dyads change. `space` must outlive it.
  Rewiring(const SampleSpace& space, bool conditional);

  [[nodiscard]] bool is_needed() const { return !kinds_.empty(); }
  /// Of edges from the number `first_edge` on. Nothing leaves the graph as it is.
  [[nodiscard]] std::optional<Exchange> draw(const DynamicGraph& graph, std::size_t first_edge,
                                             FastRandom& random) const;

 private:
  enum class Kind { move_head, move_tail, swap_heads, reverse_cycle };

  [[nodiscard]] std::optional<Exchange> move_end(const DynamicGraph& graph, Edge edge, Side side,
                                                 FastRandom& random) const;
  [[nodiscard]] bool is_possible(const DynamicGraph& graph, const Exchange& exchange) const;

  const SampleSpace* space_;
  bool conditional_;
  std::vector<Kind> kinds_;  ///< each as often as it is chosen
};

}  // namespace vrbea
