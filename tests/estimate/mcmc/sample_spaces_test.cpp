// Fits with missing ties, constraints, offsets and estimated decays, against sums over all graphs.

#include "helpers/sample_spaces.hpp"

#include <cmath>
#include <string>
#include <vector>

#include <fmt/format.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "estimate/estimate.hpp"
#include "estimate/linear_algebra.hpp"
#include "helpers/graphs.hpp"
#include "support/error.hpp"

namespace vrbea {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

/// Of the derivatives of a graph's log weight, over some graphs.
struct WeightedMoments {
  explicit WeightedMoments(Eigen::Index size)
      : sum(Vector::Zero(size)), squares(Matrix::Zero(size, size)) {}

  void add(double weight, const Vector& values) {
    total += weight;
    sum += weight * values;
    squares += weight * values * values.transpose();
  }
  [[nodiscard]] Vector mean() const { return sum / total; }
  [[nodiscard]] Matrix covariance() const { return squares / total - mean() * mean().transpose(); }

  double total = 0;
  Vector sum;
  Matrix squares;
};

struct SmallProblem {
  Network network;
  std::string formula;  ///< may end in a geometrically weighted term's bare name, which is curved
  test::Constraint constraint;
  std::vector<double> offsets;

  [[nodiscard]] Fit fit() const {
    const Model model(formula, network, {offsets, constraint.formula});
    return estimate(network.graph, model, {.mcmc = {.precision = 0.01}});
  }
};

/// The truth takes only the statistics of ordinary terms from the model. `tolerance` is in standard
/// errors for the estimate, and relative for those themselves.
void expect_exact_mle(const SmallProblem& given, double tolerance = 0.04) {
  SCOPED_TRACE(given.formula + " under " + given.constraint.formula);
  const Fit fit = given.fit();
  ASSERT_EQ(fit.status, Status::converged) << fit.message;
  const Vector theta = to_vector(fit.estimate);
  const Eigen::Index size = theta.size();
  const bool curved = fit.names.back().ends_with(".decay");
  constexpr double nudge = 1e-5;
  std::vector<Model> models;
  for (const double shift : {0.0, nudge, -nudge}) {
    const std::string decay = curved ? fmt::format("({}, T)", theta[size - 1] + shift) : "";
    models.emplace_back(given.formula + decay, given.network,
                        ModelSettings{.offsets_optional = true});
  }
  WeightedMoments all(size);
  WeightedMoments observed(size);
  double graphs = 0;
  double completions = 0;
  test::for_each_graph(
      given.network.graph.nodes(),
      [&](const Graph& graph) {
        if (!given.constraint.allows(graph, given.network.graph)) return;
        const Vector s = to_vector(models[0].statistics(graph));
        Vector slopes = Vector::Zero(size);
        slopes.head(s.size()) = s;
        if (curved) {
          slopes[size - 1] =
              theta[size - 2] / (2 * nudge) *
              (models[1].statistics(graph).back() - models[2].statistics(graph).back());
        }
        const double weight =
            std::exp((s.array() == 0).select(0, s.cwiseProduct(theta.head(s.size()))).sum());
        all.add(weight, slopes);
        ++graphs;
        if (!test::agrees_with_observed(graph, given.network)) return;
        observed.add(weight, slopes);
        ++completions;
      },
      given.network.graph.type());

  std::vector<Eigen::Index> free;
  for (Eigen::Index a = 0; a < size; ++a) {
    if (!fit.is_offset(a)) free.push_back(a);
  }
  ASSERT_EQ(free.size() + given.offsets.size(), size);
  const Matrix covariance = inverse_within(all.covariance() - observed.covariance(),
                                           Matrix::Identity(size, size)(Eigen::all, free));
  const Vector step = covariance * (observed.mean() - all.mean());
  for (const Eigen::Index a : free) {
    EXPECT_NEAR(step[a] / std::sqrt(covariance(a, a)), 0, tolerance) << fit.names[a];
    EXPECT_NEAR(fit.standard_error(a) / std::sqrt(covariance(a, a)), 1, tolerance) << fit.names[a];
  }
  // Where constraints tie the dyads together, the fit's is relative to the uniform distribution's.
  const double uniform = fit.null_loglik == 0 ? std::log(completions / graphs) : 0;
  EXPECT_NEAR(fit.loglik, std::log(observed.total / all.total) - uniform, tolerance);
}

const Graph roofed(6, {{0, 1}, {1, 2}, {2, 3}, {3, 0}, {0, 4}, {1, 4}, {4, 5}});
const Graph letters(4, {{0, 1}, {1, 0}, {0, 2}, {2, 1}, {3, 2}}, {.directed = true});
const char* const clustering = "edges + gwesp(0.5, T)";

TEST(McmcMle, MatchesTheExactMleWithMissingTies) {
  const Network gaps = test::with_missing(roofed, {{0, 2}, {2, 3}, {3, 5}});
  const Network lost = test::with_missing(letters, {{1, 2}, {3, 0}});
  expect_exact_mle({gaps, "edges + absdiff('age')"}, 1e-6);
  expect_exact_mle({lost, "edges + mutual"}, 1e-6);
  expect_exact_mle({gaps, clustering});
  expect_exact_mle({lost, "edges + transitiveties"});
  expect_exact_mle({gaps, clustering, test::degrees_between(1, 3)});
}

TEST(McmcMle, MatchesTheExactMleUnderEachConstraint) {
  const Network ties = test::with_attributes(roofed);
  const Network arcs_sent = test::with_attributes(letters);
  expect_exact_mle({ties, clustering, test::degrees_between(0, 3)});
  expect_exact_mle({ties, "edges + absdiff('age')", test::degrees_between(1, 3)});
  expect_exact_mle({ties, "absdiff('age') + gwesp(0.5, T)", test::same_edge_count()});
  expect_exact_mle({ties, "absdiff('age')", test::same_degrees()});
  expect_exact_mle({arcs_sent, "nodeicov('age') + mutual", test::same_degrees("odegrees")});
  expect_exact_mle({arcs_sent, "nodeocov('age') + mutual", test::same_degrees("idegrees")});
  expect_exact_mle({ties, clustering, test::first_block_held()});
  const Network apart = test::with_attributes(Graph(6, {{0, 2}, {2, 5}}));
  expect_exact_mle({apart, "edges", test::ties_within_groups()}, 1e-6);
  expect_exact_mle({apart, "edges + offset(kstar(2))", test::ties_within_groups(), {0.7}});
}

TEST(McmcMle, MatchesTheExactMleWithOffsets) {
  const Network ties = test::with_attributes(roofed);
  expect_exact_mle({ties, "edges + offset(absdiff('age'))", {}, {-1.5}}, 1e-6);
  expect_exact_mle({ties, "edges + offset(absdiff('age')) + gwesp(0.5, T)", {}, {-1.5}});
  expect_exact_mle({ties, "edges + offset(triangle)", {}, {-0.8}});
  expect_exact_mle(
      {ties, "edges + offset(nodematch('group', levels='a')) + kstar(2)", {}, {-unbounded}});
  expect_exact_mle({ties, "edges + offset(isolates)", {}, {-unbounded}});
}

TEST(McmcMle, MatchesTheExactMleOfADecay) {
  const Graph fan(6, {{0, 1}, {0, 2}, {1, 2}, {0, 3}, {1, 3}, {2, 3}, {3, 4}, {2, 5}, {3, 5}});
  const Graph tailed(6, {{0, 1}, {1, 3}, {2, 3}, {3, 4}, {0, 5}, {1, 5}, {2, 5}});
  expect_exact_mle({plain_network(fan), "offset(edges) + gwesp", {}, {-2}});
  expect_exact_mle({plain_network(tailed), "offset(edges) + gwdegree", {}, {-3}});
}

TEST(Constraints, NameANodeThatBreaksThemAndATermThatTheyHoldConstant) {
  const Network ties = test::with_attributes(roofed);
  const auto fit_under = [&](const char* formula, const test::Constraint& constraint) {
    return SmallProblem{ties, formula, constraint}.fit();
  };
  EXPECT_THAT([&] { fit_under("edges", test::degrees_between(0, 2)); },
              ThrowsMessage<InputError>(HasSubstr("node '1'")));
  EXPECT_THAT([&] { fit_under("edges", test::degrees_between(2, 3)); },
              ThrowsMessage<InputError>(HasSubstr("node '6'")));
  EXPECT_THAT([&] { fit_under("edges", test::ties_within_groups()); },
              ThrowsMessage<InputError>(HasSubstr("'1'")));
  EXPECT_THAT(fit_under("edges + nodecov('age') + kstar(2) + absdiff('age')", test::same_degrees())
                  .warnings,
              testing::Contains(HasSubstr("hold edges, nodecov.age and kstar2 constant")));
  const Model fixed_count("triangle", ties, {.constraints = "edges"});
  EXPECT_THAT([&] { estimate(ties.graph, fixed_count, {.method = Method::mple}); },
              ThrowsMessage<InputError>(HasSubstr("no estimate of this model")));
}

}  // namespace
}  // namespace vrbea
