#pragma once

#include <span>
#include <utility>
#include <vector>

#include "model/term.hpp"

namespace vrbea {

/// Finds the nodes whose dyads with a given one are not far apart. Paths ignore direction.
class NearNodes {
 public:
  NearNodes(Node nodes, NeighbourhoodDepth depth)
      : steps_(depth == NeighbourhoodDepth::degrees
                   ? 1
                   : (depth == NeighbourhoodDepth::three_steps ? 3 : 2)),
        seen_from_(nodes, -1),
        found_(nodes + 1) {}

  [[nodiscard]] int steps() const { return steps_; }
  /// The neighbours of i first, and never i. Ask for each node at most once.
  std::span<Node> of(const DynamicGraph& graph, Node i) {
    std::size_t count = 0;
    const auto reach_from = [&](Node k) {
      for (const Side side : {Side::out, Side::in}) {
        for (const DynamicGraph::Link& link : graph.links(k, side)) {
          const bool is_new = std::exchange(seen_from_[link.node], i) != i;
          found_[count] = link.node;  // without a branch, which would be mispredicted
          count += is_new ? 1 : 0;
        }
        if (!graph.directed()) break;
      }
    };
    seen_from_[i] = i;
    reach_from(i);
    std::size_t done = 0;
    for (int step = 1; step < steps_; ++step) {
      const std::size_t end = count;
      for (; done < end && count + 1 < seen_from_.size(); ++done) reach_from(found_[done]);
    }
    return std::span(found_).first(count);
  }
  /// After of(graph, i).
  [[nodiscard]] bool is_near(Node i, Node j) const { return seen_from_[j] == i; }

 private:
  int steps_;
  std::vector<Node> seen_from_;
  std::vector<Node> found_;
};

}  // namespace vrbea
