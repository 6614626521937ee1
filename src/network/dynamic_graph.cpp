#include "network/dynamic_graph.hpp"

#include <stdexcept>

namespace vrbea {

DynamicGraph::DynamicGraph(const Graph& graph, Rows rows)
    : type_(graph.type()),
      heads_(graph.directed() ? graph.nodes() : 0),
      links_(heads_ + graph.nodes()),
      partners_(graph.nodes() + 1) {
  // Bitsets are kept where they take at most 4 MiB, or no more than the lists do.
  const std::int64_t words = (graph.nodes() + 63) / 64;
  const bool affordable =
      words * std::ssize(links_) <= std::max<std::int64_t>(1 << 19, 4 * graph.edge_count());
  if (rows == Rows::bitsets || (rows == Rows::automatic && affordable)) {
    words_ = words;
    bits_.resize(words_ * links_.size());
  } else {
    marks_.resize(graph.nodes());
    short_.resize(links_.size());
  }
  edges_.reserve(graph.edge_count());
  places_.reserve(graph.edge_count());
  for (Node i = 0; i < graph.nodes(); ++i) {
    links_[i].reserve(graph.degree(i));
    links_[heads_ + i].reserve(graph.degree(i, Side::in));
  }
  for (const auto [i, j] : graph.edges()) add(i, j);
}

void DynamicGraph::assign(std::span<const Edge> edges, std::span<const Edge> places) {
  const Graph checked(nodes(), {edges.begin(), edges.end()}, type_);
  if (checked.edge_count() != std::ssize(edges) || places.size() != edges.size())
    throw std::invalid_argument("an edge is repeated");
  while (!edges_.empty()) remove(static_cast<std::uint32_t>(edges_.size() - 1));
  for (const auto [i, j] : edges) add(i, j);
  constexpr Link unset{-1, 0};
  for (std::vector<Link>& list : links_) std::ranges::fill(list, unset);
  const auto link = [&](Node list, Node place, Link value) {
    if (place < 0 || place >= length(list) || links_[list][place].node != unset.node)
      throw std::invalid_argument("an edge has no place in a list");
    links_[list][place] = value;
    mirror(list, place, value.node);
  };
  for (std::uint32_t e = 0; e < edges.size(); ++e) {
    link(edges[e].from, places[e].from, {edges[e].to, e});
    link(heads_ + edges[e].to, places[e].to, {edges[e].from, e});
  }
  places_.assign(places.begin(), places.end());
}

}  // namespace vrbea
