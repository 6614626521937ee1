#include "network/graph.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>

#include <fmt/format.h>

namespace vrbea {
namespace {

/// Every edge in both directions, grouped by the block of nodes that it leaves. The lists of one
/// block fit in the cache, which makes them several times quicker to fill in a large graph.
std::vector<Edge> arcs_by_block(Node nodes, const std::vector<Edge>& edges) {
  constexpr Node block = 4096;
  std::vector<std::size_t> ends(nodes / block + 1);
  for (const auto [from, to] : edges) {
    if (from == to || std::min(from, to) < 0 || std::max(from, to) >= nodes) {
      throw std::invalid_argument(
          fmt::format("{}-{} is no edge of a simple graph on {} nodes", from, to, nodes));
    }
    ++ends[from / block];
    ++ends[to / block];
  }
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  std::vector<Edge> arcs(2 * edges.size());
  for (const auto [from, to] : edges) {
    arcs[--ends[from / block]] = {from, to};
    arcs[--ends[to / block]] = {to, from};
  }
  return arcs;
}

}  // namespace

Graph::Graph(Node nodes, std::vector<Edge> edges) : starts_(static_cast<std::size_t>(nodes) + 1) {
  edges = arcs_by_block(nodes, edges);
  for (const Edge arc : edges) ++starts_[arc.from];
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  neighbours_.resize(starts_.back());
  // Each list fills from its end, leaving its start behind.
  for (const auto [from, to] : edges) neighbours_[--starts_[from]] = to;

  std::int64_t kept = 0;
  for (Node i = 0; i < nodes; ++i) {
    const auto first = neighbours_.begin() + starts_[i];
    const auto last = neighbours_.begin() + starts_[i + 1];
    std::sort(first, last);
    starts_[i] = kept;
    std::for_each(first, std::unique(first, last), [&](Node j) { neighbours_[kept++] = j; });
  }
  starts_.back() = kept;
  neighbours_.resize(kept);
}

bool Graph::has_edge(Node i, Node j) const {
  const auto list = neighbours(i);
  return std::binary_search(list.begin(), list.end(), j);
}

std::vector<Edge> Graph::edges() const {
  std::vector<Edge> list;
  list.reserve(edge_count());
  for (Node i = 0; i < nodes(); ++i) {
    for (const Node j : neighbours(i)) {
      if (i < j) list.push_back({i, j});
    }
  }
  return list;
}

}  // namespace vrbea
