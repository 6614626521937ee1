#include <cmath>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "estimate/fit_of.hpp"
#include "estimate/mcmc/mcmc_mle.hpp"
#include "helpers/graphs.hpp"

namespace vrbea {
namespace {

using testing::HasSubstr;

TEST(Auto, SaysWhichMethodAndWhy) {
  const Network network = test::with_attributes(test::florentine().graph);
  EXPECT_EQ(test::fit_of(network, "edges + nodecov('age')", {}).method, Method::mple);
  EXPECT_EQ(test::fit_of(network, "edges + triangle", {}).method, Method::vrbea);
  const Fit other = test::fit_of(network, "edges + gwdegree(0.25, fixed=TRUE)", {});
  EXPECT_EQ(other.method, Method::mcmc_mle);
  EXPECT_THAT(other.message, HasSubstr("no form for gwdeg.fixed.0.25"));
  EXPECT_THAT(test::fit_of(network, "edges + triangle", {}, {.memory = 100}).message,
              HasSubstr("memory"));
}

TEST(Auto, KeepsAClusterFitOnlyWithinThePrecision) {
  const Network network = test::in_teams(70, 3);
  const char* formula = "edges + gwesp(0.5, fixed=TRUE)";
  const Fit cluster = test::fit_of(network, formula, {.method = Method::vrbea});
  const double error = cluster.diagnostic("expansion_error");
  const Fit kept = test::fit_of(network, formula, {.mcmc = {.precision = 1.01 * error}});
  EXPECT_EQ(kept.estimate, cluster.estimate);

  const Fit refined = test::fit_of(network, formula, {.mcmc = {.precision = 0.99 * error}});
  EXPECT_EQ(refined.method, Method::mcmc_mle);
  EXPECT_EQ(refined.status, Status::converged);
  EXPECT_LT(refined.diagnostic("monte_carlo_error"), error);
  const Fit chains =
      test::fit_of(network, formula, {.method = Method::mcmc_mle, .mcmc = {.precision = 0.04}});
  for (int a = 0; a < 2; ++a) {
    // The start is rounded to 8 bits below its standard error.
    EXPECT_NEAR(refined.start.at(a), cluster.estimate[a], cluster.standard_error(a) / 512);
    EXPECT_NEAR(refined.standard_error(a), cluster.standard_error(a), 1e-9);
    EXPECT_NEAR(refined.estimate[a], chains.estimate[a], 0.1 * chains.standard_error(a));
  }
}

TEST(Auto, RefinesAFitWithAnInfiniteCoefficient) {
  const Network network = test::in_teams(48, 1);
  const char* formula = "edges + transitiveties + esp(4)";
  const Model model(formula, network);
  const Fit cluster = estimate(network.graph, model, {.method = Method::vrbea});
  const Fit refined =
      fit_mcmc_mle({network.graph, model, {.loglik = false}, {}, cluster.observed, {}},
                   {cluster.estimate, cluster.covariance});
  EXPECT_EQ(refined.status, Status::converged);
  EXPECT_EQ(refined.estimate[2], -unbounded);
  for (int a = 0; a < 2; ++a) {
    EXPECT_NEAR(refined.estimate[a], cluster.estimate[a], 0.25 * refined.standard_error(a));
  }
}

TEST(Auto, DistrustsACovarianceThatTheChainsContradict) {
  const Network network = test::in_teams(70, 3);
  const Model model("edges + gwesp(0.5, fixed=TRUE)", network);
  const Fit cluster = estimate(network.graph, model, {.method = Method::vrbea});
  ASSERT_TRUE(cluster.trusted_covariance);
  Fit wrong = cluster;
  for (double& entry : wrong.covariance) entry *= 4;
  const Fit refined = fit_mcmc_mle({network.graph, model, {}, {}, cluster.observed, {}},
                                   {wrong.estimate, wrong.covariance});
  EXPECT_EQ(refined.status, Status::converged);
  for (int a = 0; a < 2; ++a) {
    EXPECT_NEAR(refined.standard_error(a) / cluster.standard_error(a), 1, 0.2);
  }
}

TEST(Auto, PassesOverTheCubicCostOfALargeSparseNetwork) {
  const Network network = test::with_attributes(test::random_graph(1200, 0.0005, 1));
  const Fit fit = test::fit_of(network, "edges + absdiff('age') + kstar(2) + triangle",
                               {.loglik = false, .mcmc = {.precision = 0.3}});
  EXPECT_EQ(fit.method, Method::mcmc_mle);
  EXPECT_THAT(fit.message, HasSubstr("times as long"));
}

TEST(Auto, GivesTheDiagnosticsOfBothMethods) {
  for (const char* formula : {"edges + triangle", "edges + transitiveties", "edges + degree(1)"}) {
    const Fit fit = test::fit_of(test::florentine(), formula, {});
    for (const char* key : {"r_hat", "monte_carlo_error", "loglik_error", "feedback", "classes"}) {
      EXPECT_THAT(fit.diagnostics, testing::Contains(testing::Key(key)).Times(1)) << formula;
    }
    EXPECT_EQ(std::isnan(fit.diagnostic("r_hat")), fit.method == Method::vrbea) << formula;
  }
}

}  // namespace
}  // namespace vrbea
