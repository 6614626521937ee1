#include "study/replication.hpp"

#include <cmath>

#include <gtest/gtest.h>

#include "helpers/graphs.hpp"
#include "small_plan.hpp"
#include "support/error.hpp"

namespace vrbea::study {
namespace {

Outcome outcome_of(const Plan& plan, std::int64_t fit, const Resources& resources = {}) {
  Outcome last;
  Replicator(plan, checked_terms(plan), resources).run({&fit, 1}, [&](Outcome outcome) {
    last = std::move(outcome);
  });
  return last;
}

TEST(Replicator, ANetworkThatIsDrawnAheadIsTheSame) {
  const Plan plan = read::parse_plan(small_plan);
  const std::vector<std::int64_t> first{1};
  const std::vector<std::int64_t> later{plan.cells() + 1, 2 * plan.cells() + 1};
  std::vector<Outcome> outcomes;
  const auto keep = [&](Outcome outcome) { outcomes.push_back(std::move(outcome)); };
  Replicator replicator(plan, checked_terms(plan), {});
  replicator.run(first, keep, later);
  replicator.run(later, keep, first);  // and that draw is abandoned
  ASSERT_EQ(outcomes.size(), 3);
  for (const Outcome& outcome : outcomes) {
    ASSERT_NE(outcome.ending, failed) << outcome.message;
    EXPECT_EQ(outcome.observed, outcome_of(plan, outcome.fit).observed);
  }
}

TEST(Replicator, AFitDoesNotDependOnTheRestOfThePlan) {
  const Plan whole = read::parse_plan(small_plan);
  const Plan part =
      read::parse_plan(with("[-1, 0.1], ", "", with("12, ", "", with("0, 0.5", "0.5"))));
  const Outcome a = outcome_of(whole, 3 * whole.cells() - 1);
  const Outcome b = outcome_of(part, 3 * part.cells() - 1);
  ASSERT_NE(a.ending, failed) << a.message;
  EXPECT_EQ(a.observed, b.observed);
  EXPECT_EQ(a.start, b.start);
  EXPECT_EQ(a.estimate, b.estimate);
}

Plan plan_of(const std::string& keys) {
  return read::parse_plan("sizes = 30\nreplications = 1\n" + keys +
                          "\n[[estimators]]\nloglik = false");
}

TEST(Replicator, HidesAShareOfTheFreeDyads) {
  const Plan plan =
      plan_of("model = 'edges'\ntruths = 0\nmissing = 0.25\nconstraints = 'blockdiag(g)'");
  Network nodes = plain_network(Graph(200, {}));
  Attribute& group = nodes.nodes.attributes.emplace_back("g");
  for (Node i = 0; i < 200; ++i) group.push_back(i % 2 == 0 ? "a" : "b");
  const Model source = model_to_draw_from(plan, nodes);
  const Graph full = test::random_graph(
      200, [](Node i, Node j) { return i % 2 == j % 2 ? 1 : 0; }, 1);
  const auto [graph, model] = observed(plan, nodes, source, full, {1, "test"});
  const Graph& hidden = *model.space().missing();
  EXPECT_NEAR(hidden.edge_count(), 9900 * 0.25, 4 * std::sqrt(9900 * 0.25 * 0.75));
  EXPECT_EQ(graph.edge_count() + hidden.edge_count(), 9900);
  for (const auto [i, j] : hidden.edges()) ASSERT_FALSE(graph.has_edge(i, j));
}

TEST(Replicator, MissingTiesAreNotTakenForZeros) {
  const Outcome whole = outcome_of(plan_of("model = 'edges'\ntruths = 1"), 0);
  const Outcome part = outcome_of(plan_of("model = 'edges'\ntruths = 1\nmissing = 0.5"), 0);
  EXPECT_NEAR(part.observed.at(0) / whole.observed.at(0), 0.5, 0.1);
  EXPECT_NEAR(part.estimate.at(0), whole.estimate.at(0), 3 * whole.se.at(0));
  EXPECT_NEAR(part.se.at(0) / whole.se.at(0), std::sqrt(2), 0.2);
}

TEST(Replicator, ReportsOnlyWhatIsEstimated) {
  const Outcome held = outcome_of(
      plan_of(
          "model = 'offset(meandeg) + edges'\noffset_coef = 30\ntruths = -3\nperturbations = 0"),
      0);
  ASSERT_EQ(held.estimate.size(), 1) << held.message;
  EXPECT_NEAR(held.estimate[0], std::log(held.observed[0] / (435 - held.observed[0])) - 2, 1e-6);
  EXPECT_NEAR(held.estimate[0], -3, 4 * held.se[0]);

  // The same network as without the constraint, whose count of edges the fit then keeps.
  const std::string keys = "model = 'edges + triangle'\ntruths = [-2, 0.1]\nconstraints = ";
  const Outcome kept = outcome_of(plan_of(keys + "'edges + bd(maxout=5) # at most'"), 0);
  ASSERT_EQ(kept.estimate.size(), 2) << kept.message;
  EXPECT_EQ(kept.observed, outcome_of(plan_of(keys + "'bd(maxout=5)'"), 0).observed);
  EXPECT_TRUE(std::isnan(kept.estimate[0]));
  EXPECT_NEAR(kept.estimate[1], 0.1, 4 * kept.se[1]);
}

TEST(Replicator, DrawsAtTheTruthsDecay) {
  const auto edges_drawn = [](const std::string& keys) {
    Outcome outcome = outcome_of(read::parse_plan("sizes = 30\nreplications = 1\nburn_in = 9999\n" +
                                                  keys + "\n[[estimators]]\nmethod = 'mple'"),
                                 0);
    return outcome.observed.at(0);
  };
  // A large decay makes gwesp three times the triangles, and the network complete.
  EXPECT_LT(edges_drawn("model = 'edges + gwesp(9)'\ntruths = [-2, 0.5, 0]"), 200);
  EXPECT_EQ(edges_drawn("model = 'edges + gwesp(0)'\ntruths = [-2, 0.5, 9]"), 435);
}

TEST(Replicator, OnlyAnErrorThatWouldRecurIsAFailedFit) {
  const Plan plan = read::parse_plan(small_plan);
  const auto ending_on = [&](const auto& error) {
    const Monitor thrower{.poll = [&] { throw error; }};
    return outcome_of(plan, 1, {.monitor = thrower}).ending;
  };
  EXPECT_EQ(ending_on(InputError("collinear")), failed);
  EXPECT_EQ(ending_on(std::out_of_range("index")), failed);
  EXPECT_EQ(ending_on(MemoryShortage("too large")), not_run);
  EXPECT_EQ(ending_on(std::bad_alloc()), not_run);
  EXPECT_EQ(ending_on(std::runtime_error("cublasDgemm failed")), not_run);
}

}  // namespace
}  // namespace vrbea::study
