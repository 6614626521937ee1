#pragma once

#include <cmath>
#include <functional>
#include <numeric>
#include <span>
#include <vector>

#include <gtest/gtest.h>

#include "helpers/graphs.hpp"
#include "sample/chain.hpp"

namespace vrbea::test {

using GraphFilter = std::function<bool(const Graph&)>;

/// In the order of `for_each_graph`, and 0 for those that `allowed` rejects.
inline std::vector<double> probabilities_of(const Model& model, std::span<const double> theta,
                                            const GraphFilter& allowed = {}) {
  std::vector<double> weights;
  for_each_graph(
      model.nodes(),
      [&](const Graph& graph) {
        if (allowed && !allowed(graph)) return weights.push_back(0);
        const std::vector<double> s = model.statistics(graph);
        weights.push_back(std::exp(std::inner_product(s.begin(), s.end(), theta.begin(), 0.0)));
      },
      model.space().type());
  const double total = std::reduce(weights.begin(), weights.end());
  for (double& weight : weights) weight /= total;
  return weights;
}

/// How often a chain is at each graph, in that order. Its statistics must stay those of its graph.
inline std::vector<double> visits_of(const Target& target, const Graph& start, double draws,
                                     std::int64_t interval) {
  const Model& model = target.model();
  const std::vector<Edge> dyads = random_graph(start.nodes(), 1.0, 0, start.type()).edges();
  Chain chain(target, start, model.statistics(start), Random(1, "test"));
  std::vector<double> counts(std::size_t{1} << dyads.size());
  for (int t = 0; t < draws; ++t) {
    chain.run(interval);
    std::size_t number = 0;
    for (std::size_t d = 0; d < dyads.size(); ++d)
      number |= std::size_t{chain.graph().has_edge(dyads[d].from, dyads[d].to)} << d;
    ++counts[number];
  }
  std::vector<double> tracked(model.size());
  chain.measure(tracked);
  const std::vector<double> counted = model.statistics(chain.graph().snapshot());
  for (std::size_t a = 0; a < tracked.size(); ++a) EXPECT_NEAR(tracked[a], counted[a], 1e-8);
  return counts;
}

/// By Pearson's statistic, from draws that are `interval` proposals apart and so nearly
/// independent.
inline void expect_stationary(const Target& target, const Graph& start, std::int64_t interval,
                              const GraphFilter& allowed = {}) {
  const std::vector<double> chances = probabilities_of(target.model(), target.theta(), allowed);
  const auto graphs =
      static_cast<double>(std::ranges::count_if(chances, [](double p) { return p > 0; }));
  ASSERT_GT(graphs, 4);
  const double draws = 25000 + 5 * graphs;
  const std::vector<double> counts = visits_of(target, start, draws, interval);
  double pearson = 0;
  for (std::size_t g = 0; g < counts.size(); ++g) {
    const double expected = draws * chances[g];
    if (expected + counts[g] > 0) pearson += std::pow(counts[g] - expected, 2) / expected;
  }
  EXPECT_LT(pearson, graphs - 1 + 4 * std::sqrt(2 * (graphs - 1)));
}

}  // namespace vrbea::test
