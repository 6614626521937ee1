#include <vector>

#include "read/reading.hpp"

namespace vrbea::test {
namespace {

TEST(Relations, AFaultCountsOnlyInTheOneAskedFor) {
  const std::string second = "*Network b\n*Vertices 3\n*Edges\n2 3\n";
  const std::vector<std::pair<std::string, std::string>> files{
      {"*Network a\n*Vertices 3 3\n*Edges\n1 2\n" + second, "both modes"},
      {"*Network a\n*Vertices 2\n7 x\n*Edges\n1 2\n" + second, "'7' is not a node"},
      {"*Network a\n*Vertices 2\n*Matrix\n0 1 1\n" + second, "the matrix has 3 values"},
      {"*Network a\n*Vertices 2\n*Edges\n1 2\n*Events\nTI 1\n" + second, "'*Events' is not"},
      {"dl n=3 nm=2 format=el1\nlevel labels:\na b\ndata:\n1 2 x\n!\n2 3\n3 2\n", "not a number"},
      {"<graphml><graph id='a'><hyperedge/></graph><graph id='b'><node id='1'/><node id='2'/>"
       "<node id='3'/><edge source='2' target='3'/></graph></graphml>",
       "hyperedges"}};
  for (const auto& [text, fault] : files) {
    expect_all("2-3 1", {text}, {.relation = "b"});
    expect_refused(fault, {text}, {.relation = "a"});
    expect_refused("holds 2 relations", {text});
    const Network network = read_text("1,2\n2,3\n", {.edgecov = {"b=" + text}}).network;
    EXPECT_EQ(network.edge_covariates.at("b")(1, 2), 1) << text;
  }
}

}  // namespace
}  // namespace vrbea::test
