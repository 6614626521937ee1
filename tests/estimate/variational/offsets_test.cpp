#include <cmath>
#include <string>
#include <vector>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include "estimate/variational/fits.hpp"
#include "helpers/census.hpp"
#include "helpers/graphs.hpp"
#include "support/error.hpp"

namespace vrbea {
namespace {

using testing::HasSubstr;
using testing::Not;
using testing::ThrowsMessage;

/// The fit of `terms`, one coefficient each, with number `held` as an offset.
Fit holding(const Network& network, std::vector<std::string> terms, std::size_t held, double value,
            FitOptions options = {}) {
  terms.at(held) = fmt::format("offset({})", terms[held]);
  options.model.offset_coef = {value};
  if (options.method == Method::automatic) options.method = Method::vrbea;
  const Model model(fmt::format("{}", fmt::join(terms, " + ")), network, options.model);
  return estimate(network.graph, model, options);
}

Fit freeing(const Network& network, const std::vector<std::string>& terms,
            const FitOptions& options = {}) {
  return test::vrbea_fit(network, fmt::format("{}", fmt::join(terms, " + ")).c_str(), options);
}

/// The estimates stay, and the covariance becomes the conditional one.
void expect_profile_of(const Network& network, const std::vector<std::string>& terms,
                       const Fit& whole, const FitOptions& options = {}) {
  const std::size_t size = terms.size();
  const auto covariance = [&](std::size_t a, std::size_t b) {
    return whole.covariance[a * size + b];
  };
  for (std::size_t held = 0; held < size; ++held) {
    SCOPED_TRACE(terms[held]);
    const Fit fit = holding(network, terms, held, whole.estimate[held], options);
    EXPECT_EQ(fit.estimate[held], whole.estimate[held]);
    EXPECT_TRUE(std::isnan(fit.standard_error(held)));
    EXPECT_NEAR(fit.loglik, whole.loglik, 1e-8);
    EXPECT_EQ(fit.parameters(), size - 1);
    for (std::size_t a = 0; a < size; ++a) {
      if (a == held) continue;
      const double variance =
          covariance(a, a) - std::pow(covariance(a, held), 2) / covariance(held, held);
      EXPECT_NEAR(fit.estimate[a], whole.estimate[a], 1e-7 * whole.standard_error(a));
      EXPECT_NEAR(fit.standard_error(a) / std::sqrt(variance), 1, 1e-4);
    }
  }
}

RC_GTEST_PROP(VariationalOffsets, AtTheFreeEstimateLeaveTheOthersAlone, (std::uint16_t seed)) {
  const std::vector<std::string> models[] = {
      {"edges", "nodematch('group')", "kstar(2)", "triangle"},
      {"gwesp(0.3, T)", "edges", "nodematch('group')"},
      {"edges", "nodematch('group')"}};
  const Network network = seed % 3 == 1 ? test::in_teams(30 + seed % 8, seed)
                                        : test::with_attributes(test::random_graph(40, 0.2, seed));
  const Fit whole = freeing(network, models[seed % 3]);
  RC_PRE(whole.status == Status::converged);
  expect_profile_of(network, models[seed % 3], whole);
  RC_ASSERT(!testing::Test::HasFailure());
}

TEST(VariationalOffsets, MatchEnumeration) {
  const Network network =
      plain_network(Graph(7, {{0, 1}, {1, 2}, {2, 3}, {3, 4}, {4, 5}, {5, 6}, {0, 6}, {0, 3}}));
  // It has no triangle, which a finite offset must not turn into a ban on them.
  const Fit fit = holding(network, {"edges", "triangle"}, 1, 0.1);
  const test::ExactMoments exact = test::exact_moments({fit.estimate[0], 0, 0.1});
  EXPECT_EQ(fit.estimate[1], 0.1);
  EXPECT_NEAR(exact.mean[0], 8, 0.002);
  EXPECT_NEAR(fit.standard_error(0), 1 / std::sqrt(exact.covariance[0]), 0.001);
  EXPECT_NEAR(fit.loglik, 8 * fit.estimate[0] - exact.log_z, 0.001);
  EXPECT_THAT(fit.warnings, Not(testing::Contains(HasSubstr("triangle"))));
}

TEST(VariationalOffsets, MayBeCollinearWithAFreeTerm) {
  const Network network = test::in_teams(40, 1);
  const Fit whole = freeing(network, {"edges", "transitiveties"});
  for (const std::size_t twin : {0, 1}) {
    const Fit fit =
        holding(network, {"edges", "transitiveties", twin == 0 ? "edges" : "gwesp(0, T)"}, 2, 0.4);
    EXPECT_NEAR(fit.estimate[twin] + 0.4, whole.estimate[twin], 1e-8);
    EXPECT_NEAR(fit.standard_error(twin), whole.standard_error(twin), 1e-6);
  }
}

// Mean field cannot tell the triangle's coefficient from that of edges, but needs only one of them.
TEST(VariationalOffsets, AreHeldByEveryMeanFieldSolver) {
  const Network network = plain_network(test::random_graph(20, 0.2, 1));
  const double tau = 0.02;
  const double p = network.graph.density();
  const double edges = test::logit(p) - tau * 18 * p * p;
  for (const FitOptions& options :
       {FitOptions{.objective = ObjectiveKind::mean_field},
        FitOptions{.method = Method::mele_zhu, .start = {0, 5}, .mele_zhu = {.tolerance = 1e-14}},
        FitOptions{.schedule = Schedule::paper,
        .epsilon = 0,
        .paper = {.outer_steps = 4000, .inner_rate = 0.05, .outer_rate = 0.3}}}) {
    const Fit fit = holding(network, {"edges", "triangle"}, 1, tau, options);
    EXPECT_EQ(fit.status, Status::converged) << fit.message;
    EXPECT_NEAR(fit.estimate[0], edges, 1e-3);
    EXPECT_EQ(fit.estimate[1], tau);
    EXPECT_NEAR(fit.trace.values.back(), tau, 1e-15);
    EXPECT_GT(fit.standard_error(0), 0);
  }
}

TEST(VariationalOffsets, InfiniteOnesTakeDyadsOrPartnersOut) {
  const auto across = [](Node i, Node j) { return "abacba"[i % 6] == "abacba"[j % 6] ? 0 : 0.3; };
  const Network network = test::with_attributes(test::random_graph(30, across, 1));
  const Fit fit = holding(network, {"edges", "nodematch('group')"}, 1, -unbounded);
  const double free_dyads = 435 - 105 - 45 - 10;
  const double p = fit.observed[0] / free_dyads;
  EXPECT_EQ(fit.estimate[1], -unbounded);
  EXPECT_NEAR(fit.estimate[0], test::logit(p), 1e-9);
  EXPECT_NEAR(fit.loglik, free_dyads * (p * std::log(p) + (1 - p) * std::log1p(-p)), 1e-8);
  EXPECT_TRUE(fit.warnings.empty());

  const std::vector<std::string> terms{"edges", "nodematch('group')", "gwesp(0.25, T)"};
  const Fit chains = holding(network, terms, 1, -unbounded, {.method = Method::mcmc_mle});
  EXPECT_LT(test::gap_between(chains, holding(network, terms, 1, -unbounded)), 0.25);

  const Network path = plain_network(Graph(7, {{0, 1}, {1, 2}, {2, 3}, {4, 5}}));
  const Fit banned = holding(path, {"edges", "triangle"}, 1, -unbounded);
  EXPECT_NEAR(test::exact_moments({banned.estimate[0], 0, -unbounded}).mean[0], 4, 0.1);
}

TEST(VariationalOffsets, AreRefusedWhereTheyHaveNoForm) {
  const Network matching = plain_network(Graph(6, {{0, 1}, {2, 3}}));
  EXPECT_THAT(
      [&] {
        holding(matching, {"edges", "kstar(2)"}, 1, -unbounded);
      },
      ThrowsMessage<InputError>(HasSubstr("infinite offset(kstar2). Use the method auto")));
  EXPECT_THAT([&] { holding(matching, {"triangle"}, 0, 1); },
              ThrowsMessage<InputError>(HasSubstr("has only offsets")));
  EXPECT_THAT(
      [] {
        holding(test::florentine(), {"edges", "triangle"}, 1, -unbounded);
      },
      ThrowsMessage<InputError>(HasSubstr("offset(triangle)")));
}

}  // namespace
}  // namespace vrbea
