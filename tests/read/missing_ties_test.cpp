#include <array>
#include <random>

#include <fmt/format.h>

#include "reading.hpp"

namespace vrbea::test {
namespace {

using testing::HasSubstr;

TEST(MissingTies, InEveryFormat) {
  const std::string nodes = "node [ id 1 ] node [ id 2 ] node [ id 3 ] edge [ source 1 target 2 ] ";
  const std::string graphml =
      "<graphml><key id='k' for='edge' attr.name='na'><default>false</default></key><graph "
      "edgedefault='undirected'><node id='1'/><node id='2'/><node id='3'/><edge source='1' "
      "target='2'/><edge source='3' target='2'><data key='k'>true</data></edge></graph></graphml>";
  expect_all(
      "1-2 2?3 3",
      {"from,to,weight\n1,2,1\n3,2,NA\n", "from,to,weight\n1,2,1\n3,2,nan\n2,3,#N/A\n3,3,NA\n",
       "1 2 {}\n2 3 {'weight': nan}\n", "from,to,na\n1,2,FALSE\n2,3,TRUE\n",
       "from,to,weight,na\n1,2,1,0\n2,3,,1\n", "0,1,0\n1,0,NA\n0,NA,0\n",
       ",1,2,3\n1,NA,1,0\n2,1,NA,?\n3,0,?,NA\n", ",1,2,3\n1,0,1,0\n2,,0,NA\n3,,,0\n",
       "dl n=3\ndata:\n1E38 1 0\n1 0 1E+38\n0 1E+38 0\n", "*Vertices 3\n*Edges\n1 2\n2 3 NA\n",
       "*Vertices 3\n*Matrix\n0 1 0\n1 0 NA\n0 NA 0\n",
       "%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 1\n3 2 nan\n",
       "graph [ " + nodes + "edge [ source 2 target 3 na 1 ] ]",
       "graph [ " + nodes + "edge [ source 2 target 3 weight NAN ] ]", graphml});
  expect_all("1>2 3?2 3", {"graph [ " + nodes + "edge [ source 3 target 2 na 1 ] directed 1 ]"});
  expect_all("a-x a-z b-z a?y y [a b]", {",x,y,z\na,1,NA,1\nb,0,0,1\n"});
  expect_refused("must be TRUE or FALSE",
                 {"graph [ " + nodes + "edge [ source 2 target 3 na 7 ] ]"});
}

TEST(MissingTies, AreCountedAndAreNoLoopsOrWeights) {
  const LoadedNetwork loaded =
      read_text("from,to,weight\n1,2,1\n2,3,NA\n3,3,NA\n", {.missing = "from,to\n3,1\n3,2\n"});
  EXPECT_THAT(loaded.summary, HasSubstr("3 nodes, 1 edge, 2 missing dyads, 1 isolate"));
  EXPECT_THAT(loaded.warnings, testing::IsEmpty());
  EXPECT_THAT(read_text(path_of_three, {.missing = "from,to\n"}).summary,
              HasSubstr("0 missing dyads"));
}

TEST(MissingTies, AreNotGuessedFromWhatMayMeanZero) {
  expect_refused("Write 0 where there is no tie, and NA for a missing tie",
                 {",a,b,c\na,0,-,1\nb,-,0,1\nc,1,1,0\n", "from,to,weight\n1,2,1\n2,3,.\n"});
  EXPECT_THAT(warnings_of("from,to,asked\n1,2,1\n2,3,NA\n"), HasSubstr("give --weight 3"));
}

TEST(MissingTies, FromTheirOwnFile) {
  expect_all("1-5 10-5 1?10", {path_of_three}, {.missing = "10,1\n1.0,10\n"});
  expect_all("1>5 5>10 5?1", {path_of_three}, {.missing = "5,1\n", .directed = "true"});
  expect_all("1-5 10-5 1?10", {path_of_three}, {.missing = "from,to,na\n1,5,FALSE\n1,10,TRUE\n"});
  expect_all("1-5 10-5 1?10", {path_of_three},
             {.missing = ",1,5,10\n1,0,0,1\n5,0,0,0\n10,1,0,0\n"});
  expect_refused("missing:2: the id '7' is not in the network", {path_of_three},
                 {.missing = "1,10\n1,7\n"});
  expect_refused(
      "missing:3: the pair of '5' and '1' is given as not observed, but it is also a tie",
      {path_of_three}, {.missing = "from,to\n1,10\n5,1\n"});
  for (const char* doubtful : {"from,to,value\n1,10,0\n", "from,to,missing\n1,10,0\n"})
    expect_refused("may have been observed", {path_of_three}, {.missing = doubtful});
  expect_refused("net:3: the pair of", {"from,to,weight\n1,2,1\n2,1,NA\n"});
}

TEST(MissingTies, FollowTheirNodesIntoTheModes) {
  NetworkSource source{
      .nodes = "id,mode\nx,2\na,1\ny,2\nb,1\n", .missing = "from,to\ny,a\n", .bipartite = "mode"};
  const Network network = read_text("from,to\na,x\nb,y\n", source).network;
  EXPECT_EQ(picture(network), "a-x b-y a?y [a b]");
  EXPECT_EQ(network.missing, (std::vector<Edge>{{0, 3}}));
  source.missing = "from,to\na,b\n";
  expect_refused("both are of one mode", {"from,to\na,x\nb,y\n"}, source);
  source.missing.clear();
  expect_all("a-x b-y a?y [a b]",
             {",a,b,x,y\na,NA,NA,1,NA\nb,NA,NA,0,1\nx,1,0,NA,NA\ny,NA,1,NA,NA\n"}, source);
}

TEST(MissingTies, ARowOfThemLeavesTheDirectionOpen) {
  const std::string survey = ",a,b,c\na,NA,NA,NA\nb,1,0,1\nc,0,1,0\n";
  expect_refused("net:2: the cell from 'a' to 'b' is missing and its mirror", {survey});
  expect_all("b>a b>c c>b a?b a?c", {survey}, {.directed = "true"});
  expect_all("1>2 2>3 3>4 1?3", {"0,1,NA,0\n0,0,1,0\n0,0,0,1\n0,0,0,0\n"});
  EXPECT_THAT(warnings_of(survey, {.symmetrize = "either"}), HasSubstr("not missing at random"));
}

/// Against three-valued logic, with 0 < NA < 1: `either` is the greater cell, `both` the less.
TEST(MissingTies, SymmetrizeDecidesWhatOneArcCan) {
  constexpr int n = 6;
  constexpr std::array names{"0", "NA", "1"};
  std::mt19937 random(1);
  for (int round = 0; round < 20; ++round) {
    std::array<std::array<unsigned, n>, n> cells{};
    std::string matrix;
    std::string arcs = "from,to\n";
    std::string gaps = arcs;
    for (int i = 0; i < n; ++i) {
      for (int j = 0; j < n; ++j) {
        cells[i][j] = i == j ? 0 : random() % 3;
        matrix += fmt::format("{}{}", names[cells[i][j]], j + 1 < n ? ',' : '\n');
        if (cells[i][j] > 0)
          (cells[i][j] == 1 ? gaps : arcs) += fmt::format("{},{}\n", i + 1, j + 1);
      }
    }
    for (const std::string rule : {"either", "both"}) {
      std::array<std::vector<Edge>, 3> expected;
      for (int i = 0; i < n; ++i) {
        for (int j = i + 1; j < n; ++j) {
          const auto [low, high] = std::minmax(cells[i][j], cells[j][i]);
          expected[rule == "both" ? low : high].push_back({i, j});
        }
      }
      for (const LoadedNetwork& loaded :
           {read_text(matrix, {.symmetrize = rule}),
            read_text(arcs,
                      {.nodes = "id\n1\n2\n3\n4\n5\n6\n", .missing = gaps, .symmetrize = rule})}) {
        EXPECT_EQ(loaded.network.missing, expected[1]) << matrix;
        EXPECT_EQ(loaded.network.graph.edges(), expected[2]) << matrix;
      }
    }
  }
}

}  // namespace
}  // namespace vrbea::test
