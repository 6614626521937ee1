#include "read/ties.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>

#include "read/text/words.hpp"

namespace vrbea::read {
namespace {

constexpr std::string_view how_to_symmetrize =
    "--symmetrize either to keep a tie in either direction, or --symmetrize both to keep mutual "
    "ties only";

Edge ordered(Edge pair) { return {std::min(pair.from, pair.to), std::max(pair.from, pair.to)}; }

/// Distinct arcs, as the pairs that have both and the arcs that have no mirror image.
struct Reciprocity {
  std::vector<Edge> mutual;
  std::vector<Edge> one_way;
};

Reciprocity pair_up(std::vector<Edge> arcs) {
  const auto key = [](Edge arc) {
    const Edge pair = ordered(arc);
    return std::int64_t{pair.from} << 32 | std::int64_t{pair.to} << 1 | (arc == pair ? 0 : 1);
  };
  std::sort(arcs.begin(), arcs.end(), [&](Edge a, Edge b) { return key(a) < key(b); });
  arcs.erase(std::unique(arcs.begin(), arcs.end()), arcs.end());
  Reciprocity result;
  for (std::size_t k = 0; k < arcs.size(); ++k) {
    if (k + 1 < arcs.size() && arcs[k] == ordered(arcs[k + 1])) {
      result.mutual.push_back(arcs[k++]);
    } else {
      result.one_way.push_back(arcs[k]);
    }
  }
  return result;
}

void add_mirror_images(std::vector<Edge>& edges) {
  const std::size_t count = edges.size();
  edges.reserve(2 * count);
  for (std::size_t k = 0; k < count; ++k) edges.push_back({edges[k].to, edges[k].from});
}

/// A matrix that is not symmetric is directed. But an undirected one is often stored as one half,
/// or has a typo.
void check_asymmetry(const Input& input, ParsedNetwork& parsed, const Reciprocity& ties) {
  constexpr std::size_t mutual_pairs_per_typo = 10;  // friendships have a few at most
  const Edge example = ties.one_way[0];
  const std::string found =
      fmt::format("the matrix is not symmetric: it has {}, such as from {} to {}",
                  counted(ties.one_way.size(), "one-way tie"), shown(parsed.ids[example.from]),
                  shown(parsed.ids[example.to]));
  if (parsed.may_have_two_modes) {
    input.fail(0,
               "{}. Give --directed if its columns are the nodes of its rows, or else --format "
               "biadjacency. For an undirected network, give {}.",
               found, how_to_symmetrize);
  }
  const auto is_on_its_side = [&](Edge arc) {
    return (arc.from < arc.to) == (example.from < example.to);
  };
  const bool one_half = ties.mutual.empty() && std::ranges::all_of(ties.one_way, is_on_its_side);
  if (one_half || ties.mutual.size() >= mutual_pairs_per_typo * ties.one_way.size()) {
    input.warn(
        0,
        "{}, so it was read as directed, though {}. If that is right, give --directed; if not, {}.",
        found, one_half ? "all ties lie on one side of the diagonal" : "nearly all ties are mutual",
        how_to_symmetrize);
  }
}

/// Many programs write the ties of two modes as arcs. Nothing is lost if all run the same way.
void check_arcs_between_modes(const Input& input, const Reciprocity& ties, const NodeMap& place,
                              GraphType type) {
  const auto leaves_first = [&](Edge arc) { return place[arc.from] < type.first_mode; };
  const std::size_t leaving = std::ranges::count_if(ties.one_way, leaves_first);
  if (ties.mutual.empty() && (leaving == 0 || leaving == ties.one_way.size())) return;
  input.fail(
      0, "arcs run both ways between the modes, and a bipartite network is undirected. Give {}.",
      how_to_symmetrize);
}

/// Moves the arcs among the edges: as they are if the network is directed, which this settles in
/// `type`, and else in pairs. Returns how many of them repeated.
std::int64_t merge_arcs(const Input& input, ParsedNetwork& parsed, const NodeMap& place,
                        GraphType& type) {
  const std::string& rule = input.settings().symmetrize;
  std::vector<Edge> arcs = std::move(parsed.arcs);
  if (parsed.direction == Direction::declared) {
    type.directed = rule.empty() && !type.bipartite();
  } else if (type.directed && arcs.empty() && !parsed.edges.empty()) {
    input.fail(
        0, "--directed has no meaning for this file, which says that its ties have no direction.");
  }
  std::int64_t repeats = 0;
  if (!type.directed && !arcs.empty() &&
      (parsed.direction != Direction::unstated || !rule.empty())) {
    repeats = std::ssize(arcs);
    Reciprocity ties = pair_up(std::move(arcs));
    repeats -= 2 * std::ssize(ties.mutual) + std::ssize(ties.one_way);
    if (!rule.empty()) {
      parsed.notes.push_back(fmt::format(
          "merged {} and {} {}", counted(ties.mutual.size(), "mutual pair"),
          rule == "both" ? "dropped" : "kept", counted(ties.one_way.size(), "one-way tie")));
    } else if (!ties.one_way.empty() && type.bipartite()) {
      check_arcs_between_modes(input, ties, place, type);
    } else if (!ties.one_way.empty()) {
      check_asymmetry(input, parsed, ties);
      type.directed = true;
    }
    arcs = std::move(ties.mutual);
    if (type.directed) add_mirror_images(arcs);
    if (rule != "both") arcs.insert(arcs.end(), ties.one_way.begin(), ties.one_way.end());
  }
  if (type.directed && !parsed.edges.empty()) {
    input.warn(0, "the file has arcs and {}, each of which was read as an arc in both directions.",
               counted(parsed.edges.size(), "undirected edge"));
    add_mirror_images(parsed.edges);
  }
  arcs.insert(arcs.end(), parsed.edges.begin(), parsed.edges.end());
  parsed.edges = std::move(arcs);
  return repeats;
}

/// Whether any pair is listed in both directions. `values` are in the order of their pairs.
bool has_mirror_images(std::span<const ParsedNetwork::Value> values) {
  return std::ranges::any_of(values, [&](const ParsedNetwork::Value& value) {
    return std::ranges::binary_search(values, Edge{value.pair.to, value.pair.from}, {},
                                      &ParsedNetwork::Value::pair);
  });
}

void report_weights(const Input& input, ParsedNetwork& parsed, const Graph& graph,
                    const NodeMap& place) {
  if (!parsed.zeros.empty()) {
    parsed.notes.push_back(
        fmt::format("dropped {} of weight 0", counted(parsed.zeros.size(), "row")));
  }
  if (parsed.weighted > 0) {
    input.warn(0, "weights are ignored: 0 is no edge, and any other value is an edge.");
  }
  if (parsed.negative > 0) {
    input.warn(0, "{} counted as edges. Remove those that are not ties.",
               counted(parsed.negative, "negative weight"));
  }
  const auto disputed = std::ranges::count_if(
      parsed.zeros, [&](Edge pair) { return graph.has_edge(place[pair.from], place[pair.to]); });
  if (disputed > 0 && input.settings().symmetrize.empty()) {
    input.warn(
        0, "{} listed both with weight 0 and with another, and kept as edges.{}",
        counted(disputed, "pair"),
        graph.directed() ? "" : " If the rows have a direction, give --directed or --symmetrize.");
  }
}

}  // namespace

Graph make_graph(const Input& input, ParsedNetwork& parsed, const NodeMap& place, Node nodes,
                 GraphType type) {
  std::int64_t repeats = merge_arcs(input, parsed, place, type);
  for (Edge& edge : parsed.edges) {
    const Edge placed{place[edge.from], place[edge.to]};
    if (type.bipartite() && !joins_the_modes(placed, type)) {
      input.fail(0,
                 "{} and {} are tied, but both are of mode {}. A bipartite network has ties only "
                 "between its modes.",
                 shown(parsed.ids[edge.from]), shown(parsed.ids[edge.to]),
                 placed.from < type.first_mode ? 1 : 2);
    }
    edge = placed;
  }
  repeats += std::ssize(parsed.edges);
  Graph graph(nodes, std::move(parsed.edges), type);
  repeats -= graph.edge_count();

  std::string changes =
      repeats > 0 ? "merged " + counted(repeats, type.directed ? "repeated arc" : "repeated edge")
                  : "";
  if (parsed.loops > 0) {
    changes += (repeats > 0 ? " and dropped " : "dropped ") + counted(parsed.loops, "loop");
  }
  if (!changes.empty()) {
    parsed.notes.push_back(changes);
    const bool may_be_arcs = repeats > 0 && type == GraphType{} &&
                             parsed.direction == Direction::unstated &&
                             input.settings().symmetrize.empty();
    input.warn(0, "{}: the model is for networks without repeats or loops.{}", changes,
               may_be_arcs ? " If the rows are arcs, give --directed." : "");
  }
  report_weights(input, parsed, graph, place);
  return graph;
}

DyadValues make_covariate(const Input& input, ParsedNetwork& parsed, const NodeMap& place,
                          const Graph& graph) {
  const GraphType type = graph.type();
  const auto dyad = [&](const ParsedNetwork::Value& value) {
    return type.directed ? value.pair : ordered(value.pair);
  };
  std::vector<ParsedNetwork::Value> values = std::move(parsed.values);
  for (std::size_t k = 0, listed = values.size(); type.directed && k < listed; ++k) {
    if (values[k].way != Direction::none) continue;
    values.push_back(values[k]);
    std::swap(values.back().pair.from, values.back().pair.to);
  }
  std::ranges::stable_sort(values, {}, dyad);
  if (type.directed && parsed.direction == Direction::unstated && !values.empty() &&
      !has_mirror_images(values)) {
    input.warn(0,
               "no pair is listed in both directions, and each value is only that of the arc from "
               "the first id to the second. For the same value both ways, list both.");
  }
  std::vector<DyadValues::Entry> entries;
  for (auto next = values.begin(); next != values.end();) {
    const ParsedNetwork::Value& first = *next;
    const auto refuse = [&](Line line, double other) {
      input.fail(
          line,
          "the pair of {} and {} has the values {} and {}. A covariate needs one value for "
          "each pair{}.",
          shown(parsed.ids[first.pair.from]), shown(parsed.ids[first.pair.to]), first.value, other,
          type.directed ? "" : ", the same in both directions unless the network is directed");
    };
    bool mirrored = false;
    for (; next != values.end() && dyad(*next) == dyad(first); ++next) {
      // Distances that were computed twice may differ by rounding.
      if (std::abs(next->value - first.value) > 1e-12 * std::abs(first.value)) {
        refuse(next->line, next->value);
      }
      mirrored = mirrored || next->pair != first.pair;
    }
    const bool needs_mirror = type == GraphType{} && first.way >= Direction::matrix;
    if (needs_mirror && !mirrored && first.value != 0) refuse(first.line, 0);
    const Edge pair{place[first.pair.from], place[first.pair.to]};
    if (!type.bipartite() || joins_the_modes(pair, type)) entries.push_back({pair, first.value});
  }
  return {graph.nodes(), std::move(entries), type.directed};
}

}  // namespace vrbea::read
