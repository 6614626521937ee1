#include "sample/pseudo_score.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include <gtest/gtest.h>

#include "helpers/graphs.hpp"
#include "sample/stationary.hpp"

namespace vrbea {
namespace {

/// Returns the mean size of each entry, up to a factor.
std::vector<double> expect_mean_zero(const Graph& empty, const char* formula) {
  const Network network = test::with_attributes(empty);
  const Model model(formula, network);
  const std::vector<double> theta{-0.3, 0.35, 0.9, -0.8, -0.2};
  Target target(model);
  target.set_parameters(theta, 4);
  const PseudoScore pseudo = PseudoScore::if_cheap(target, network.graph).value();
  std::vector<double> score(pseudo.size());
  std::vector<double> sums(score.size());
  std::vector<double> magnitudes(score.size());
  test::for_each_graph(
      empty.nodes(),
      [&](const Graph& graph) {
        const std::vector<double> s = model.statistics(graph);
        const double weight = std::exp(std::inner_product(s.begin(), s.end(), theta.begin(), 0.0));
        pseudo.measure(DynamicGraph(graph), score);
        for (std::size_t k = 0; k < score.size(); ++k) {
          sums[k] += weight * score[k];
          magnitudes[k] += weight * std::abs(score[k]);
        }
      },
      empty.type());
  for (std::size_t k = 0; k < score.size(); ++k) {
    EXPECT_LE(std::abs(sums[k]), 1e-12 * magnitudes[k]) << k;
  }
  return magnitudes;
}

TEST(PseudoScore, HasMeanZeroInBothParts) {
  const std::vector<double> magnitudes = expect_mean_zero(
      Graph(5, {}), "edges + gwesp(0.5, T) + nodematch('group') + absdiff('age') + triangle");
  for (std::size_t k = 0; k < magnitudes.size(); ++k) {
    EXPECT_EQ(magnitudes[k] == 0, k == 1 || k == 4) << k;  // no partner, no gwesp or triangle
  }
}

TEST(PseudoScore, HasMeanZeroWithDirectionAndWithModes) {
  for (const auto& [empty, formula] :
       {std::pair{Graph(4, {}, {.directed = true}),
                  "edges + gwesp(0.5, T) + mutual + diff('age') + istar(2)"},
        {Graph(7, {}, {.first_mode = 3}),
         "edges + gwb1dsp(0.5, T) + b1cov('age') + b2degree(1) + cycle(4)"}}) {
    EXPECT_GT(std::ranges::min(expect_mean_zero(empty, formula)), 0);
  }
}

/// The mean of each row of `covariance` must be that value's covariance with the statistics.
void expect_sparse_score_identities(const Graph& empty, const char* formula) {
  SCOPED_TRACE(formula);
  const Model model(formula, test::with_attributes(empty));
  const std::vector<double> theta{-0.3, 0.35, 0.9, -0.4};
  Target target(model);
  target.set_parameters(theta, 4);
  ASSERT_TRUE(SparseScore::takes(target, empty));
  const SparseScore sparse(target);
  const std::vector<double> chances = test::probabilities_of(model, theta);
  const std::size_t size = theta.size();
  std::vector<double> means(2 * size);
  std::vector<double> products(2 * size * size);
  std::vector<double> stated(products.size());
  auto chance = chances.begin();
  test::for_each_graph(
      empty.nodes(),
      [&](const Graph& graph) {
        const std::vector<double> s = model.statistics(graph);
        std::vector<double> score(means.size());
        std::vector<double> covariance(products.size());
        sparse.add(DynamicGraph(graph), score, covariance);
        for (std::size_t k = 0; k < score.size(); ++k) means[k] += *chance * score[k];
        for (std::size_t k = 0; k < covariance.size(); ++k) {
          products[k] += *chance * score[k / size] * s[k % size];
          stated[k] += *chance * covariance[k];
        }
        ++chance;
      },
      empty.type());
  for (const double mean : means) EXPECT_NEAR(mean, 0, 1e-12);
  EXPECT_GT(stated[0] + stated[size * size], 0.1);  // of edges, over both parts
  for (std::size_t k = 0; k < stated.size(); ++k) EXPECT_NEAR(stated[k], products[k], 1e-11) << k;
}

TEST(SparseScore, HasMeanZeroAndStatesItsCovariance) {
  expect_sparse_score_identities(Graph(5, {}),
                                 "edges + nodematch('group') + gwesp(0.5, T) + triangle");
  expect_sparse_score_identities(Graph(5, {}),
                                 "edges + nodematch('group') + degree(2) + gwesp(0.5, T)");
  expect_sparse_score_identities(Graph(4, {}, {.directed = true}),
                                 "edges + mutual + gwesp(0.5, T) + gwidegree(0.5, T)");
  expect_sparse_score_identities(Graph(7, {}, {.first_mode = 3}),
                                 "edges + b1factor('group') + b1star(2) + b2degree(1)");
}

TEST(SparseScore, IsTheSameByBitsetsOfAnyLengthAsByLists) {
  for (const Node nodes : {63, 64, 65, 128, 150, 256, 257}) {
    const Graph graph = test::random_graph(nodes, 6.0 / nodes, 1);
    const Model model("edges + nodematch('group') + gwesp(0.5, T)", test::with_attributes(graph));
    Target target(model);
    target.set_parameters(std::vector{-3.0, 0.35, 0.4}, static_cast<double>(graph.edge_count()));
    const auto score_by = [&](DynamicGraph::Rows rows) {
      std::vector<double> score(2 * model.size());
      SparseScore(target).add(DynamicGraph(graph, rows), score, {});
      return score;
    };
    const std::vector<double> expected = score_by(DynamicGraph::Rows::lists_only);
    const std::vector<double> found = score_by(DynamicGraph::Rows::bitsets);
    EXPECT_GT(std::abs(expected.back()), 1);
    for (std::size_t k = 0; k < found.size(); ++k)
      EXPECT_NEAR(found[k], expected[k], 1e-9) << nodes;
  }
}

}  // namespace
}  // namespace vrbea
