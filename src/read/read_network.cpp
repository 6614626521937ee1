#include "read/read_network.hpp"

#include <algorithm>
#include <new>
#include <set>

#include "network/counts.hpp"
#include "read/formats/formats.hpp"
#include "read/formats/node_file.hpp"
#include "read/missing_ties.hpp"
#include "read/node_index.hpp"
#include "read/text/unsupported.hpp"
#include "read/text/words.hpp"
#include "read/ties.hpp"

namespace vrbea {
namespace {

using read::Input;
using read::NodeIndex;
using read::ParsedNetwork;
using read::shown;
using read::Table;

/// Of the settings, a further file takes those that concern every file.
NetworkSource further_settings(const NetworkSource& source) {
  NetworkSource settings;
  for (const InputSetting& setting : input_settings()) {
    if (setting.scope == InputSetting::Scope::every_file)
      settings.*setting.field = source.*setting.field;
  }
  return settings;
}

/// A file of pairs among the nodes of `graph`. Of several relations it takes that called `name`.
ParsedNetwork parse_pairs(Input& input, const NodeIndex& index, const Graph& graph,
                          const std::string& name) {
  if (graph.type().bipartite()) input.expect_modes(graph.mode(1).size(), graph.mode(2).size());
  const auto is_known = [&](std::string_view id) { return index.has(id); };
  ParsedNetwork parsed = parse_network(input, is_known);
  if (!parsed.undecided) return parsed;
  input.choose_relation(name);
  return parse_network(input, is_known);
}

void add_covariate(const std::string& name, const Input& input, ParsedNetwork& parsed,
                   const read::NodeMap& place, LoadedNetwork& loaded) {
  DyadValues values = make_covariate(input, parsed, place, loaded.network.graph);
  if (values.entries().empty()) input.warn(0, "the covariate is 0 for every pair.");
  loaded.summary += fmt::format("; edgecov {} is not 0 on {}", shown(name),
                                counted(values.entries().size(), "pair"));
  loaded.network.edge_covariates.emplace(name, std::move(values));
}

void read_covariates(const NetworkSource& source, const EdgecovCalls& calls, const NodeIndex& index,
                     LoadedNetwork& loaded) {
  std::set<std::string> names;
  for (const std::string& pair : source.edgecov) {
    const std::size_t equals = pair.find('=');
    if (equals == 0 || equals == std::string::npos || equals + 1 == pair.size()) {
      throw InputError(fmt::format("--edgecov takes NAME=FILE, not {}.", shown(pair)));
    }
    const std::string name = pair.substr(0, equals);
    if (!names.insert(name).second)
      throw InputError(fmt::format("--edgecov gives {} twice.", shown(name)));
    std::set<std::string> attributes;
    for (const auto& [x, attribute] : calls) {
      if (x == name) attributes.insert(attribute);
    }
    if (attributes.empty()) attributes.emplace();
    Input input(pair.substr(equals + 1), further_settings(source), loaded.warnings, name);
    for (const std::string& attribute : attributes) {
      if (!attribute.empty()) input.choose_attribute(attribute);
      input.choose_relation("");
      ParsedNetwork parsed = parse_pairs(input, index, loaded.network.graph, input.covariate());
      if (attribute == *attributes.rbegin()) input.close();
      add_covariate(attribute.empty() ? name : fmt::format("{}${}", name, attribute), input, parsed,
                    index.place_pairs(input, parsed), loaded);
    }
  }
}

/// The attributes that no --edgecov supplies.
std::set<std::string> own_attributes(const NetworkSource& source, const EdgecovCalls& calls) {
  const auto is_given = [&](const std::string& name) {
    return std::ranges::any_of(
        source.edgecov, [&](const std::string& pair) { return pair.starts_with(name + '='); });
  };
  std::set<std::string> attributes;
  for (const auto& [x, attribute] : calls) {
    if (!attribute.empty() && !is_given(x) && !is_given(attribute)) attributes.insert(attribute);
  }
  return attributes;
}

/// Then edgecov(x, attribute) most likely means another network by x.
void warn_if_only_on_ties(const Input& input, const std::string& name, const Network& network) {
  const auto is_on_tie = [&](const DyadValues::Entry& entry) {
    return network.graph.has_edge(entry.dyad.from, entry.dyad.to);
  };
  if (!std::ranges::all_of(network.edge_covariates.at(name).entries(), is_on_tie)) return;
  input.warn(0,
             "edgecov takes {} from this file, where only ties have it, so it predicts them "
             "perfectly. If edgecov(x, ...) means another network, give it with --edgecov x=FILE.",
             shown(name));
}

/// The network's file: its ties, and the values of each attribute that it is expected to have.
struct NetworkFile {
  ParsedNetwork ties;
  std::vector<ParsedNetwork> attributes;
};

NetworkFile parse_network_file(Input& input, const read::KnownId& is_known,
                               std::vector<std::string>& warnings) {
  NetworkFile file{parse_network(input, is_known)};
  const std::string weight = input.settings().weight;
  const std::size_t warned = warnings.size();
  for (const std::string& name : input.expected_attributes()) {
    if (!read::is_one_of(file.ties.format, {"edge list", "GraphML", "GML"})) {
      input.fail(
          0,
          "edgecov asks for the edge attribute {}, but the file has none: it was read as {}. "
          "Give the values with --edgecov {}=FILE.",
          shown(name), file.ties.format, name);
    }
    input.choose_attribute(name);
    file.attributes.push_back(parse_network(input, is_known));
    input.choose_ties(weight);
  }
  warnings.resize(warned);  // they were given the first time
  input.close();
  return file;
}

/// The network's file and the node table are read together: each helps to recognise the other's
/// header.
std::pair<NetworkFile, NodeIndex> read_with_nodes(Input& input,
                                                  std::vector<std::string>& warnings) {
  const Input nodes(input.settings().nodes, input.settings(), warnings);
  refuse_unsupported_text(nodes);
  const Table table(nodes, Table::Subject::nodes);
  NetworkFile file = parse_network_file(
      input, [&](std::string_view id) { return mentions(table, id); }, warnings);
  const read::IdIndex& used = file.ties.ids;
  bool spaced = false;
  for (Node i = 0; i < used.size() && table.delimiter() == ' '; ++i)
    spaced = spaced || used[i].find(' ') != std::string_view::npos;
  NodeIndex index(nodes, spaced && nodes.text().find('"') == std::string_view::npos
                             ? read_node_file(Table(nodes, Table::Subject::ids), file.ties)
                             : read_node_file(table, file.ties));
  return {std::move(file), std::move(index)};
}

std::pair<NetworkFile, NodeIndex> read_alone(Input& input, std::vector<std::string>& warnings) {
  NetworkFile file = parse_network_file(input, {}, warnings);
  NodeIndex index(input, file.ties);
  return {std::move(file), std::move(index)};
}

void read_missing(const NetworkSource& source, const NodeIndex& index, read::MissingTies& missing,
                  LoadedNetwork& loaded) {
  Input input(source.missing, further_settings(source), loaded.warnings);
  input.expect_missing();
  const ParsedNetwork parsed = parse_pairs(input, index, loaded.network.graph, "");
  input.close();
  if (parsed.loops > 0) input.warn(0, "dropped {}.", counted(parsed.loops, "loop"));
  missing.add(input, parsed, index.place_pairs(input, parsed), loaded.network.graph);
}

std::string summary_of(const Input& input, const ParsedNetwork& parsed, const Network& network) {
  std::string summary =
      fmt::format("{}: {}, {}", input.path(), parsed.format, size_text(network.graph));
  if (!network.missing.empty() || !input.settings().missing.empty())
    summary += ", " + counted(network.missing.size(), "missing dyad");
  summary += ", " + counted(count_isolates(network.graph), "isolate");
  if (parsed.nodes == ParsedNetwork::Nodes::from_ties && input.settings().nodes.empty()) {
    summary += " (without --nodes, only the ids in the list count)";
  }
  for (const std::string& note : parsed.notes) summary += "; " + note;
  return summary;
}

NodeIndex load_ties(const NetworkSource& source, const EdgecovCalls& calls, LoadedNetwork& loaded) {
  Input input(source.path, source, loaded.warnings);
  for (const std::string& name : own_attributes(source, calls)) input.expect_attribute(name);
  auto [file, index] =
      (source.nodes.empty() ? read_alone : read_with_nodes)(input, loaded.warnings);
  ParsedNetwork& parsed = file.ties;
  read::NodeMap place = index.place_network(input, parsed);
  if (index.size() < 2) {
    input.fail(
        0,
        "the network has {}, and needs at least two. Nodes without edges are listed with --nodes.",
        counted(index.size(), "node"));
  }
  const GraphType type = index.settle_type(input, parsed, place);
  Network& network = loaded.network;
  read::MissingTies missing(input, parsed, place, index.size(), type);
  network.graph = make_graph(input, parsed, place, index.size(), type);
  missing.add(input, parsed, place, network.graph);
  if (!source.missing.empty()) read_missing(source, index, missing, loaded);
  network.missing = std::move(missing).finish(input, parsed, network.graph);
  loaded.summary = summary_of(input, parsed, network);
  for (std::size_t k = 0; k < file.attributes.size(); ++k) {
    // A column's name may decide which two hold the ends.
    if (file.attributes[k].ids.texts() != parsed.ids.texts())
      input.fail(0, "it is not clear which columns hold the ends of an edge. Give --columns.");
    add_covariate(input.expected_attributes()[k], input, file.attributes[k], place, loaded);
    warn_if_only_on_ties(input, input.expected_attributes()[k], network);
  }
  return std::move(index);
}

NodeIndex load_node_table(const NetworkSource& source, const EdgecovCalls& /*calls*/,
                          LoadedNetwork& loaded) {
  const Input input(source.nodes, source, loaded.warnings);
  refuse_unsupported_text(input);
  NodeIndex index(input, read_node_file(Table(input, Table::Subject::nodes), {}));
  read::NodeMap none;
  loaded.network.graph = Graph(index.size(), {}, index.settle_type(input, {}, none));
  loaded.summary = fmt::format("{}: node table, {}", source.nodes, counted(index.size(), "node"));
  return index;
}

/// NetworkX and igraph have no mark for a two-mode network but a node attribute.
void warn_of_modes(LoadedNetwork& loaded) {
  const Graph& graph = loaded.network.graph;
  if (graph.type().bipartite() || graph.edge_count() == 0) return;
  for (const Attribute& attribute : loaded.network.nodes.attributes) {
    if (!read::is_one_of(read::lowered(attribute.name()), {"bipartite", "mode", "type"})) continue;
    std::set<std::string_view> values;
    bool separates = true;
    for (Node i = 0; i < graph.nodes() && separates; ++i) {
      values.insert(attribute[i]);
      const auto differs = [&](Node j) { return attribute[j] != attribute[i]; };
      separates = values.size() <= 2 && std::ranges::all_of(graph.neighbours(i), differs);
    }
    if (!separates || values.contains("")) continue;
    loaded.warnings.push_back(
        fmt::format("every tie joins the two values of {0}, but the network was read as one mode. "
                    "If they are two, give --bipartite {0}.",
                    shown(attribute.name())));
  }
}

LoadedNetwork load(const NetworkSource& source, const EdgecovCalls& calls,
                   decltype(load_ties)* load_nodes) {
  source.check();
  try {
    LoadedNetwork loaded;
    NodeIndex index = load_nodes(source, calls, loaded);
    read_covariates(source, calls, index, loaded);
    loaded.network.nodes = std::move(index).table();
    warn_of_modes(loaded);
    return loaded;
  } catch (const std::bad_alloc&) {  // a limit such as `ulimit -v` shows only when it is reached
    throw InputError(fmt::format("{}: reading needs more memory than this process may have.",
                                 listed(source.files())));
  }
}

}  // namespace

LoadedNetwork read_network(const NetworkSource& source, const EdgecovCalls& calls) {
  return load(source, calls, load_ties);
}

LoadedNetwork read_nodes(const NetworkSource& source, const EdgecovCalls& calls) {
  return load(source, calls, load_node_table);
}

}  // namespace vrbea
