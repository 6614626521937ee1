// An input is a formula, then after each "\n@@\n" its constraints, and its offsets' coefficients
// with commas between them. It must give a model with sound statistics, or an InputError.

#include <array>
#include <cmath>
#include <utility>

#include "model/model.hpp"
#include "model/term_request.hpp"
#include "model/terms/edgecov.hpp"
#include "support/error.hpp"
#include "support/text.hpp"
#include "target.hpp"

namespace vrbea::test {
namespace {

Network small_network(Graph graph) {
  Network network = plain_network(std::move(graph));
  const auto add = [&](const char* name, std::initializer_list<const char*> values) {
    Attribute& attribute = network.nodes.attributes.emplace_back(name);
    for (const char* value : values) attribute.push_back(value);
  };
  add("g", {"a", "b", "a", "c", "b"});
  add("x", {"1", "-2.5", "0", "1e6", "1"});
  add("ok", {"TRUE", "FALSE", "TRUE", "TRUE", "FALSE"});
  add("gap", {"1", "", "2", "3", "4"});
  network.edge_covariates["d"] = DyadValues(5, {{{0, 1}, 0.5}, {{3, 4}, -2}});
  return network;
}

/// The chains add up one dyad at a time, and the estimators take one node for each class.
void check_dyads(const Model& model, const Graph& graph, const std::vector<double>& statistics) {
  std::vector<double> sums(model.size());
  std::vector<double> sizes(model.size(), 1);
  for (const Edge& edge : graph.edges()) {
    std::vector<double> row(model.size());
    model.add_dyadic({&edge, 1}, row.data());
    for (std::size_t k = 0; k < row.size(); ++k) {
      sums[k] += row[k];
      sizes[k] += std::abs(row[k]);
    }
  }
  for (std::size_t k = 0; k < model.size(); ++k) {
    require(!model.coefficients()[k].dyad_independent() ||
            std::abs(sums[k] - statistics[k]) <= 1e-9 * sizes[k]);
  }
  require(model.covariates(model.classes()).size() <= model.size());
}

void check(std::string_view formula, const ModelSettings& settings, const Network& network) {
  require(edgecov_calls(formula).size() <= formula.size());
  const Model model(formula, network, settings);
  const std::vector<double> statistics = model.statistics(network.graph);
  require(statistics.size() == model.size() && model.size() <= most_coefficients);
  for (std::size_t k = 0; k < model.size(); ++k) {
    const Coefficient& coefficient = model.coefficients()[k];
    const double slack = 1e-9 * (1 + std::abs(statistics[k]));
    require(std::isfinite(statistics[k]) && !coefficient.name.empty());
    require(statistics[k] >= coefficient.lowest - slack &&
            statistics[k] <= coefficient.highest + slack);
  }
  check_dyads(model, network.graph, statistics);
  require(model.space().size() <= network.graph.dyad_count());
}

ModelSettings settings_in(std::string_view text) {
  ModelSettings settings{.constraints = std::string(take_until(text, "\n@@\n"))};
  while (!text.empty()) {
    const std::string_view value = take_until(text, ",");
    const double infinity = value.starts_with('-') ? -unbounded : unbounded;
    settings.offset_coef.push_back(parse_number(value).value_or(infinity));
  }
  return settings;
}

}  // namespace

void try_input(std::string_view text) {
  static const std::array networks{
      small_network(Graph(5, {{0, 1}, {0, 2}, {1, 2}, {2, 3}})),
      small_network(Graph(5, {{0, 1}, {1, 0}, {0, 2}, {2, 1}, {2, 3}}, {.directed = true})),
      small_network(Graph(5, {{0, 2}, {0, 3}, {1, 2}, {1, 3}, {1, 4}}, {.first_mode = 2}))};
  const std::string_view formula = take_until(text, "\n@@\n");
  const ModelSettings settings = settings_in(text);
  std::size_t refusals = 0;
  for (const Network& network : networks) {
    try {
      check(formula, settings, network);
    } catch (const InputError&) {
      if (++refusals == networks.size()) throw;
    }
  }
}

}  // namespace vrbea::test
