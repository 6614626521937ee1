#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <vector>

#include "model/fixed_dyads.hpp"
#include "network/network.hpp"

namespace vrbea {

/// The least and the most edges that each node may have on each side. In an undirected graph both
/// sides are the same. A degree that is kept has equal bounds.
class DegreeBounds {
 public:
  struct Range {
    Node least;
    Node most;
  };

  [[nodiscard]] bool empty() const { return ranges_[0].empty(); }
  [[nodiscard]] const Range& of(Node i, Side side) const {
    return ranges_[side == Side::in ? 1 : 0][i];
  }
  /// Whether a node with so many other edges may both have and lack one more.
  [[nodiscard]] bool may_toggle(Node i, Side side, Node others) const {
    return others >= of(i, side).least && others < of(i, side).most;
  }
  /// Intersects the range of node i of `graph` with `range`.
  void narrow(const Graph& graph, Node i, Side side, Range range);

 private:
  std::array<std::vector<Range>, 2> ranges_;
};

/// A formula of ergm's constraints, bound to a network.
struct Constraints {
  bool keeps_edge_count = false;
  DegreeBounds degrees;
  std::vector<std::int32_t> blocks;  ///< of `blockdiag`: a code per node, or none
  std::vector<DyadRule> rules;
  /// Whether it keeps a count of the network's own, which is then unknown if ties are missing.
  bool uses_observed_counts = false;
};

/// Throws an InputError that points at the fault. An empty formula gives no constraints.
Constraints parse_constraints(std::string_view formula, const Network& network);

}  // namespace vrbea
