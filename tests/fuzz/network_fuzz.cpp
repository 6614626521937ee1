// An input is a network's file, then after each "\n@@\n" a node table, a covariate's file,
// settings as lines NAME=VALUE, and the missing dyads. The setting edgecov=X names an attribute of
// the edges, and d=X one of the covariate's. It must be read into a sound network, or get an
// InputError.

#include <algorithm>
#include <set>

#include "memory_file.hpp"
#include "read/read_network.hpp"
#include "support/error.hpp"
#include "target.hpp"

namespace vrbea::test {
namespace {

void check(const Network& network) {
  const NodeTable& nodes = network.nodes;
  std::set<std::string_view> ids;
  for (std::size_t i = 0; i < nodes.ids.size(); ++i) ids.insert(nodes.ids[i]);
  require(ids.size() == nodes.ids.size() && ids.size() == network.graph.nodes());
  const GraphType type = network.graph.type();
  require(!(type.directed && type.bipartite()) && type.first_mode < network.graph.nodes());
  for (const auto& [name, values] : network.edge_covariates)
    require(values.directed() == type.directed);
  require(Graph(network.graph.nodes(), network.missing, type).edges() == network.missing);
  for (const auto [from, to] : network.missing) require(!network.graph.has_edge(from, to));
  require(nodes.lines.empty() || nodes.lines.size() == ids.size());
  for (const Attribute& attribute : nodes.attributes) require(attribute.size() == ids.size());
  for (const Attribute& attribute : nodes.attributes) {
    // One column that a model could not use must not keep the others from being checked.
    try {
      const Factor factor = nodes.factor(attribute.name());
      require(factor.codes.size() == ids.size());
      for (const std::int32_t code : factor.codes)
        require(code >= 0 && code < factor.levels.size());
      require(std::set(factor.levels.begin(), factor.levels.end()).size() == factor.levels.size());
      require(nodes.numbers(attribute.name()).size() == ids.size());
    } catch (const InputError&) {
      continue;
    }
  }
}

}  // namespace

void try_input(std::string_view text) {
  const std::string_view network = take_until(text, "\n@@\n");
  const std::string_view nodes = take_until(text, "\n@@\n");
  const std::string_view covariate = take_until(text, "\n@@\n");
  const MemoryFile network_file(network);
  const MemoryFile node_file(nodes);
  const MemoryFile covariate_file(covariate);
  NetworkSource source{.path = network_file.path()};
  if (!nodes.empty()) source.nodes = node_file.path();
  if (!covariate.empty()) source.edgecov = {covariate_file.path().insert(0, "d=")};
  std::string_view settings = take_until(text, "\n@@\n");
  const MemoryFile missing_file(text);
  if (!text.empty()) source.missing = missing_file.path();
  EdgecovCalls calls;
  while (!settings.empty()) {
    std::string_view value = take_until(settings, "\n");
    const std::string_view name = take_until(value, "=");
    if (name == "edgecov" || name == "d") calls.emplace_back(name, value);
    for (const InputSetting& setting : input_settings()) {
      if (setting.name == name) source.*setting.field = value;
    }
  }
  check(
      (network.empty() && !nodes.empty() ? read_nodes(source, calls) : read_network(source, calls))
          .network);
}

}  // namespace vrbea::test
