#include <cmath>
#include <vector>

#include <gtest/gtest.h>

#include "helpers/graphs.hpp"
#include "sample/ensemble.hpp"

namespace vrbea {
namespace {

TEST(Runaway, CanBeReachedInBothDirections) {
  for (const double density : {0.1, 0.5, 0.9}) {
    const Graph graph = test::random_graph(45, density, 1);
    const EdgeRange range = plausible_edges(graph, SampleSpace(graph));
    EXPECT_EQ(range.runaway_at(graph.edge_count()), Runaway::none);
    EXPECT_EQ(range.runaway_at(graph.dyad_count() - 1), Runaway::denser);
    EXPECT_EQ(range.runaway_at(1), Runaway::sparser);

    const Model model("edges", plain_network(graph));
    for (const auto& [logit, way] : {std::pair{-9.0, Runaway::sparser},
                                     {9.0, Runaway::denser},
                                     {std::log(density / (1 - density)), Runaway::none}}) {
      Ensemble chains(model, graph, Random(1, "test"), {});
      chains.set_parameters(std::vector{logit});
      Draws draws = chains.no_draws();
      EXPECT_EQ(chains.extend(draws, 200, range), way) << density;
    }
  }
  const Graph seven = test::random_graph(7, 0.5, 1);
  const EdgeRange tiny = plausible_edges(seven, SampleSpace(seven));
  EXPECT_EQ(tiny.fewest, 0);
  EXPECT_EQ(tiny.most, 21);
}

}  // namespace
}  // namespace vrbea
