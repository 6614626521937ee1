// Chains under constraints and given the observed dyads, against all the graphs that those allow.

#include <algorithm>
#include <vector>

#include <gtest/gtest.h>

#include "helpers/sample_spaces.hpp"
#include "sample/stationary.hpp"
#include "support/random.hpp"

namespace vrbea {
namespace {

using test::degrees_between;
using test::first_block_held;
using test::same_degrees;
using test::same_edge_count;

const Graph house(6, {{0, 1}, {1, 2}, {2, 3}, {3, 0}, {0, 4}, {1, 4}, {4, 5}});
const Graph kite(5, {{0, 1}, {1, 2}, {2, 3}, {3, 4}, {0, 2}});
const Graph ring(4, {{0, 1}, {1, 2}, {2, 3}, {3, 0}}, {.directed = true});
const Graph arrows(4, {{0, 1}, {1, 0}, {0, 2}, {2, 3}, {3, 1}}, {.directed = true});
const Graph guests(7, {{0, 3}, {0, 4}, {1, 4}, {1, 5}, {2, 6}}, {.first_mode = 3});

Model clustering_model(const Network& network, const test::Constraint& constraint) {
  const GraphType type = network.graph.type();
  const char* formula = "edges + absdiff('age') + gwesp(0.5, T) + kstar(2)";
  if (type.directed) formula = "edges + absdiff('age') + gwesp(0.5, T) + mutual";
  if (type.bipartite()) formula = "edges + absdiff('age') + cycle(4) + b2star(2)";
  return {formula, network, {.constraints = constraint.formula}};
}

struct Constrained {
  const char* name;
  const Graph& observed;
  test::Constraint constraint;
  std::vector<Edge> missing;  ///< if any, the chain is over these alone
};

class StationaryWithin : public testing::TestWithParam<Constrained> {};

TEST_P(StationaryWithin, DistributionIsTheModels) {
  const Constrained& given = GetParam();
  const Network network = test::with_missing(given.observed, given.missing);
  const bool conditional = !given.missing.empty();
  Target target(clustering_model(network, given.constraint), {},
                conditional ? &given.observed : nullptr);
  target.set_parameters(std::vector{-0.4, -0.8, 0.75, -0.2}, 5);
  test::expect_stationary(target, given.observed, 300, [&](const Graph& graph) {
    return given.constraint.allows(graph, given.observed) &&
           (!conditional || test::agrees_with_observed(graph, network));
  });
}

INSTANTIATE_TEST_SUITE_P(
    Constraints, StationaryWithin,
    testing::Values(Constrained{"maxima", kite, degrees_between(0, 3)},
                    Constrained{"minima_and_maxima", kite, degrees_between(1, 3)},
                    Constrained{"directed_bounds", arrows,
                                degrees_between(1, 2) + degrees_between(0, 2, Side::in)},
                    Constrained{"edges", kite, same_edge_count()},
                    Constrained{"directed_edges", arrows, same_edge_count()},
                    Constrained{"edges_and_bounds", kite,
                                same_edge_count() + degrees_between(1, 3)},
                    Constrained{"degrees", house, same_degrees()},
                    Constrained{"directed_degrees", ring, same_degrees()},
                    Constrained{"odegrees", arrows, same_degrees("odegrees")},
                    Constrained{"idegrees", arrows, same_degrees("idegrees")},
                    Constrained{"bipartite_degrees", guests, same_degrees()},
                    Constrained{"b1degrees", guests, same_degrees("b1degrees")},
                    Constrained{"b2degrees", guests, same_degrees("b2degrees")},
                    Constrained{"blocks", kite, first_block_held()},
                    Constrained{"blocks_and_edges", arrows, first_block_held() + same_edge_count()},
                    Constrained{"missing", house, {}, {{0, 1}, {0, 2}, {1, 3}, {2, 4}, {4, 5}}},
                    Constrained{"directed_missing", arrows, {}, {{0, 1}, {1, 2}, {2, 0}, {3, 1}}},
                    Constrained{"missing_and_bounds",
                                house,
                                degrees_between(1, 3),
                                {{0, 1}, {0, 2}, {1, 3}, {2, 4}, {3, 5}, {4, 5}}}),
    [](const testing::TestParamInfo<Constrained>& given) { return given.param.name; });

TEST(StationaryBlocks, HaveTiesOnlyWithin) {
  const Graph start(6, {{0, 2}, {1, 4}});
  const test::Constraint within = test::ties_within_groups();
  Target target(clustering_model(test::with_attributes(start), within));
  target.set_parameters(std::vector{-0.4, -0.8, 0.75, -0.2}, 2);
  test::expect_stationary(target, start, 100,
                          [&](const Graph& graph) { return within.allows(graph, start); });
}

/// The tightest bounds that `graph` meets, which leave a toggle the least room.
test::Constraint bounds_of(const Graph& graph, Side side) {
  std::vector<Node> degrees(graph.nodes());
  for (Node i = 0; i < graph.nodes(); ++i) degrees[i] = graph.degree(i, side);
  return degrees_between(std::ranges::min(degrees), std::ranges::max(degrees), side);
}

TEST(StationarySupport, IsTheWholeSampleSpaceFromRandomNetworks) {
  for (std::uint64_t seed = 0; seed < 36; ++seed) {
    const GraphType type = std::array{GraphType{}, GraphType{true}, GraphType{false, 3}}[seed % 3];
    const Node nodes = std::array{5, 4, 7}[seed % 3];
    const Graph start =
        test::random_graph(nodes, 0.3 + 0.4 * Random(seed, "density").uniform(), seed, type);
    if (start.edge_count() == 0) continue;
    const test::Constraint bounds = bounds_of(start, Side::out) + bounds_of(start, Side::in);
    std::vector constraints{bounds, bounds + same_edge_count(), same_edge_count(), same_degrees()};
    if (type.directed)
      constraints.insert(constraints.end(), {same_degrees("odegrees"), same_degrees("idegrees")});
    if (type.bipartite()) constraints.push_back(same_degrees("b1degrees"));
    for (const test::Constraint& constraint : constraints) {
      SCOPED_TRACE(testing::Message() << constraint.formula << ", seed " << seed);
      Target target(clustering_model(test::with_attributes(start), constraint));
      target.set_parameters(std::vector(4, 0.0), static_cast<double>(start.edge_count()));
      std::vector<bool> allowed;
      test::for_each_graph(
          nodes, [&](const Graph& graph) { allowed.push_back(constraint.allows(graph, start)); },
          type);
      const auto graphs = static_cast<double>(std::ranges::count(allowed, true));
      const std::vector<double> visits = test::visits_of(target, start, 2000 + 40 * graphs, 10);
      EXPECT_TRUE(
          std::ranges::equal(allowed, visits, [](bool a, double b) { return a == (b > 0); }));
    }
  }
}

}  // namespace
}  // namespace vrbea
