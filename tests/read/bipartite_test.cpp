// Two-mode networks, in every format.

#include <rapidcheck.h>

#include "read/reading.hpp"

namespace vrbea::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

constexpr const char* mixed_modes =
    "id,role,age,size\nx,venue,NA,9\nb,guest,30,NA\ny,venue,NA,7\na,guest,20,NA\nz,venue,NA,5\n";

TEST(Bipartite, WithNames) {
  expect_all(
      "a-x a-z b-z y [a b]",
      {",x,y,z\na,1,0,1\nb,0,0,1\n", "who,x,y,z\na,1.0,0,1\nb,0,0,1\n",
       "\"x\" \"y\" \"z\"\n\"a\" 1 0 1\n\"b\" 0 0 1\n",
       ";x;y;z\na;TRUE;FALSE;TRUE\nb;FALSE;FALSE;TRUE\n",
       "*Vertices 5 2\n1 a\n2 b\n3 x\n4 y\n5 z\n*Edges\n1 3\n5 1\n2 5\n",
       "*Vertices 5 2\n1 a\n2 b\n3 x\n4 y\n5 z\n*Arcs\n1 3\n1 5\n2 5\n",
       "*Vertices 5 2\n1 a\n2 b\n3 x\n4 y\n5 z\n*Matrix\n1 0 1\n0 0 1\n",
       "dl nr=2 nc=3\nrow labels:\na b\ncolumn labels:\nx y z\ndata:\n1 0 1\n0 0 1\n",
       "dl nr=2 nc=3 labels embedded\ndata:\nx y z\na 1 0 1\nb 0 0 1\n",
       "dl nr=2 nc=3 format=edgelist2\nlabels embedded:\ndata:\na x\na y 0\na z\nb z\n",
       "dl nr=2 nc=3 format=nl2\nrow labels:\na b\ncol labels:\nx y z\ndata:\n1 1 3\n2 3\n"});
}

TEST(Bipartite, ANarrowTableOfValuesNeedsTheFlag) {
  expect_all("a-x a-z b-z y [a b]", {"who,x,y,z\na,2.5,0,1\nb,0,0,3\n"}, {.format = "biadjacency"});
}

TEST(Bipartite, WithoutNames) {
  const std::string banner = "%%MatrixMarket matrix ";
  expect_all("1-3 1-6 2-6 4 5 [1 2]",
             {"1 0 0 1\n0 0 0 1\n", "dl nr=2 nc=4\ndata:\n1 0 0 1\n0 0 0 1\n",
              banner + "coordinate pattern general\n2 4 3\n1 1\n1 4\n2 4\n",
              banner + "array real general\n2 4\n1\n0\n0\n0\n0\n0\n1\n1\n"});
  expect_all("column 1-row 1 column 2-row 2 column 3 [row 1 row 2]",
             {",1,2,3\n1,1,0,0\n2,0,1,0\n"});
  expect_all("column 1-row 1 column 1-row 2 [row 1 row 2]",
             {"% bip unweighted\n% 2 2 1\n1 1\n2 1\n"});
  expect_all("a-column 1 b-column 3 column 2 [a b]", {"a,1,0,0\nb,0,0,1\n"});
}

TEST(Bipartite, ASquareMatrixWithOtherNames) {
  expect_all(
      "a-x a-y b-z c-x [a b c]",
      {",x,y,z\na,1,1,0\nb,0,0,1\nc,1,0,0\n",
       "dl nr=3 nc=3\nrow labels:\na b c\ncolumn labels:\nx y z\ndata:\n1 1 0\n0 0 1\n1 0 0\n",
       "dl nr=3 nc=3 labels embedded\ndata:\nx y z\na 1 1 0\nb 0 0 1\nc 1 0 0\n"});
  const std::string numbered = ",E1,E2,E3\na,0,1,0\nb,0,0,1\nc,1,0,0\n";
  expect_refused("or else --format biadjacency", {numbered});
  expect_all("a>b b>c c>a", {numbered}, {.directed = "true"});
  expect_all("E1-c E2-a E3-b [a b c]", {numbered}, {.format = "biadjacency"});
}

TEST(Bipartite, IsNeverADamagedSquareMatrix) {
  expect_refused("--format biadjacency",
                 {",a,b,c,d\na,0,1,0,1\nb,1,0,1,0\nc,0,1,0,1\n", "0,1,0,1\n0,0,1,0\n1,1,0,1\n",
                  ",1,2,3,4,5\n1,0,1,0,1,0\n2,0,0,1,0,1\n3,1,1,0,1,0\n",
                  ",X1,X2,X3,X4,X5\n1,0,1,0,1,0\n2,0,0,1,0,1\n3,1,1,0,1,0\n",
                  ",An,Bo,Cy\nAnn,0,1,1\nBob,0,0,1\nCyd,1,0,0\n",
                  ",a,b,c,new\na,0,1,0,1\nb,1,0,1,1\nc,0,1,0,0\n",
                  "1,2,5,5,5,5,5,5\n2,3,6,6,6,6,6,6\n3,4,7,7,7,7,7,7\n"});
  expect_refused("suggests totals", {",x,y,z\na,1,0,1\nb,0,0,1\nc,0,1,0\nd,0,1,0\nTotal,1,2,2\n"},
                 {.format = "biadjacency"});
  expect_refused("--format biadjacency", {"about 1,0,1,0,1,1\n1,1,0,0,0,1\n0,0,1,1,0,0\n"});
}

TEST(Bipartite, ByAColumnOfTheNodeTable) {
  const NetworkSource source{.nodes = mixed_modes, .bipartite = "role"};
  expect_all("a-x a-z b-z y [b a]",
             {"from,to\na,x\nz,a\nb,z\n", "guest,venue\na,x\na,z\nb,z\n",
              ",x,y,z\na,1,0,1\nb,0,0,1\n", ",a,b\nx,1,0\ny,0,0\nz,1,1\n"},
             source);
  const NodeTable nodes = read_text("a,x\n", source).network.nodes;
  EXPECT_THAT(nodes.numbers("age", NodeRange{0, 2}), ElementsAre(30, 20, 0, 0, 0));
  EXPECT_THAT(nodes.numbers("size", NodeRange{2, 5}), ElementsAre(0, 0, 9, 7, 5));
  EXPECT_THAT(nodes.lines, ElementsAre(3, 5, 2, 4, 6));
  expect_refused("'a' and 'b' are tied, but both are of mode 1", {"a,b\n"}, source);
  expect_refused("both ways", {"from,to,directed\na,x,true\nz,b,true\n"}, source);
  expect_refused("'x' has 3 levels", {"1,2\n"},
                 {.nodes = "id,x\n1,1\n2,2\n3,3\n", .bipartite = "x"});
  expect_refused("node 'x' has no value", {"a,x\n"}, {.nodes = mixed_modes, .bipartite = "age"});
  expect_refused("mode is not known", {",x,y\na,1,0\nb,0,1\n"}, {.nodes = mixed_modes});
  expect_refused("it has two modes", {",x,y,z\na,1,0,1\nb,0,0,1\n"}, {.directed = "true"});
}

TEST(Bipartite, ByAnAttributeOfTheFile) {
  const std::string gml =
      "graph [ node [ id 7 bipartite 1 ] node [ id 8 bipartite 0 ] edge [ source 7 target 8 ] ]";
  expect_all("7-8 [8]", {gml}, {.bipartite = "bipartite"});
  expect_all("7-8", {gml});
  EXPECT_THAT(warnings_of(gml), HasSubstr("give --bipartite 'bipartite'"));
}

TEST(Bipartite, ByAColumnOfTheList) {
  const std::string list = "guest,venue\nAl,Inn\nBo,Inn\nBo,Pub\n";
  expect_all("Al-Inn Bo-Inn Bo-Pub [Al Bo]", {list}, {.bipartite = "Guest"});
  expect_all("Al-Inn Bo-Inn Bo-Pub [Inn Pub]", {list}, {.bipartite = "venue"});
  expect_refused("Give a node table", {list}, {.bipartite = "mode"});
  expect_refused("net:2: the id '2' is in both columns", {"1,2\n2,3\n"}, {.bipartite = "1"});
}

TEST(Bipartite, ACovariateMayBeRectangular) {
  const auto read = [](const std::string& text) {
    return read_text("a,x\n",
                     {.nodes = mixed_modes, .edgecov = {"d=" + text}, .bipartite = "role"});
  };
  for (const char* text : {",z,y,x\na,0,0,4\nb,2.5,0,0\n", ",a,b\nx,4,0\ny,0,0\nz,0,2.5\n",
                           "0,0,2.5\n4,0,0\n", "from,to,value\nx,a,4\nb,z,2.5\na,b,9\n"}) {
    const Network network = read(text).network;  // b, a, x, y, z
    EXPECT_THAT(network.edge_covariates.at("d").entries(),
                ElementsAre(DyadValues::Entry{{0, 4}, 2.5}, DyadValues::Entry{{1, 2}, 4}))
        << text;
  }
  EXPECT_THAT([&] { return read("dl nr=3 nc=2\ndata:\n1 2 3 4 5 6\n"); },
              testing::ThrowsMessage<InputError>(HasSubstr("modes have 2 and 3")));
  expect_refused("may be a list of pairs", {"*Vertices 5 2\n*Edges\n1 3\n"},
                 {.edgecov = {"d=1,3,7\n2,4,8\n"}});
  expect_refused("the network has one", {"a,x\n"},
                 {.nodes = mixed_modes, .edgecov = {"d=dl nr=2 nc=3\ndata:\n1 2 3 4 5 6\n"}});
}

// Any matrix with names is read rightly, or refused with the flag that then reads it rightly.
TEST(Bipartite, IsNeverMisread) {
  EXPECT_TRUE(rc::check([] {
    const int rows = *rc::gen::resize(100, rc::gen::inRange(2, 7));
    const int columns = *rc::gen::resize(100, rc::gen::inRange(3, 7));
    const std::array<std::string, 6> guests{"Ann", "Bob", "Cy", "Di", "Ed", "Flo"};
    const std::array<std::string, 6> venues{"bar", "club", "gym", "inn", "park", "zoo"};
    Network truth;
    std::vector<Edge> edges;
    std::string text;
    for (int j = 0; j < columns; ++j) text += ',' + venues.at(j);
    for (int i = 0; i < rows; ++i) {
      text += '\n' + guests.at(i);
      truth.nodes.ids.push_back(guests.at(i));
      for (int j = 0; j < columns; ++j) {
        const bool tied = *rc::gen::arbitrary<bool>();
        text += tied ? ",1" : ",0";
        if (tied) edges.push_back({i, rows + j});
      }
    }
    for (int j = 0; j < columns; ++j) truth.nodes.ids.push_back(venues.at(j));
    truth.graph = Graph(rows + columns, edges, {.first_mode = rows});
    RC_LOG() << text;
    std::string result = outcome(text);
    if (result.find("--format biadjacency") != std::string::npos)
      result = outcome(text, {.format = "biadjacency"});
    RC_ASSERT(result == picture(truth));
  }));
}

}  // namespace
}  // namespace vrbea::test
