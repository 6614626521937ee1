#include <cmath>
#include <numeric>
#include <string>
#include <vector>

#include <gtest/gtest.h>

#include "helpers/graphs.hpp"
#include "sample/ensemble.hpp"
#include "sample/stationary.hpp"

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

/// Closures cannot reach every graph, so "alone" they keep a twentieth of the other proposal.
TEST_P(Stationary, DistributionIsTheModels) {
  const Variant& given = GetParam();
  Target target(Model(given.formula, test::with_attributes(given.empty)), given.proposals);
  target.set_parameters(given.theta, 4);
  test::expect_stationary(target, given.empty, given.proposals.triadic > 0.9 ? 500 : 120);
}

constexpr auto lists = DynamicGraph::Rows::lists_only;

/// The chain closes two-paths of the kind that `formula` rewards.
Variant directed(const char* name, const char* formula, const Proposals& proposals) {
  return {name, proposals, Graph(4, {}, {.directed = true}), formula, {-0.5, 0.5, 0.8, 0.2}};
}
const Proposals mixed{.triadic = 0.4, .reciprocal = 0.2};
const Proposals swept{.triadic = 0.4, .reciprocal = 0.2, .sweep = true};

INSTANTIATE_TEST_SUITE_P(
    Proposals, Stationary,
    testing::Values(
        Variant{"tie_no_tie", {false, 0.0}}, Variant{"stratified", {true, 0.0}},
        Variant{"triadic", {false, 0.95}}, Variant{"tie_no_tie_and_triadic", {false, 0.5}},
        Variant{"all", {true, 0.6}}, Variant{"all_on_lists", {true, 0.6, lists}},
        Variant{"sweep", {.triadic = 0.0, .sweep = true}},
        Variant{"triadic_sweep", {.triadic = 0.6, .rows = lists, .sweep = true}},
        directed("directed_sweep", "edges + nodeocov('age') + mutual + gwesp(0.5, T)", swept),
        directed("isp_sweep", "edges + diff('age') + mutual + gwesp(0.5, T, type='ISP')", swept),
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
        Variant{"bipartite_sweep",
                {.sweep = true},
                Graph(7, {}, {.first_mode = 3}),
                "edges + b1factor('group') + b2cov('age') + b2star(2)",
                {-0.3, 0.5, 0.6, -0.2}},
        Variant{"bipartite_tie_no_tie",
                {false, 0.0, lists},
                Graph(7, {}, {.first_mode = 3}),
                "edges + diff('age') + cycle(4) + b2degree(1)",
                {-0.3, 0.7, 0.1, 0.3}}),
    [](const testing::TestParamInfo<Variant>& given) { return given.param.name; });

/// Strata hold a match on many levels apart from their table, and only bin a continuous attribute.
/// With independent dyads each statistic's mean and variance are plain sums.
TEST(StationaryMeans, AreTheModelsWithGroupsAndBins) {
  constexpr Node nodes = 400;
  constexpr int draws = 200;
  for (const GraphType type : {GraphType{}, GraphType{true}, GraphType{false, 150}}) {
    Network network = test::with_attributes(Graph(nodes, {}, type));
    Attribute& team = network.nodes.attributes.emplace_back("team");
    for (Node i = 0; i < nodes; ++i) team.push_back(std::to_string(i % 50));
    const Model model("edges + nodematch('team') + absdiff('age') + nodematch('group')", network);
    const std::vector theta{-5.0, 3.5, -3.0, 0.7};
    std::vector<double> means(theta.size());
    std::vector<double> variances(theta.size());
    for (const Edge dyad : test::random_graph(nodes, 1.0, 0, type).edges()) {
      std::vector<double> x(theta.size());
      model.add_dyadic({&dyad, 1}, x.data());
      const double p =
          1 / (1 + std::exp(-std::inner_product(x.begin(), x.end(), theta.begin(), 0.0)));
      for (std::size_t a = 0; a < x.size(); ++a) {
        means[a] += p * x[a];
        variances[a] += p * (1 - p) * x[a] * x[a];
      }
    }
    for (const bool sweep : {false, true}) {
      Target target(model, {.sweep = sweep});
      target.set_parameters(theta, means[0]);
      ASSERT_EQ(target.strata().stratification().groups.count(), 50);
      ASSERT_EQ(target.strata().stratification().binned.size(), 1);
      Chain chain(target, network.graph, model.statistics(network.graph), Random(1, "test"));
      std::vector<double> sums(theta.size());
      std::vector<double> drawn(theta.size());
      for (int t = -1; t < draws; ++t) {
        chain.run(std::llround(12 * means[0]));
        chain.measure(drawn);
        for (std::size_t a = 0; a < drawn.size() && t >= 0; ++a) sums[a] += drawn[a];
      }
      for (std::size_t a = 0; a < sums.size(); ++a)
        EXPECT_NEAR(sums[a] / draws, means[a], 4 * std::sqrt(variances[a] / draws)) << a << sweep;
    }
  }
}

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
