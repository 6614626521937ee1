#pragma once

#include <array>
#include <cstdint>

#include "network/graph.hpp"

namespace vrbea {

/// The head of a list of neighbours, in one cache line. Its loops have a fixed length, so they
/// become vector instructions, with none of the mispredicted branches that are most of a scan's
/// time.
struct alignas(64) ShortList {
  static constexpr Node capacity = 16;
  static constexpr Node unused = -1;

  ShortList() { nodes.fill(unused); }

  [[nodiscard]] bool contains(Node sought) const {
    Node found = 0;
#pragma GCC unroll 1  // unrolled, these would not be vectorised
    for (const Node node : nodes) found |= node == sought ? 1 : 0;
    return found != 0;
  }

  /// A bit for each place whose node is also in `other`.
  [[nodiscard]] std::uint32_t shared_with(const ShortList& other) const {
    std::array<Node, capacity> hits{};
    for (const Node sought : other.nodes) {
#pragma GCC unroll 1
      for (Node k = 0; k < capacity; ++k) hits[k] |= nodes[k] == sought ? -1 : 0;
    }
    std::uint32_t places = 0;
#pragma GCC unroll 1
    for (Node k = 0; k < capacity; ++k) places |= (nodes[k] != unused ? hits[k] : 0) & (1U << k);
    return places;
  }

  std::array<Node, capacity> nodes;
};

}  // namespace vrbea
