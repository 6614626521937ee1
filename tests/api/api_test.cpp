#include <cmath>
#include <cstdio>
#include <fstream>

#include <gtest/gtest.h>
#include <vrbea/vrbea.hpp>

namespace {

vrbea::Network florentine() {
  return vrbea::read_network(EXAMPLE "/edges.csv", {{"nodes", EXAMPLE "/nodes.csv"}});
}

TEST(Library, ReadsAndFits) {
  const vrbea::Network network = florentine();
  EXPECT_EQ(network.node_count(), 16);
  EXPECT_EQ(network.ids()[network.edges()[0].second], "Medici");

  const vrbea::Fit edges = vrbea::fit(network, "edges");
  EXPECT_TRUE(edges.converged());
  EXPECT_NEAR(edges.estimates()[0], std::log(20.0 / 100), 1e-8);
  EXPECT_NEAR(edges.standard_errors()[0], std::sqrt(1.0 / 20 + 1.0 / 100), 1e-6);

  const vrbea::Fit fit =
      vrbea::fit(network, "edges + triangle", {{"method", "vrbea"}, {"threads", "2"}});
  EXPECT_EQ(fit.observed(), (std::vector<double>{20, 3}));
  EXPECT_NEAR(fit.estimates()[1], 0.15347, 1e-5);
  EXPECT_NEAR(fit.loglik(), -54.03503, 1e-5);
}

TEST(Library, AutoChoosesWithinTheStatedMemory) {
  EXPECT_EQ(vrbea::fit(florentine(), "edges + triangle", {{"memory", "1G"}}).method(), "vrbea");
  EXPECT_EQ(vrbea::fit(florentine(), "edges + triangle", {{"memory", "0.1K"}}).method(),
            "mcmc-mle");
  EXPECT_THROW(vrbea::fit(florentine(), "edges", {{"memory", "much"}}), vrbea::InputError);
}

TEST(Library, TakesSwitchesByTheirOwnNames) {
  const auto loglik = [](const char* name, const char* value) {
    return vrbea::fit(florentine(), "edges + triangle", {{"method", "mcmc-mle"}, {name, value}})
        .loglik();
  };
  EXPECT_TRUE(std::isnan(loglik("loglik", "false")));
  EXPECT_NEAR(loglik("loglik", "true"), -54.05, 0.2);
  EXPECT_THROW(loglik("loglik", ""), vrbea::InputError);
  EXPECT_THROW(loglik("no-loglik", "true"), vrbea::InputError);
}

TEST(Library, AFailedFitIsAStatus) {
  const vrbea::Fit fit =
      vrbea::fit(florentine(), "edges + triangle", {{"objective", "mean-field"}});
  EXPECT_FALSE(fit.converged());
  EXPECT_EQ(fit.status(), "not-identified");
}

TEST(Library, Simulates) {
  const vrbea::Network nodes(200);
  const vrbea::Network draw =
      vrbea::simulate(nodes, "edges", {std::log(0.1 / 0.9)}, {{"seed", "3"}});
  EXPECT_NEAR(draw.edge_count(), 1990, 4 * std::sqrt(1990 * 0.9));
  const vrbea::Options paper{{"seed", "3"}, {"scale", "paper"}};
  EXPECT_EQ(vrbea::simulate(nodes, "edges", {std::log(0.1 / 0.9) / 2}, paper).edges(),
            draw.edges());
  EXPECT_NE(vrbea::simulate(nodes, "edges", {std::log(0.1 / 0.9)}).edges(), draw.edges());
  EXPECT_EQ(vrbea::simulate(vrbea::read_nodes(EXAMPLE "/nodes.csv"), "edges", {0}).ids(),
            florentine().ids());
}

TEST(Library, TakesDirectedAndBipartiteNetworks) {
  // Of six dyads, one is mutual, two are asymmetric and three are null.
  const vrbea::Network arcs = vrbea::Network::directed(4, {{1, 0}, {0, 1}, {2, 1}, {2, 3}});
  EXPECT_EQ(arcs.kind(), "directed");
  EXPECT_EQ(arcs.edges(), (vrbea::Network::Edges{{0, 1}, {1, 0}, {2, 1}, {2, 3}}));
  EXPECT_NEAR(vrbea::fit(arcs, "edges + mutual").estimates()[1], std::log(3), 1e-6);
  EXPECT_EQ(vrbea::simulate(arcs, "edges", {50}).edge_count(), 12);
  EXPECT_EQ(vrbea::read_network(EXAMPLE "/edges.csv", {{"directed", "true"}}).kind(), "directed");
  EXPECT_EQ(vrbea::read_network(EXAMPLE "/edges.csv", {{"directed", "false"}}).kind(),
            "undirected");

  const vrbea::Network modes = vrbea::Network::bipartite(2, 3, {{0, 2}, {4, 1}});
  EXPECT_EQ(modes.first_mode(), 2);
  EXPECT_NEAR(vrbea::fit(modes, "edges").estimates()[0], std::log(2.0 / 4), 1e-6);
  EXPECT_EQ(vrbea::simulate(modes, "edges", {50}).edge_count(), 6);
  EXPECT_THROW(vrbea::Network::bipartite(2, 3, {{0, 1}}), vrbea::InputError);
  EXPECT_THROW(vrbea::Network::bipartite(0, 3), vrbea::InputError);
}

TEST(Library, TakesMissingTies) {
  const vrbea::Network whole(5, {{0, 1}, {1, 2}});
  const vrbea::Network network = whole.with_missing({{4, 0}, {2, 3}, {0, 4}});
  EXPECT_EQ(network.missing(), (vrbea::Network::Edges{{0, 4}, {2, 3}}));
  const vrbea::Fit fit = vrbea::fit(network, "edges");
  EXPECT_NEAR(fit.estimates()[0], std::log(2.0 / 6), 1e-8);
  EXPECT_NEAR(fit.null_loglik(), -8 * std::log(2), 1e-12);
  EXPECT_NEAR(fit.bic() - fit.aic(), std::log(8) - 2, 1e-12);
  EXPECT_TRUE(std::isnan(fit.monte_carlo_errors()[0]));
  const vrbea::Network draw = vrbea::simulate(network, "edges", {50});
  EXPECT_EQ(draw.edge_count(), 10);
  EXPECT_TRUE(draw.missing().empty());
  EXPECT_THROW(static_cast<void>(whole.with_missing({{1, 0}})), vrbea::InputError);
  EXPECT_THROW(vrbea::simulate(network, "triangle", {0}, {{"constraints", "edges"}}),
               vrbea::InputError);
}

TEST(Library, TakesOffsetsConstraintsAndCurvedTerms) {
  const vrbea::Network network = florentine();
  const vrbea::Fit held = vrbea::fit(network, "offset(meandeg) + edges", {{"offset-coef", "8"}});
  EXPECT_EQ(held.offsets(), (std::vector{true, false}));
  EXPECT_NEAR(held.estimates()[1], std::log(20.0 / 100) - 1, 1e-8);
  const vrbea::Network apart = vrbea::simulate(network, "edges + offset(sociality(nodes=1))", {50},
                                               {{"offset-coef", "-Inf"}});
  EXPECT_EQ(apart.edge_count(), 105);

  const vrbea::Options kept{{"constraints", "edges"}};
  EXPECT_EQ(vrbea::simulate(network, "triangle", {0.5}, kept).edge_count(), 20);
  const vrbea::Fit constrained = vrbea::fit(network, "edges + triangle", kept);
  EXPECT_EQ(constrained.offsets(), (std::vector{true, false}));
  EXPECT_GT(constrained.monte_carlo_errors()[1], 0);
  EXPECT_THROW(vrbea::fit(network, "edges", {{"constraints", "bd(maxout=2)"}}), vrbea::InputError);

  EXPECT_EQ(vrbea::fit(network, "edges + gwdegree(0.5)", {{"method", "mple"}}).names(),
            (std::vector<std::string>{"edges", "gwdegree", "gwdegree.decay"}));
  EXPECT_EQ(vrbea::simulate(network, "edges + gwesp(1)", {50, 0.1, 0.5}).edge_count(), 120);
}

TEST(Library, ReadsTheEdgesAttributesThatAModelNames) {
  const std::string path = testing::TempDir() + "vrbea-api-km.csv";
  std::ofstream(path) << "from,to,weight,km\n1,2,1,3\n2,3,0,4\n3,4,1,5\n";
  const std::string model = "edgecov(net, 'km')";
  EXPECT_EQ(vrbea::fit(vrbea::read_network(path, {{"model", model}}), model).observed()[0], 8);
  std::remove(path.c_str());
}

TEST(Library, BadInputIsAnInputError) {
  EXPECT_THROW(vrbea::read_network(EXAMPLE "/absent.csv"), vrbea::InputError);
  EXPECT_THROW(vrbea::read_nodes(EXAMPLE "/nodes.csv", {{"header", "yes"}}), vrbea::InputError);
  EXPECT_THROW(vrbea::Network(3, {{0, 3}}), vrbea::InputError);
  EXPECT_THROW(vrbea::fit(florentine(), "edgse"), vrbea::InputError);
  EXPECT_THROW(vrbea::fit(florentine(), "edges", {{"methd", "mple"}}), vrbea::InputError);
  EXPECT_THROW(vrbea::fit(florentine(), "edges", {{"method", "best"}}), vrbea::InputError);
  EXPECT_THROW(vrbea::simulate(florentine(), "edges", {1, 2}), vrbea::InputError);
  EXPECT_THROW(vrbea::simulate(florentine(), "edges", {NAN}), vrbea::InputError);
}

}  // namespace
