#include "network/dynamic_graph.hpp"

#include <algorithm>
#include <vector>

#include <gtest/gtest.h>

#include "helpers/graphs.hpp"
#include "support/random.hpp"

namespace vrbea {
namespace {

/// Degrees wander around the length of a ShortList, so both ways of comparing lists are taken.
TEST(DynamicGraph, FindsThePartnersThatAMatrixHas) {
  constexpr Node nodes = 32;
  for (const auto rows : {DynamicGraph::Rows::lists_only, DynamicGraph::Rows::bitsets}) {
    for (const bool directed : {false, true}) {
      DynamicGraph graph(Graph(nodes, {}, {directed}), rows);
      std::vector matrix(nodes, std::vector<bool>(nodes));
      Random random(1, "toggles");
      for (int step = 0; step < 5000; ++step) {
        const auto i = static_cast<Node>(random.below(nodes));
        const auto j = static_cast<Node>(random.below(nodes));
        if (i == j) continue;
        std::vector<Node> expected;
        for (Node k = 0; k < nodes; ++k) {
          if (matrix[i][k] && matrix[k][j]) expected.push_back(k);
        }
        std::vector<Node> found(nodes + 1);
        found.resize(graph.list_partners(i, j, found.data()));
        std::ranges::sort(found);
        ASSERT_EQ(found, expected);
        ASSERT_EQ(graph.count_partners(i, j), expected.size());
        ASSERT_EQ(graph.has_edge(i, j), matrix[i][j]);

        matrix[i][j] ? graph.remove(graph.find(i, j)) : graph.add(i, j);
        matrix[i][j] = !matrix[i][j];
        if (!directed) matrix[j][i] = matrix[i][j];
      }
    }
  }
}

TEST(DynamicGraph, CountsPartnersInBitsetsOfAnyLength) {
  for (const Node nodes : {64, 65, 129, 256, 257}) {
    const Graph drawn = test::random_graph(nodes, 1.0 / 3, 1);
    const DynamicGraph graph(drawn, DynamicGraph::Rows::bitsets);
    std::vector matrix(nodes, std::vector<bool>(nodes));
    for (const auto [i, j] : drawn.edges()) matrix[i][j] = matrix[j][i] = true;
    const Node last = nodes - 1;
    for (Node i = 0; i < nodes; ++i) {
      Node expected = 0;
      for (Node k = 0; k < nodes; ++k) expected += matrix[i][k] && matrix[k][last] ? 1 : 0;
      Node found = -1;
      graph.with_partner_counter([&](const auto& count) { found = count(i, last); });
      ASSERT_EQ(found, expected) << nodes;
    }
  }
}

}  // namespace
}  // namespace vrbea
