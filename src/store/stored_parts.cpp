#include "store/stored_parts.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <stdexcept>

#include "estimate/option_table.hpp"
#include "support/error.hpp"

namespace vrbea::store {
namespace {

std::vector<std::string> strings(const TextColumn& column) {
  std::vector<std::string> texts(column.size());
  for (std::size_t i = 0; i < texts.size(); ++i) texts[i] = column[i];
  return texts;
}

void save_dyads(const hdf5::Group& group, const std::string& name, const std::vector<Edge>& dyads) {
  std::vector<Node> ends;
  ends.reserve(2 * dyads.size());
  for (const Edge& dyad : dyads) ends.insert(ends.end(), {dyad.from, dyad.to});
  group.write(name, ends, {std::ssize(dyads), 2});
}

std::vector<Edge> load_dyads(const hdf5::Group& group, const std::string& name, Node nodes,
                             GraphType type) {
  const std::vector<Node> ends = group.read<Node>(name, 2 * group.shape(name).front());
  std::vector<Edge> dyads(ends.size() / 2);
  for (std::size_t e = 0; e < dyads.size(); ++e) {
    dyads[e] = {ends[2 * e], ends[2 * e + 1]};
    const auto [low, high] = std::minmax(dyads[e].from, dyads[e].to);
    const bool in_order = type.directed || low == dyads[e].from;
    const bool joins_modes =
        !type.bipartite() || (low < type.first_mode && high >= type.first_mode);
    if (low < 0 || low == high || high >= nodes || !in_order || !joins_modes) group.damaged(name);
  }
  return dyads;
}

void save_covariate(const hdf5::Group& group, const DyadValues& covariate) {
  std::vector<Edge> dyads;
  std::vector<double> values;
  for (const DyadValues::Entry& entry : covariate.entries()) {
    dyads.push_back(entry.dyad);
    values.push_back(entry.value);
  }
  save_dyads(group, "dyads", dyads);
  group.write("values", values);
}

DyadValues load_covariate(const hdf5::Group& group, Node nodes, GraphType type) {
  const std::vector<Edge> dyads = load_dyads(group, "dyads", nodes, type);
  const std::vector<double> values = group.read<double>("values", std::ssize(dyads));
  std::vector<DyadValues::Entry> entries(dyads.size());
  for (std::size_t e = 0; e < entries.size(); ++e) {
    if (!std::isfinite(values[e])) group.damaged("values");
    entries[e] = {dyads[e], values[e]};
  }
  try {
    return {nodes, std::move(entries), type.directed};
  } catch (const std::invalid_argument&) {
    group.damaged("dyads");
  }
}

std::vector<Edge> load_missing(const hdf5::Group& group, const Graph& graph) {
  std::vector<Edge> dyads = load_dyads(group, "missing", graph.nodes(), graph.type());
  const auto is_tie = [&](Edge dyad) { return graph.has_edge(dyad.from, dyad.to); };
  if (std::ranges::adjacent_find(dyads, std::greater_equal()) != dyads.end() ||
      std::ranges::any_of(dyads, is_tie)) {
    group.damaged("missing");
  }
  return dyads;
}

/// A file without a kind is undirected.
GraphType load_type(const hdf5::Group& group, Node nodes) {
  if (!group.has_attribute("kind")) return {};
  const std::string kind = group.text("kind");
  const std::int64_t first_mode = group.integer("first_mode");
  if (first_mode < 0 || first_mode >= nodes) group.damaged("first_mode");
  const GraphType type{kind == "directed", kind == "bipartite" ? static_cast<Node>(first_mode) : 0};
  if (type.name() != kind) group.too_new("kind", kind);
  return type;
}

}  // namespace

// A user's name may hold a slash, which HDF5 would read as a path. So names are listed in an
// array, and what belongs to each is stored under its position.

void save(const hdf5::Group& group, const NodeTable& nodes) {
  group.write("ids", strings(nodes.ids));
  const hdf5::Group attributes = group.add_group("attributes");
  std::vector<std::string> names;
  for (const Attribute& attribute : nodes.attributes) {
    attributes.write(std::to_string(names.size()), strings(attribute));
    names.push_back(attribute.name());
  }
  attributes.write("names", names);
}

NodeTable load_nodes(const hdf5::Group& group) {
  NodeTable nodes;
  for (const std::string& id : group.texts("ids")) nodes.ids.push_back(id);
  const hdf5::Group attributes = group.group("attributes");
  for (const std::string& name : attributes.texts("names")) {
    const std::string position = std::to_string(nodes.attributes.size());
    Attribute& attribute = nodes.attributes.emplace_back(name);
    for (const auto& text : attributes.texts(position, std::ssize(nodes.ids)))
      attribute.push_back(text);
  }
  return nodes;
}

void save(const hdf5::Group& group, const Network& network) {
  const GraphType type = network.graph.type();
  group.set({{"kind", std::string(type.name())}, {"first_mode", std::int64_t{type.first_mode}}});
  save(group, network.nodes);
  save_dyads(group, "edges", network.graph.edges());
  if (!network.missing.empty()) save_dyads(group, "missing", network.missing);
  const hdf5::Group covariates = group.add_group("edge_covariates");
  std::vector<std::string> names;
  for (const auto& [name, covariate] : network.edge_covariates) {
    save_covariate(covariates.add_group(std::to_string(names.size())), covariate);
    names.push_back(name);
  }
  covariates.write("names", names);
}

Network load_network(const hdf5::Group& group) {
  Network network{.nodes = load_nodes(group)};
  const auto nodes = static_cast<Node>(network.nodes.ids.size());
  const GraphType type = load_type(group, nodes);
  network.graph = Graph(nodes, load_dyads(group, "edges", nodes, type), type);
  if (group.has("missing")) network.missing = load_missing(group, network.graph);
  const hdf5::Group covariates = group.group("edge_covariates");
  int position = 0;
  for (const std::string& name : covariates.texts("names")) {
    network.edge_covariates[name] =
        load_covariate(covariates.group(std::to_string(position++)), nodes, type);
  }
  return network;
}

void save(const hdf5::Group& group, const FitOptions& options) {
  for (const Option& option : option_table()) group.set(option.name, option.get(options));
}

void load_option(const hdf5::Group& group, const std::string& name, FitOptions& options) {
  const Option* option = find_option(name);
  if (option == nullptr) return;
  try {
    if (const std::string text = group.text(name); !text.empty()) option->set(options, text);
  } catch (const InputError&) {
    group.damaged(name);
  }
}

FitOptions load_options(const hdf5::Group& group) {
  FitOptions options;
  for (const auto& attribute : group.attributes()) load_option(group, attribute.first, options);
  return options;
}

void save(const hdf5::Group& group, const Trace& trace) {
  const std::int64_t columns = std::ssize(trace.columns);
  group.write("columns", trace.columns);
  group.write("values", trace.values,
              {columns == 0 ? 0 : std::ssize(trace.values) / columns, columns});
}

Trace load_trace(const hdf5::Group& group) {
  Trace trace{.columns = group.texts("columns")};
  const hdf5::Shape shape = group.shape("values");
  if (shape.size() != 2 || shape[1] != std::ssize(trace.columns)) group.damaged("values");
  trace.values = group.read<double>("values");
  return trace;
}

void save(const hdf5::Group& group, const Labels& labels) {
  for (const auto& [name, text] : labels) group.set(name, text);
}

Labels load_labels(const hdf5::Group& group) {
  Labels labels;
  for (const auto& attribute : group.attributes()) {
    labels.emplace_back(attribute.first, group.text(attribute.first));
  }
  return labels;
}

}  // namespace vrbea::store
