#include "sample/geodesics.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

namespace vrbea {
namespace {

constexpr std::size_t searches_at_once = 64;

/// Breadth-first searches side by side: bit s of a node's word belongs to source s.
void search(const Graph& graph, std::span<const Node> sources, Histogram& counts) {
  std::vector<std::uint64_t> seen(graph.nodes());
  std::vector<std::uint64_t> arriving(graph.nodes());
  std::vector<std::pair<Node, std::uint64_t>> frontier;
  for (std::size_t s = 0; s < sources.size(); ++s) {
    seen[sources[s]] = std::uint64_t{1} << s;
    frontier.emplace_back(sources[s], seen[sources[s]]);
  }
  std::vector<Node> reached;
  for (std::size_t distance = 1; !frontier.empty(); ++distance) {
    for (const auto& [node, searches] : frontier) {
      for (const Node next : graph.neighbours(node)) {
        const std::uint64_t fresh = searches & ~seen[next];
        if (fresh != 0 && arriving[next] == 0) reached.push_back(next);
        arriving[next] |= fresh;
      }
    }
    frontier.clear();
    if (!reached.empty()) counts.resize(std::max(counts.size(), distance + 1));
    for (const Node node : reached) {
      seen[node] |= arriving[node];
      counts[distance] += std::popcount(arriving[node]);
      frontier.emplace_back(node, std::exchange(arriving[node], 0));
    }
    reached.clear();
  }
}

}  // namespace

Histogram geodesic_histogram(const Graph& graph, std::span<const Node> sources) {
  Histogram counts{0};
  for (std::size_t first = 0; first < sources.size(); first += searches_at_once) {
    search(graph, sources.subspan(first, std::min(searches_at_once, sources.size() - first)),
           counts);
  }
  counts[0] = std::ssize(sources) * (graph.nodes() - 1) -
              std::accumulate(counts.begin(), counts.end(), std::int64_t{0});
  return counts;
}

}  // namespace vrbea
