#include "sample/proposals/rewiring.hpp"

#include <algorithm>
#include <span>
#include <utility>

namespace vrbea {
namespace {

/// With maxima alone toggles lead down to the empty graph, and with minima alone up to the
/// complete.
bool has_minima_and_maxima(const SampleSpace& space) {
  bool minima = false;
  bool maxima = false;
  for (Node i = 0; i < space.nodes(); ++i) {
    for (const Side side : {Side::out, Side::in}) {
      minima = minima || space.bounds()->of(i, side).least > 0;
      maxima = maxima || space.bounds()->of(i, side).most < space.max_degree(i);
    }
  }
  return minima && maxima;
}

std::optional<Exchange> reversed_cycle(const DynamicGraph& graph, Edge edge, FastRandom& random) {
  const auto [i, j] = edge;
  const auto links = graph.links(j);
  if (links.empty()) return std::nullopt;
  std::uint64_t bits = random.bits();
  const Node k = links[take_choice(bits, links.size())].node;
  if (k == i || !graph.has_edge(k, i)) return std::nullopt;
  return Exchange{3, {{{i, j}, {j, k}, {k, i}}}, {{{j, i}, {k, j}, {i, k}}}};
}

}  // namespace

Rewiring::Rewiring(const SampleSpace& space, bool conditional)
    : space_(&space), conditional_(conditional) {
  const KeptCounts& kept = space.kept();
  if (space.bounds() == nullptr || !(kept.edges || has_minima_and_maxima(space))) return;
  constexpr std::size_t per_cycle = 4;  // few arcs lie in a cycle that can be reversed
  if (!kept.head_degrees) kinds_.insert(kinds_.end(), 2 * per_cycle, Kind::move_head);
  if (!kept.tail_degrees) kinds_.insert(kinds_.end(), 2 * per_cycle, Kind::move_tail);
  kinds_.insert(kinds_.end(), per_cycle, Kind::swap_heads);
  if (space.type().directed) kinds_.push_back(Kind::reverse_cycle);
}

std::optional<Exchange> Rewiring::draw(const DynamicGraph& graph, std::size_t first_edge,
                                       FastRandom& random) const {
  const std::span<const Edge> edges = graph.edges().subspan(first_edge);
  if (edges.empty()) return std::nullopt;
  const auto any_edge = [&] {
    std::uint64_t bits = random.bits();
    const auto [i, j] = edges[take_choice(bits, edges.size())];
    const bool turned =
        space_->type().bipartite() ? i > j : !graph.directed() && take_choice(bits, 2) == 1;
    return turned ? Edge{j, i} : Edge{i, j};
  };
  std::uint64_t bits = random.bits();
  const Kind kind = kinds_[take_choice(bits, kinds_.size())];
  const Edge edge = any_edge();
  std::optional<Exchange> exchange;
  if (kind == Kind::swap_heads) {
    const Edge other = any_edge();
    exchange = Exchange{2, {{edge, other}}, {{{edge.from, other.to}, {other.from, edge.to}}}};
  } else if (kind == Kind::reverse_cycle) {
    exchange = reversed_cycle(graph, edge, random);
  } else {
    exchange = move_end(graph, edge, kind == Kind::move_head ? Side::in : Side::out, random);
  }
  return exchange && is_possible(graph, *exchange) ? exchange : std::nullopt;
}

/// The end at which the edge is on `side`.
std::optional<Exchange> Rewiring::move_end(const DynamicGraph& graph, Edge edge, Side side,
                                           FastRandom& random) const {
  const Node split = space_->type().first_mode;
  const NodeRange nodes =
      side == Side::out && split > 0 ? NodeRange{0, split} : NodeRange{split, space_->nodes()};
  std::uint64_t bits = random.bits();
  const auto to = static_cast<Node>(nodes.first + take_choice(bits, nodes.size()));
  Edge moved = edge;
  const Node from = std::exchange(side == Side::in ? moved.to : moved.from, to);
  const DegreeBounds& bounds = *space_->bounds();
  if (graph.degree(from, side) <= bounds.of(from, side).least ||
      graph.degree(to, side) >= bounds.of(to, side).most)
    return std::nullopt;
  return Exchange{1, {{edge}}, {{moved}}};
}

bool Rewiring::is_possible(const DynamicGraph& graph, const Exchange& exchange) const {
  const auto may_change = [&](Edge dyad) {
    return conditional_ ? space_->is_missing(dyad.from, dyad.to)
                        : space_->is_free(dyad.from, dyad.to);
  };
  const auto may_add = [&](Edge dyad) {
    return dyad.from != dyad.to && !graph.has_edge(dyad.from, dyad.to) && may_change(dyad);
  };
  return std::ranges::all_of(std::span(exchange.added).first(exchange.count), may_add) &&
         std::ranges::all_of(std::span(exchange.removed).first(exchange.count), may_change);
}

}  // namespace vrbea
