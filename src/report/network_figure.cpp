#include "report/network_figure.hpp"

#include <algorithm>
#include <optional>

#include <fmt/format.h>

#include "report/layout/svg.hpp"
#include "support/error.hpp"
#include "support/random.hpp"
#include "support/text.hpp"

namespace vrbea::report {
namespace {

/// More ids would hide the ties.
constexpr Node most_labelled_nodes = 40;

/// Some nodes, and all ties among them.
struct Subgraph {
  std::vector<Node> nodes;
  std::vector<Link> links;  ///< by positions in `nodes`
};

/// Takes nodes breadth first from a random one, and then from the next that was not reached, for as
/// long as they and their ties may be drawn.
Subgraph snowball_sample(const Graph& graph) {
  Subgraph sample;
  std::vector<int> position(graph.nodes(), -1);
  const auto take = [&](Node node) {
    if (position[node] >= 0) return true;
    const int next = static_cast<int>(sample.nodes.size());
    std::vector<Link> added;
    for (const Node other : graph.neighbours(node)) {
      if (position[other] >= 0) added.emplace_back(next, position[other]);
    }
    for (const Node other : graph.neighbours(node, Side::in)) {
      if (graph.directed() && position[other] >= 0) added.emplace_back(position[other], next);
    }
    if (next == most_drawn_nodes || sample.links.size() + added.size() > most_drawn_ties)
      return false;
    position[node] = next;
    sample.nodes.push_back(node);
    sample.links.insert(sample.links.end(), added.begin(), added.end());
    return true;
  };
  const auto first = static_cast<std::int64_t>(Random(0, "snowball").below(graph.nodes()));
  std::size_t expanded = 0;
  for (Node k = 0; k < graph.nodes() && take((first + k) % graph.nodes()); ++k) {
    for (; expanded < sample.nodes.size(); ++expanded) {
      for (const Side side : {Side::out, Side::in}) {
        if (!std::ranges::all_of(graph.neighbours(sample.nodes[expanded], side), take))
          return sample;
      }
    }
  }
  return sample;
}

struct Colouring {
  std::string attribute;
  Factor factor;
};

std::optional<Colouring> colouring_for(const NodeTable& nodes, std::string_view formula) {
  std::vector<std::pair<std::size_t, std::string>> mentions;
  for (const Attribute& attribute : nodes.attributes) {
    const std::string& name = attribute.name();
    const std::size_t at = std::min({formula.find('"' + name + '"'),
                                     formula.find('\'' + name + '\''), formula.find('~' + name)});
    if (at != std::string_view::npos) mentions.emplace_back(at, name);
  }
  std::ranges::sort(mentions);
  for (const auto& [at, name] : mentions) {
    try {
      Factor factor = nodes.factor(name);
      if (factor.levels.size() <= palette_size) return Colouring{name, std::move(factor)};
    } catch (const InputError&) {  // some nodes have no value, as when it describes one mode
    }
  }
  return std::nullopt;
}

}  // namespace

NetworkFigure network_figure(const Network& network, std::string_view formula) {
  const Graph& graph = network.graph;
  const GraphType type = graph.type();
  const Subgraph sample = snowball_sample(graph);
  const std::optional<Colouring> colouring = colouring_for(network.nodes, formula);
  GraphDrawing drawing{.title = "The network",
                       .places = stress_layout(static_cast<int>(sample.nodes.size()), sample.links),
                       .links = sample.links,
                       .arrows = type.directed};
  for (const Node node : sample.nodes) {
    const bool second_mode = type.bipartite() && node >= type.first_mode;
    drawing.nodes.push_back(
        {.colour = colouring ? colouring->factor.codes[node] : int{second_mode},
         .square = second_mode,
         .label =
             std::string(graph.nodes() <= most_labelled_nodes ? network.nodes.ids[node] : "")});
  }
  if (colouring) {
    for (const std::string& level : colouring->factor.levels) {
      drawing.legend.push_back({static_cast<int>(drawing.legend.size()), false, level});
    }
  } else if (type.bipartite()) {
    drawing.legend = {{0, false, "mode 1"}, {1, true, "mode 2"}};
  }

  std::string caption = "Nodes lie near those that they reach in few steps.";
  if (sample.nodes.size() < graph.nodes()) {
    caption = fmt::format(
        "Only a part is drawn: {} of the {}, taken breadth first from a random one, and the {} "
        "among them. {}",
        sample.nodes.size(), counted(graph.nodes(), "node"),
        counted(std::ssize(sample.links), "tie"), caption);
  }
  if (colouring) caption += fmt::format(" Colours show {}.", colouring->attribute);
  if (type.directed) caption += " Arrows point from sender to receiver.";
  if (type.bipartite()) caption += " Circles are of mode 1, and squares of mode 2.";
  if (!network.missing.empty()) caption += " Missing ties are not drawn.";
  return {std::move(drawing), std::move(caption)};
}

}  // namespace vrbea::report
