#include "network/graph.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>

#include <fmt/format.h>

namespace vrbea {

Graph::Graph(Node nodes, std::vector<Edge> edges) : starts_(static_cast<std::size_t>(nodes) + 1) {
  for (const auto [from, to] : edges) {
    if (from == to || std::min(from, to) < 0 || std::max(from, to) >= nodes) {
      throw std::invalid_argument(
          fmt::format("{}-{} is no edge of a simple graph on {} nodes", from, to, nodes));
    }
    ++starts_[from];
    ++starts_[to];
  }
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  neighbours_.resize(starts_.back());
  for (const auto [from, to] : edges) {  // each list fills from its end, leaving its start behind
    neighbours_[--starts_[from]] = to;
    neighbours_[--starts_[to]] = from;
  }
  edges = std::vector<Edge>();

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
