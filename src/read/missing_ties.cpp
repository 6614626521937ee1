#include "read/missing_ties.hpp"

#include <algorithm>
#include <utility>

#include "read/text/words.hpp"

namespace vrbea::read {
namespace {

Edge reversed(Edge arc) { return {arc.to, arc.from}; }

void sort_distinct(std::vector<Edge>& dyads) {
  std::ranges::sort(dyads);
  dyads.erase(std::unique(dyads.begin(), dyads.end()), dyads.end());
}

/// A survey's matrix has a row of NA for each node that did not answer. If it is otherwise
/// symmetric, nothing shows whether the other nodes' answers settle those pairs.
void check_for_one_way_gaps(const Input& input, const ParsedNetwork& parsed) {
  std::vector<Edge> cells;
  for (const ParsedNetwork::Value& gap : parsed.missing) cells.push_back(gap.pair);
  sort_distinct(cells);
  const auto is_listed = [&](Edge cell) { return std::ranges::binary_search(cells, cell); };
  const auto lone = std::ranges::find_if(parsed.missing, [&](const ParsedNetwork::Value& gap) {
    return gap.way != Direction::none && !is_listed(reversed(gap.pair));
  });
  if (lone == parsed.missing.end()) return;
  cells.insert(cells.end(), parsed.arcs.begin(), parsed.arcs.end());
  sort_distinct(cells);
  if (!std::ranges::all_of(parsed.arcs, is_listed, reversed)) return;
  input.fail(
      lone->line,
      "the cell from {} to {} is missing and its mirror image is not, and the observed pairs "
      "are symmetric. Give --directed, or for an undirected network write NA in both cells "
      "or give --symmetrize.",
      shown(parsed.ids[lone->pair.from]), shown(parsed.ids[lone->pair.to]));
}

}  // namespace

MissingTies::MissingTies(const Input& input, const ParsedNetwork& parsed, const NodeMap& place,
                         Node nodes, GraphType type) {
  if (parsed.missing.empty() && input.settings().missing.empty()) return;
  if (input.settings().symmetrize.empty()) {
    if (parsed.direction == Direction::matrix && type == GraphType{})
      check_for_one_way_gaps(input, parsed);
    return;
  }
  if (parsed.direction == Direction::none) return;
  std::vector<Edge> arcs;
  for (const auto [from, to] : parsed.arcs) arcs.push_back({place[from], place[to]});
  for (const auto [from, to] : parsed.edges)
    arcs.insert(arcs.end(), {{place[from], place[to]}, {place[to], place[from]}});
  arcs_.emplace(nodes, std::move(arcs), GraphType{.directed = true});
}

void MissingTies::add(const Input& input, const ParsedNetwork& parsed, const NodeMap& place,
                      const Graph& graph) {
  const Graph& ties = arcs_ ? *arcs_ : graph;
  for (const ParsedNetwork::Value& gap : parsed.missing) {
    const auto refuse = [&](std::string_view cause) {
      input.fail(gap.line, "the {} {} {} {} is given as not observed, but {}",
                 ties.directed() ? "arc from" : "pair of", shown(parsed.ids[gap.pair.from]),
                 ties.directed() ? "to" : "and", shown(parsed.ids[gap.pair.to]), cause);
    };
    const Edge dyad{place[gap.pair.from], place[gap.pair.to]};
    if (graph.type().bipartite() && !joins_the_modes(dyad, graph.type())) {
      // A square matrix may well have NA where no tie can be, as on its diagonal.
      if (!input.lists_missing()) continue;
      refuse("both are of one mode. A bipartite network has dyads only between its modes.");
    }
    const bool both_ways = ties.directed() && gap.way == Direction::none;
    if (ties.has_edge(dyad.from, dyad.to) || (both_ways && ties.has_edge(dyad.to, dyad.from))) {
      refuse(ties.directed() || gap.way == Direction::none
                 ? "it is also a tie of the network. Remove one of the two."
                 : "it is also a tie of the network. Remove one of the two or, if the rows are "
                   "arcs, give --directed or --symmetrize.");
    }
    missing_.push_back(ties.directed() ? dyad : std::min(dyad, reversed(dyad)));
    if (both_ways) missing_.push_back(reversed(dyad));
  }
}

std::vector<Edge> MissingTies::finish(const Input& input, ParsedNetwork& parsed,
                                      const Graph& graph) && {
  sort_distinct(missing_);
  if (!arcs_) return std::move(missing_);

  // As in ergm, a pair is known if its observed arc decides it: a tie for `either`, and the lack of
  // one for `both`.
  const bool either = input.settings().symmetrize == "either";
  std::vector<Edge> pairs;
  std::int64_t decided = 0;
  for (const Edge arc : missing_) {
    const bool is_open = either ? !graph.has_edge(arc.from, arc.to)
                                : arcs_->has_edge(arc.to, arc.from) ||
                                      std::ranges::binary_search(missing_, reversed(arc));
    if (is_open) pairs.push_back(std::min(arc, reversed(arc)));
    decided += is_open ? 0 : 1;
  }
  sort_distinct(pairs);
  if (decided > 0) {
    parsed.notes.push_back(
        fmt::format("decided {} by the one observed arc", counted(decided, "pair")));
    input.warn(0,
               "a pair with one missing arc counts as observed only if the other is {} ({}). Such "
               "dyads are not missing at random, and the estimates will make ties too {}. To leave "
               "them out, mark both arcs as missing.",
               either ? "a tie" : "no tie", counted(decided, "pair"),
               either ? "likely" : "unlikely");
  }
  return pairs;
}

}  // namespace vrbea::read
