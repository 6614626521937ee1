#pragma once

#include <concepts>
#include <cstdint>
#include <optional>

#include "model/sample_space.hpp"
#include "model/term.hpp"
#include "sample/fast_random.hpp"

namespace vrbea {

struct Toggle {
  Edge dyad;
  bool removes = false;
  std::uint32_t edge = 0;  ///< its number in the graph, if it removes one

  void apply(DynamicGraph& graph) const {
    removes ? graph.remove(edge) : graph.add(dyad.from, dyad.to);
  }
};

/// Whether the space has the graph with the dyad toggled, but for the counts that it keeps.
inline bool may_toggle(const SampleSpace& space, const DynamicGraph& graph, Edge dyad,
                       bool present) {
  const auto [i, j] = dyad;
  const Node own = present ? 1 : 0;
  const DegreeBounds* bounds = space.bounds();
  return space.is_free(i, j) &&
         (bounds == nullptr || (bounds->may_toggle(i, Side::out, graph.degree(i) - own) &&
                                bounds->may_toggle(j, Side::in, graph.degree(j, Side::in) - own)));
}

/// A proposal distribution for Metropolis-Hastings. A chain's inner loop is compiled for each.
template <class P>
concept Proposal = requires(const P proposal, const DynamicGraph graph, FastRandom random,
                            const Dyad dyad) {
  /// Nothing leaves the graph as it is.
  { proposal.draw(graph, random) } -> std::same_as<std::optional<Toggle>>;
  /// The probability that it proposes to add the dyad, over that of proposing to remove it again.
  { proposal.asymmetry(graph, dyad) } -> std::same_as<double>;
  /// How far that needs the dyad described.
  { P::depth } -> std::convertible_to<NeighbourhoodDepth>;
};

}  // namespace vrbea
