#include <cmath>
#include <vector>

#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include "estimate/fit_of.hpp"
#include "estimate/mple/dyad_design.hpp"
#include "helpers/definitions.hpp"
#include "helpers/graphs.hpp"

namespace vrbea {
namespace {

using testing::Contains;
using testing::HasSubstr;

RC_GTEST_PROP(Mple, GroupedAndStreamedRowsMatchRecountedOnes, (std::uint16_t seed, bool streamed)) {
  const Network network =
      test::with_attributes(test::random_graph(14, 0.08 + 0.05 * (seed % 4), seed));
  const char* formulas[] = {"edges + nodematch('group') + gwdsp(0.4, T) + gwesp(0.4, T)",
                            "nodefactor('group') + triangle",
                            "absdiff('age') + degree(1) + kstar(2)"};
  const Model model(formulas[seed % 3], network);
  const auto size = static_cast<Eigen::Index>(model.size());
  const Vector theta = Vector::LinSpaced(size, -0.7, 0.4);
  const Vector observed = to_vector(model.statistics(network.graph));

  DesignSums right{0, Vector::Zero(size), Matrix::Zero(size, size)};
  Vector ties = Vector::Zero(size);
  for (const Edge& dyad : test::random_graph(14, 1.0, 0).edges()) {
    std::vector<Edge> edges = network.graph.edges();
    const bool present = std::erase(edges, dyad) > 0;
    if (!present) edges.push_back(dyad);
    const Vector x =
        (present ? -1 : 1) * (to_vector(model.statistics(Graph(14, edges))) - observed);
    const double p = 1 / (1 + std::exp(-x.dot(theta)));
    right.log_partition -= std::log1p(-p);
    right.mean += p * x;
    right.information += p * (1 - p) * x * x.transpose();
    if (present) ties += x;
  }
  Regressors all;
  for (Eigen::Index a = 0; a < size; ++a) all.columns.push_back(a);
  const DyadDesign rows =
      dyad_design(network.graph, model, all, {}, NonTies::all, streamed ? 0 : 1e6);
  const DesignSums sums = rows.design->sums(theta);
  RC_ASSERT(std::abs(sums.log_partition - right.log_partition) < 1e-9);
  RC_ASSERT((sums.mean - right.mean).norm() < 1e-9);
  RC_ASSERT((sums.information - right.information).norm() < 1e-9);
  RC_ASSERT((rows.tie_sums - ties).norm() < 1e-9);
}

/// Alone, a term lets the most dyads count as far apart.
TEST(Mple, SkipsNoDyadThatATermCanSee) {
  for (const GraphType type : test::graph_types) {
    const Network network =
        test::with_covariates(test::random_graph(16, type.bipartite() ? 0.25 : 0.1, 3, type));
    const DynamicGraph dynamic(network.graph);
    const std::vector<Edge> dyads = test::random_graph(16, 1.0, 0, type).edges();
    std::vector<Node> scratch(17);
    for (const test::Definition& term : test::definitions(type)) {
      const Model model(term.formula, network);
      double log_partition = 0;
      for (const auto [i, j] : dyads) {
        double x = 0;
        model.changes(
            dynamic,
            describe_dyad(dynamic, i, j, dynamic.has_edge(i, j), model.depth(), scratch.data()),
            {&x, 1});
        log_partition += std::log1p(std::exp(0.3 * x));
      }
      for (const double most_values : {0.0, 1e6}) {
        const DyadDesign rows =
            dyad_design(network.graph, model, {{0}}, {}, NonTies::all, most_values);
        EXPECT_NEAR(rows.design->sums(Vector::Constant(1, 0.3)).log_partition, log_partition, 1e-9)
            << type.name() << " " << term.formula;
      }
    }
  }
}

TEST(Mple, WarnsOfItsStandardErrorsOnlyUnderDependence) {
  const Fit dependent =
      test::fit_of(test::florentine(), "edges + triangle", {.method = Method::mple});
  EXPECT_THAT(dependent.warnings, Contains(HasSubstr("too small")));
  EXPECT_TRUE(std::isnan(dependent.loglik));
  const Fit exact = test::fit_of(test::florentine(), "edges", {.method = Method::mple});
  EXPECT_THAT(exact.warnings, testing::IsEmpty());
  EXPECT_NEAR(exact.estimate[0], std::log(0.2), 1e-12);
}

TEST(Mple, DetectsSeparationThatTheMleDoesNotHave) {
  // Two triangles: a dyad is a tie exactly if it has a shared partner.
  const Network network = plain_network(Graph(7, {{0, 1}, {1, 2}, {0, 2}, {3, 4}, {4, 5}, {3, 5}}));
  const Fit fit = test::fit_of(network, "edges + triangle", {.method = Method::mple});
  EXPECT_EQ(fit.estimate, (std::vector{-unbounded, unbounded}));
  EXPECT_THAT(fit.warnings, Contains(HasSubstr("Separation")));
  EXPECT_EQ(test::fit_of(network, "edges + triangle", {.method = Method::mcmc_mle}).status,
            Status::converged);
}

TEST(Mple, FindsARareGroupThatIsNearlyComplete) {
  std::vector<Edge> edges;
  Attribute club("club");
  for (Node i = 0; i < 200000; ++i) club.push_back(i < 20 ? "in" : "out");
  for (const Edge& dyad : test::random_graph(20, 1.0, 0).edges()) edges.push_back(dyad);
  edges.back() = {100, 200};
  Network network = plain_network(Graph(200000, edges));
  network.nodes.attributes = {club};
  for (const Method method : {Method::mple, Method::vrbea}) {
    const Fit fit =
        test::fit_of(network, "edges + nodematch('club', levels='in')", {.method = method});
    EXPECT_NEAR(fit.estimate[0], -std::log(static_cast<double>(fit.dyads) - 191), 1e-8);
    EXPECT_NEAR(fit.estimate[0] + fit.estimate[1], std::log(189.0), 1e-8);
  }
}

}  // namespace
}  // namespace vrbea
