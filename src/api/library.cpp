// The public interface, in terms of the layers below it.
//
// Its names are also those of internal types. The public header comes last, so that the internal
// headers see only their own; here `Network` is the public type and `vrbea::Network` the internal.

#include <algorithm>
#include <limits>

#include <fmt/core.h>

#include "app/arguments.hpp"
#include "app/run.hpp"
#include "estimate/option_table.hpp"
#include "model/terms/edgecov.hpp"
#include "read/read_network.hpp"
#include "support/error.hpp"
#include "vrbea/vrbea.hpp"

namespace vrbea::v1 {

struct Network::Data : LoadedNetwork {};
struct Fit::Data : vrbea::Fit {};

struct Access {
  static Network wrap(LoadedNetwork loaded) {
    return Network(std::make_shared<const Network::Data>(Network::Data{std::move(loaded)}));
  }
  static v1::Fit wrap(vrbea::Fit result) {
    return Fit(std::make_shared<const Fit::Data>(Fit::Data{std::move(result)}));
  }
  static const vrbea::Network& inside(const Network& network) { return network.data_->network; }
};

namespace {

template <class Work>
auto with_public_errors(const Work& work) {
  try {
    return work();
  } catch (const vrbea::InputError& error) {
    throw InputError(error.what());
  }
}

/// An option's name is that of its flag, with `_` for `-` if the caller likes.
void take_options(const Options& options, const app::Arguments& arguments,
                  std::string_view function) {
  for (const auto& [name, value] : options) {
    std::string flag = name;
    std::ranges::replace(flag, '_', '-');
    const auto argument = std::ranges::find_if(arguments, [&](const app::Argument& candidate) {
      return candidate.name == (candidate.name.starts_with("--no-") ? "--no-" : "--") + flag;
    });
    if (argument == arguments.end()) {
      throw InputError(fmt::format("'{}' is not an option of {}.", name, function));
    }
    try {
      if (value.empty() && argument->value.empty()) throw vrbea::InputError("give true or false.");
      argument->take(value);
    } catch (const vrbea::InputError& error) {
      throw InputError(fmt::format("{}: {}", name, error.what()));
    }
  }
}

app::Argument model_to_read_for(EdgecovCalls& calls) {
  return {"--model", "FORMULA", "",
          [&calls](const std::string& text) { calls = edgecov_calls(text); }};
}

Graph graph_of(Network::Node nodes, const Network::Edges& pairs, GraphType type) {
  std::vector<Edge> edges;
  edges.reserve(pairs.size());
  for (const auto& [from, to] : pairs) edges.push_back({from, to});
  try {
    return {nodes, std::move(edges), type};
  } catch (const std::invalid_argument& error) {
    throw InputError(error.what());
  }
}

LoadedNetwork from_edges(Network::Node nodes, const Network::Edges& pairs, GraphType type = {}) {
  if (nodes < 2) throw InputError("a network needs at least two nodes.");
  return {.network = plain_network(graph_of(nodes, pairs, type))};
}

Network::Edges pairs_of(const std::vector<Edge>& edges) {
  Network::Edges pairs;
  pairs.reserve(edges.size());
  for (const auto [from, to] : edges) pairs.emplace_back(from, to);
  return pairs;
}

}  // namespace

InputError::~InputError() = default;

Network::Network(std::shared_ptr<const Data> data) : data_(std::move(data)) {}
Network::Network(Node nodes, const Edges& edges)
    : Network(Access::wrap(from_edges(nodes, edges))) {}

Network Network::directed(Node nodes, const Edges& arcs) {
  return Access::wrap(from_edges(nodes, arcs, {.directed = true}));
}

Network Network::bipartite(Node first_mode, Node second_mode, const Edges& edges) {
  if (first_mode < 1 || second_mode < 1 ||
      first_mode > std::numeric_limits<Node>::max() - second_mode) {
    throw InputError("a bipartite network needs nodes in both modes, and fewer than 2^31 in all.");
  }
  return Access::wrap(from_edges(first_mode + second_mode, edges, {.first_mode = first_mode}));
}

std::string Network::kind() const { return std::string(data_->network.graph.type().name()); }
Network::Node Network::first_mode() const { return data_->network.graph.type().first_mode; }
Network::Node Network::node_count() const { return data_->network.graph.nodes(); }
std::int64_t Network::edge_count() const { return data_->network.graph.edge_count(); }
std::string Network::summary() const { return data_->summary; }
std::vector<std::string> Network::warnings() const { return data_->warnings; }

std::vector<std::string> Network::ids() const {
  std::vector<std::string> all(node_count());
  for (Node i = 0; i < node_count(); ++i) all[i] = data_->network.nodes.ids[i];
  return all;
}

Network::Edges Network::edges() const { return pairs_of(data_->network.graph.edges()); }
Network::Edges Network::missing() const { return pairs_of(data_->network.missing); }

Network Network::with_missing(const Edges& dyads) const {
  LoadedNetwork copy{.network = data_->network, .warnings = data_->warnings};
  const Graph& graph = copy.network.graph;
  copy.network.missing = graph_of(graph.nodes(), dyads, graph.type()).edges();
  for (const auto [from, to] : copy.network.missing) {
    if (graph.has_edge(from, to))
      throw InputError(fmt::format("{}-{} is an edge, so it cannot be missing.", from, to));
  }
  return Access::wrap(std::move(copy));
}

Fit::Fit(std::shared_ptr<const Data> data) : data_(std::move(data)) {}

bool Fit::converged() const { return data_->status == Status::converged; }
std::string Fit::status() const { return std::string(name_of(data_->status)); }
std::string Fit::message() const { return data_->message; }
std::vector<std::string> Fit::warnings() const { return data_->warnings; }
std::string Fit::method() const { return std::string(name_of(data_->method)); }
std::vector<std::string> Fit::names() const { return data_->names; }
std::vector<double> Fit::observed() const { return data_->observed; }
std::vector<double> Fit::estimates() const { return data_->estimate; }
std::vector<double> Fit::covariance() const { return data_->covariance; }
double Fit::loglik() const { return data_->loglik; }
double Fit::null_loglik() const { return data_->null_loglik; }
double Fit::aic() const { return data_->aic(); }
double Fit::bic() const { return data_->bic(); }

std::vector<bool> Fit::offsets() const {
  std::vector<bool> flags = data_->offset;
  flags.resize(data_->names.size());
  return flags;
}

std::vector<double> Fit::monte_carlo_errors() const {
  std::vector<double> errors = data_->mc_error;
  errors.resize(data_->names.size(), missing);
  return errors;
}

std::vector<double> Fit::standard_errors() const {
  std::vector<double> errors(data_->names.size());
  for (std::size_t k = 0; k < errors.size(); ++k) errors[k] = data_->standard_error(k);
  return errors;
}

Network read_network(const std::string& path, const Options& options) {
  NetworkSource source{.path = path};
  EdgecovCalls calls;
  take_options(options, app::joined({app::network_arguments(source), {model_to_read_for(calls)}}),
               "read_network");
  return with_public_errors([&] { return Access::wrap(vrbea::read_network(source, calls)); });
}

Network read_nodes(const std::string& path, const Options& options) {
  NetworkSource source{.nodes = path};
  app::Arguments arguments = app::node_arguments(source);
  std::erase_if(arguments, [](const app::Argument& flag) { return flag.name == "--nodes"; });
  EdgecovCalls calls;
  arguments.push_back(model_to_read_for(calls));
  take_options(options, arguments, "read_nodes");
  return with_public_errors([&] { return Access::wrap(vrbea::read_nodes(source, calls)); });
}

Fit fit(const Network& network, const std::string& formula, const Options& options) {
  FitOptions chosen;
  Resources resources;
  const app::Arguments means{app::threads_argument(resources.threads),
                             app::memory_argument(resources.memory)};
  take_options(options, app::joined({app::estimator_arguments(chosen), means}), "fit");
  return with_public_errors([&] {
    return Access::wrap(app::fit(Access::inside(network).graph,
                                 Model(formula, Access::inside(network), chosen.model), chosen,
                                 resources)
                            .fit);
  });
}

Network simulate(const Network& nodes, const std::string& formula,
                 const std::vector<double>& coefficients, const Options& options) {
  FitOptions chosen{.start = coefficients};
  Simulation draws;
  take_options(options,
               {{"--scale", "NAME", "", app::into_option(chosen, "scale")},
                {"--seed", "N", "", app::into_option(chosen, "seed")},
                {"--offset-coef", "A,B,...", "", app::into_option(chosen, "offset_coef")},
                {"--constraints", "FORMULA", "", app::into_option(chosen, "constraints")},
                app::burn_in_argument(draws.burn_in)},
               "simulate");
  return with_public_errors([&] {
    LoadedNetwork result{.network = Access::inside(nodes)};
    const Model model(formula, result.network, chosen.model);
    result.network.missing.clear();
    const auto keep = [&](std::int64_t, const Graph& graph) { result.network.graph = graph; };
    if (app::simulate(model, chosen, "the vector", draws, keep) > 0) {
      result.warnings.emplace_back(
          "The chain had not settled, so the network may be untypical of the model. Choose a long "
          "burn-in.");
    }
    return Access::wrap(std::move(result));
  });
}

std::string version() { return VRBEA_VERSION; }

}  // namespace vrbea::v1
