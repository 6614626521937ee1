#include <vector>

#include "read/reading.hpp"

namespace vrbea::test {
namespace {

using testing::ElementsAre;

std::vector<double> covariate_of(const std::string& text) {
  const Network network =
      read_text(path_of_three, {.nodes = "id\n10\n1\n5\n", .edgecov = {"d=" + text}}).network;
  const DyadValues& d = network.edge_covariates.at("d");
  return {d(1, 2), d(1, 0), d(2, 0)};  // 1-5, 1-10, 5-10
}

TEST(EdgeCovariate, IsMatchedById) {
  for (const char* text :
       {"from,to,value\n10,5,-2\n1,5,0.5\n", "5;1;0,5\n1;5;0,5\n5;10;-2\n1;10;0\n",
        "i,j,km\n1,5,0.5\n5,10,-2\n", "from,to,year,d\n1,5,9,0.5\n5,10,9,-2\n",
        ",5,10,1\n1,0.5,0,7\n5,7,-2,0.5\n10,-2,7,0\n", "0,0,-2\n0,0,0.5\n-2,0.5,0\n",
        "*Vertices 3\n1 1\n2 5\n3 10\n*Edges :1 \"c\"\n1 3\n*Edges :2 \"d\"\n1 2 0.5\n2 3 -2\n"}) {
    EXPECT_THAT(covariate_of(text), ElementsAre(0.5, 0, -2)) << text;
  }
  EXPECT_THAT(covariate_of("from,to\n10,1\n"), ElementsAre(0, 1, 0));
  EXPECT_THAT(warnings_of(path_of_three, {.edgecov = {"d=from,to,value\n"}}),
              testing::HasSubstr("0 for every pair"));
}

TEST(EdgeCovariate, FromAnAttributeOfEdges) {
  const EdgecovCalls calls{{"trade", "oil"}, {"trade", "gas"}, {"net", "km"}};
  const LoadedNetwork loaded = read_text("from,to,weight,km\n1,2,1,3\n2,3,0,4\n3,4,1,0\n",
                                         {.edgecov = {"trade=from,to,oil,gas\n1,3,5,6\n"}}, calls);
  EXPECT_EQ(picture(loaded.network), "1-2 3-4");
  const auto& values = loaded.network.edge_covariates;
  EXPECT_THAT((std::vector{values.at("km")(0, 1), values.at("km")(1, 2),
                           values.at("trade$oil")(0, 2), values.at("trade$gas")(2, 0)}),
              ElementsAre(3, 4, 5, 6));
  EXPECT_THAT(loaded.warnings, testing::Not(testing::Contains(testing::HasSubstr("perfectly"))));

  const std::string gml =
      "graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ] edge [ source 3 target 2 km 7 ] ]";
  const LoadedNetwork own = read_text(gml, {}, {{"net", "km"}});
  EXPECT_EQ(own.network.edge_covariates.at("km")(1, 2), 7);
  EXPECT_THAT(own.warnings, testing::Contains(testing::HasSubstr("--edgecov x=FILE")));
  for (const std::string& text :
       {gml, std::string("from,to,km\n1,2,3\n2,3,4\n"), std::string("0,1,0\n1,0,1\n0,1,0\n")}) {
    EXPECT_THAT(
        [&] {
          read_text(text, {}, {{"net", "miles"}});
        },
        testing::ThrowsMessage<InputError>(testing::HasSubstr("edgecov")));
  }
}

TEST(EdgeCovariate, Errors) {
  const auto refused = [](const std::string& words, const std::string& text) {
    expect_refused(words, {path_of_three}, {.edgecov = {"d=" + text}});
  };
  refused("d:2: the pair of '1' and '5' has the values 2 and 3", "1,5,2\n5,1,3\n");
  refused("has the values 2 and 0", ",1,5,10\n1,0,2,0\n5,0,0,0\n10,0,0,0\n");
  refused("d:2: the id '6' is not in the network", "from,to\n1,6\n");
  refused("no missing values", "from,to,value\n1,5,NA\n");
  refused("no values for the node '10'", ",1,5\n1,0,1\n5,1,0\n");
  refused("which column", "from,to,x,y\n1,5,1,2\n");
  refused("--decimal", "1;5;1,234\n");
  expect_refused("order of its rows", {"Ann,Bo\nBo,Cy\n"},
                 {.edgecov = {"d=0,1,1\n1,0,1\n1,1,0\n"}});
}

}  // namespace
}  // namespace vrbea::test
