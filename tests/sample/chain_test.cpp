#include <cmath>
#include <numeric>
#include <vector>

#include <gtest/gtest.h>

#include "helpers/graphs.hpp"
#include "sample/ensemble.hpp"

namespace vrbea {
namespace {

struct Variant {
  const char* name;
  Proposals proposals;
  Graph empty{5, {}};
  const char* formula =
      "edges + nodematch('group') + absdiff('age') + gwesp(0.5, T) + kstar(2) + gwdsp(0.3, T) + "
      "degree(1)";
  std::vector<double> theta{-0.3, 0.9, -0.8, 0.35, -0.15, 0.1, 0.2};
};

class Stationary : public testing::TestWithParam<Variant> {};

/// Pearson's statistic over all the 1,024 or 4,096 graphs, from nearly independent draws. Closures
/// cannot reach every graph, so "alone" they keep a twentieth of the other proposal.
TEST_P(Stationary, DistributionIsTheModels) {
  const Variant& given = GetParam();
  const Node nodes = given.empty.nodes();
  const Model model(given.formula, test::with_attributes(given.empty));
  const std::vector<Edge> dyads = test::random_graph(nodes, 1.0, 0, given.empty.type()).edges();
  std::vector<double> weights;  // a graph's number has a bit for each of those dyads
  test::for_each_graph(
      nodes,
      [&](const Graph& graph) {
        const std::vector<double> s = model.statistics(graph);
        weights.push_back(
            std::exp(std::inner_product(s.begin(), s.end(), given.theta.begin(), 0.0)));
      },
      given.empty.type());

  Target target(model, given.proposals);
  target.set_parameters(given.theta, 4);
  Chain chain(target, given.empty, model.statistics(given.empty), Random(1, "test"));
  const double draws = 25000 + 5.0 * static_cast<double>(weights.size());
  std::vector<double> counts(weights.size());
  for (int t = 0; t < draws; ++t) {
    chain.run(given.proposals.triadic > 0.9 ? 500 : 120);
    std::size_t number = 0;
    for (std::size_t d = 0; d < dyads.size(); ++d) {
      number |= std::size_t{chain.graph().has_edge(dyads[d].from, dyads[d].to)} << d;
    }
    ++counts[number];
  }
  const double total = std::reduce(weights.begin(), weights.end());
  double pearson = 0;
  for (std::size_t g = 0; g < counts.size(); ++g) {
    const double expected = draws * weights[g] / total;
    pearson += std::pow(counts[g] - expected, 2) / expected;
  }
  const auto freedom = static_cast<double>(counts.size() - 1);
  EXPECT_LT(pearson, freedom + 4 * std::sqrt(2 * freedom));

  std::vector<double> tracked(model.size());
  chain.measure(tracked);
  const std::vector<double> counted = model.statistics(chain.graph().snapshot());
  for (std::size_t a = 0; a < tracked.size(); ++a) EXPECT_NEAR(tracked[a], counted[a], 1e-8);
}

constexpr auto lists = DynamicGraph::Rows::lists_only;

/// The chain closes two-paths of the kind that `formula` rewards.
Variant directed(const char* name, const char* formula, const Proposals& proposals) {
  return {name, proposals, Graph(4, {}, {.directed = true}), formula, {-0.5, 0.5, 0.8, 0.2}};
}
const Proposals mixed{.triadic = 0.4, .reciprocal = 0.2};

INSTANTIATE_TEST_SUITE_P(
    Proposals, Stationary,
    testing::Values(
        Variant{"tie_no_tie", {false, 0.0}}, Variant{"stratified", {true, 0.0}},
        Variant{"triadic", {false, 0.95}}, Variant{"tie_no_tie_and_triadic", {false, 0.5}},
        Variant{"all", {true, 0.6}}, Variant{"all_on_lists", {true, 0.6, lists}},
        directed("arcs", "edges + diff('age') + mutual + idegree(1)", {.reciprocal = 0.0}),
        directed("reciprocal", "edges + nodeicov('age') + mutual + odegree(1)", {false}),
        directed("otp", "edges + nodeocov('age') + mutual + gwesp(0.5, T)", mixed),
        directed("itp", "edges + nodematch('group') + mutual + ctriple", mixed),
        directed("osp", "edges + diff('age') + mutual + gwesp(0.5, T, type='OSP')", mixed),
        directed("isp_on_lists", "edges + diff('age') + mutual + gwesp(0.5, T, type='ISP')",
                 {.triadic = 0.4, .rows = lists}),
        Variant{"bipartite",
                {},
                Graph(7, {}, {.first_mode = 3}),
                "edges + b1factor('group') + b2cov('age') + b1star(2) + gwb2dsp(0.5, T)",
                {-0.3, 0.5, 0.6, -0.2, 0.2}},
        Variant{"bipartite_tie_no_tie",
                {false, 0.0, lists},
                Graph(7, {}, {.first_mode = 3}),
                "edges + diff('age') + cycle(4) + b2degree(1)",
                {-0.3, 0.7, 0.1, 0.3}}),
    [](const testing::TestParamInfo<Variant>& given) { return given.param.name; });

TEST(Target, ProposesWhatTheCoefficientsReward) {
  const Model model("mutual + ttriple + gwesp(0.5, T, type='ITP')",
                    plain_network(Graph(9, {}, {.directed = true})));
  Target target(model);
  target.set_parameters(std::vector{2.0, 0.0, 0.5}, 9);
  EXPECT_EQ(target.mixture().partner, PartnerType::itp);
  EXPECT_GT(target.mixture().triadic * target.mixture().reciprocal, 0);
  target.set_parameters(std::vector{0.1, 0.1, -0.5}, 9);
  EXPECT_EQ(target.mixture().triadic + target.mixture().reciprocal, 0);
}

TEST(Ensemble, DrawsDoNotDependOnTheThreads) {
  const Network network = test::florentine();
  const Model model("edges + gwesp(0.25, fixed=TRUE)", network);
  const auto draws_with = [&](int threads, std::uint64_t seed) {
    Ensemble chains(model, network.graph, Random(seed, "test"), {.threads = threads});
    chains.set_parameters(std::vector{-1.7, 0.4});
    Draws draws = chains.no_draws();
    chains.extend(draws, 50);
    return draws.chains;
  };
  EXPECT_EQ(draws_with(1, 1), draws_with(3, 1));
  EXPECT_NE(draws_with(1, 1), draws_with(1, 2));
}

}  // namespace
}  // namespace vrbea
