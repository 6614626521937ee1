#include "read/reading.hpp"

namespace vrbea::test {
namespace {

using testing::HasSubstr;

TEST(Networkx, TuplesAreIds) {
  expect_all("(0, 0)-(0, 1) (0, 1)-(1, (1, 2))",
             {"(0, 0) (0, 1) {}\n(0, 1) (1, (1, 2)) {}\n", "(0, 0) (0, 1)\n(0, 1) (1, (1, 2))\n",
              "(0, 0),(0, 1),{'a': 1, 'b': 2}\n(0, 1),(1, (1, 2)),{}\n"});
  EXPECT_EQ(warnings_of("(1, 11) (0, 0) {}\n(11, 1) (0, 0) {}\n"), "");
  expect_refused("'(1, 2)' is one cell", {"(1, 2)\n(2, 3)\n"});
}

TEST(Networkx, WeightsFromNumpy) {
  expect_all("1-2 3", {"1 2 {'weight': np.float64(0.5)}\n2 3 {'weight': np.int64(0)}\n"});
}

TEST(EdgeList, WarnsOfFurtherIds) {
  for (const char* text :
       {"node1,node2,node3\n1,2,3\n2,3,1\n", "from,to,via\nAnn,Bob,Cy\nBob,Cy,Ann\n",
        "1 2 3\n2 3 4\n3 4 5\n4 5 1\n5 1 2\n", "id,best,next\n1,2,4\n2,3,1\n3,4,2\n4,1,3\n"}) {
    EXPECT_THAT(warnings_of(text), HasSubstr("seems to hold further ids")) << text;
  }
  EXPECT_THAT(warnings_of("ego,alter,alter2\n1,2,3\n2,3,\n", {.columns = "ego,alter"}),
              HasSubstr("'alter2' seems to hold further ids"));
  const std::string waves = "ego,alter,contact1,contact2\n1,2,1,2\n2,3,2,2\n3,4,1,1\n";
  expect_all("1-2 2-3 3-4", {waves});
  EXPECT_EQ(warnings_of(waves), "");
}

TEST(EdgeList, AColumnOfRelations) {
  const std::string text =
      "from,to,relation,weight\n1,2,kin,1\n2,3,work,NA\n3,4,kin,1\n4,5,work,1\n";
  expect_all("1-2 3-4 5", {text}, {.relation = "kin"});
  expect_all("2-3 1", {"from,to,layer\n1,2,0\n2,3,1\n"}, {.relation = "1", .weight = "none"});
  expect_refused("1 'kin' and 2 'work'", {text}, {.relation = "love"});
  EXPECT_THAT(warnings_of(text, {.weight = "none"}), HasSubstr("Choose one with --relation"));
}

TEST(EdgeList, CommentsThatStateADirection) {
  expect_all("1>2", {"# Directed, weighted\n1 2 3\n", "% Advice\n% directed: true\n1 2\n",
                     "Advice (directed)\nfrom,to\n1,2\n"});
  expect_all("1-2", {"# Undirected\n1 2\n", "# not directed\n1 2\n", "# directed: false\n1 2\n",
                     "# Films directed by Lee\n1 2\n", "# Self-directed teams\n1 2\n",
                     "# A directed network, symmetrized\n1 2\n"});
}

TEST(Gephi, InItsUsersLanguage) {
  expect_all("1>2",
             {"Source,Target,Type\n1,2,Dirigé\n", "Origen,Destino,Tipo\n1,2,Dirigida\n",
              "Source,Target,Type\n1,2,Gerichtet\n", "Source,Target,Type\n1,2,Ориентированное\n",
              "源,目标,类型\n1,2,有向的\n", "from,to,directed\n1,2,true\n"});
  expect_all("a-b c", {"Id,Ursprung,Ziel,Typ,Gewicht\n7,a,b,Ungerichtet,1\n9,b,c,Ungerichtet,0\n",
                       "from;to;weight\na;b;WAHR\nb;c;FALSCH\n"});
}

TEST(Spreadsheet, AnErrorIsNoComment) {
  expect_refused("net:3: an id is '#N/A'", {"from,to\n1,2\n#N/A,3\n2,3\n"});
}

TEST(Igraph, LglIsNoEdgeList) { expect_refused("LGL", {"# a\nb 1\nc 2\n# b\nc 1\n"}); }

TEST(EdgeList, MergesRepeatsAndDropsLoops) {
  const LoadedNetwork loaded = read_text("1,2\n2,1\n3,3\n1,2\n");
  EXPECT_EQ(picture(loaded.network), "1-2 3");
  EXPECT_THAT(loaded.summary, HasSubstr("3 nodes, 1 edge, 1 isolate"));
  EXPECT_THAT(loaded.warnings,
              testing::ElementsAre(HasSubstr("2 repeated edges and dropped 1 loop")));
}

TEST(EdgeList, OneRowIsAnEdge) {
  expect_all("1-2", {"1,2", "1 2\n", "1,2,1\n", "1,2\n2,1\n", "from,to\n1,2\n"});
  expect_all("a-b", {"a,b\n"});
  expect_all("Ann-Bob", {"Ann,Bob\n"});
}

TEST(EdgeList, AnyDelimiterQuotingAndLineEnd) {
  expect_all("1-2 2-3 3-4",
             {"1;2\n2;3\n3;4\n", "1\t2\n2\t3\n3\t4", "  1   2\n 2\t3\n3 4 \n",
              "1, 2, 1\n2, 3, 1\n3, 4, 5\n", "1|2\n2|3\n3|4\n", "1, 2\n 2 ,3\n3 ,\t4\n",
              "1,\t2\n2,\t3\n3,\t4\n", "\"1\",\"2\"\n\"2\", \"3\"\n3,4\n",
              "1,2\r\n2,3\r\n3,4\r\n\x1a", "1,2\r2,3\r3,4\r", "1,2\r\r\n2,3\r\r\n3,4\r\r\n",
              "sep=;\n1;2\n2;3\n3;4\n", "1,2,,\n2,3,,\n,,,\n3,4,,\n", "1\t\t2\n2\t3\n3\t4\n",
              "1\u00a0,2\n2,\u00a03\n3,4\n", "1;2;0,5\n2;3;1,5\n3;4;2\n",
              "1 2 0,5\n2 3 1,5\n3 4 2,5\n", "1 2 {}\n2 3 {'a': 1, 'b': 2}\n3 4 {}\n"});
}

TEST(EdgeList, CommentsTitlesAndHeaders) {
  expect_all("1-2 2-3 3-4",
             {"# note\n% note\n\n1,2\n\n#9,9\n2,3\n3,4\n", "1 2 # first\n2 3\n3 4\n",
              "My network\n\nfrom,to\n1,2\n2,3\n3,4\n", "My network,,\n1,2,\n2,3,\n3,4,\n",
              "Ties, 2020\nSource,Target\n1,2\n2,3\n3,4\n",
              "Ties, 2020\n1;2;0,5\n2;3;0,5\n3;4;0,5\n", "Ties from the survey\n1 2\n2 3\n3 4\n",
              "FROM;TO\n1;2\n2;3\n3;4\n", "buyer,seller\n1,2\n2,3\n3,4\n", "V1,V2\n1,2\n2,3\n3,4\n",
              "year,Target,Source\n9,2,1\n9,3,2\n9,4,3\n", "from,to\n1,2\nfrom,to\n2,3\n3,4\n",
              "from,to,note\n1,2,\"two\nlines\"\n2,3,\"a \"\"b\"\"\"\n3,4\n",
              "# FromNodeId\tToNodeId\n1\t2\n2\t3\n3\t4\n"});
}

TEST(EdgeList, IndexColumnsOfRAndPandas) {
  expect_all("5-6 6-7 7-8",
             {"\"\",\"from\",\"to\"\n\"1\",5,6\n\"2\",6,7\n\"3\",7,8\n",
              ",a,b\n0,5,6\n1,6,7\n2,7,8\n", ",0,1\n0,5,6\n1,6,7\n2,7,8\n",
              "\"V1\" \"V2\"\n\"1\" 5 6\n\"2\" 6 7\n\"3\" 7 8\n", "x y\n1 5 6\n2 6 7\n3 7 8\n",
              ",Unnamed: 0,a,b\n0,0,5,6\n1,1,6,7\n2,2,7,8\n", "#,from,to\n1,5,6\n2,6,7\n3,7,8\n"});
  expect_all("1-2 2-3", {",0,1\n0,1,2\n1,2,3\n"});
  expect_refused("--columns",
                 {"0,Ann,Bob\n1,Bob,Cy\n2,Cy,Di\n", "year,buyer,seller\n2001,A,B\n2001,B,C\n"});
  expect_all("A-B B-C", {"year,buyer,seller\n2001,A,B\n2001,B,C\n"}, {.columns = "buyer,3"});
}

TEST(EdgeList, IdsOfEveryKind) {
  expect_all("0-10 10-200", {"0,10\n10,200\n", "0.0,10.0\n10,200.00\n", "0,0;10,0\n10;200\n",
                             "0.000000000000000000e+00 1.000000000000000000e+01\n10 2e+02\n"});
  expect_all("Ann Lee-Lee, Bo Cy-Lee, Bo",
             {"Ann Lee,\"Lee, Bo\"\n\"Lee, Bo\",Cy\n", "Ann Lee;Lee, Bo\nLee, Bo;Cy\n",
              "\"Ann Lee\" \"Lee, Bo\"\n\"Lee, Bo\" \"Cy\"\n"});
  expect_all("9007199254740992-9007199254740993", {"9007199254740992,9007199254740993\n"});
  expect_all("1-1.000 1.1-1.10", {"1,1.000\n1.1,1.10\n"});
  expect_all("AA-DL AA-UA", {"DL,AA\nAA,UA\n", "DL AA\nAA UA\n"});
  EXPECT_THAT(warnings_of("7,8\n007,9\n"), HasSubstr("'7' and '007' look alike"));
  EXPECT_THAT(warnings_of("from,to\nAnn,Bob\nann,Cy\n"), HasSubstr("look alike"));
  EXPECT_THAT(warnings_of("1,2\n2,4\n"), HasSubstr("1 number left out"));
  expect_refused("lost its last digits", {"1.23457E+11,5\n"});
}

TEST(EdgeList, NodesComeInAnOrderThatTheRowsDoNotChange) {
  const Network network = read_text("10,9\n2,10\n").network;
  EXPECT_EQ(network.nodes.ids[0], "2");
  EXPECT_EQ(network.nodes.ids[2], "10");
  EXPECT_EQ(network.graph, read_text("10,2\n9,10\n").network.graph);
}

TEST(EdgeList, HeaderOrFirstEdge) {
  const std::string unclear = "Ann,Bob\nCy,Di\nDi,Ed\n";
  expect_refused("--header yes or --header no", {unclear});
  expect_all("Cy-Di Di-Ed", {unclear}, {.header = "yes"});
  expect_all("Ann-Bob Cy-Di Di-Ed", {unclear}, {.header = "no"});
  expect_all("Ann-Bob Cy-Di Di-Ed", {unclear}, {.nodes = "name\nAnn\nBob\nCy\nDi\nEd\n"});
  expect_all("Cy-Di Di-Ed", {"husband,wife\nCy,Di\nDi,Ed\n"}, {.nodes = "name\nCy\nDi\nEd\n"});
  expect_all("Cy-Di Di-Ed", {"family1,family2\nCy,Di\nDi,Ed\n", "0,1\nCy,Di\nDi,Ed\n",
                             "he,she,year\nCy,Di,1\nDi,Ed,2\n"});
  expect_all("Ann-Bob Bob-Cy", {"Ann,Bob\nBob,Cy\n"});
  EXPECT_THAT(warnings_of("0,1\n1,2\n2,3\n3,4\n4,1\n"), HasSubstr("pandas"));
  expect_all("a-b c-d", {"a,b\nc,d\n"});
  expect_refused("--header", {"u,v\na,b\nb,c\n"});
  expect_all("node1-node2 node3-node4", {"node1,node2\nnode3,node4\n"});
  expect_all("a-target source-target", {"source,target\na,target\n"});
}

TEST(EdgeList, WarnOfAFirstEdgeThatLooksLikeAHeader) {
  for (const char* text : {"0,1\n1,2\n1,3\n2,3\n3,4\n", "A,B\nC,D\nC,E\nD,E\nE,F\n"}) {
    EXPECT_THAT(warnings_of(text), testing::HasSubstr("--header yes")) << text;
    EXPECT_EQ(warnings_of(text, {.header = "no"}), "") << text;
  }
  EXPECT_EQ(warnings_of("0,1\n0,2\n1,3\n2,3\n3,4\n"), "");
  EXPECT_EQ(warnings_of("A,B\nB,D\nC,E\nD,E\nE,F\n"), "");
}

TEST(EdgeList, RefusesRowsThatAreNoEdges) {
  expect_refused("net:3:", {"from,to\n1,2\n3\n", "from,to\n1,2\n3,\n", "from,to\n1,2\n3,NA\n",
                            "from,to\n1,2\n2,3,4\n", "1 2\n2 3\n3 4 5\n", "1,2\n3,4\nTotal,2\n",
                            "from,to\nAnn,Bob\nTotal,1\n", "from,to\n1,2\n\"3,4\n5,6\n",
                            "Ann,Bob\nBob,Cy\nfrom,to\n"});
  expect_refused("--header yes to skip", {"4 5\n1 2\n2 3\n3 4\n4 1\n1 3\n"});
  expect_refused("--columns", {"Ann Lee Bob Ray\nAnn Fox Cy Orr\n", "ego,f1,f2\n1,2,3\n2,3,1\n"});
  expect_refused("--comments",
                 {"from,to\n#a,#b\nc,#b\n", "#a,#b\n#b,#c\n", "from,to\n%41,b\nb,c\n"});
  expect_all("#a-#b #b-c", {"from,to\n#a,#b\nc,#b\n"}, {.comments = "no"});
  expect_all("NA-ZA", {"from,to\nNA,ZA\n"}, {.nodes = "id\nNA\nZA\n"});
}

TEST(EdgeList, ZeroWeightIsNoEdge) {
  const std::string weighted = "from,to,weight\n1,2,2.5\n2,3,0\n3,4,1\n4,5,0.0\n";
  expect_all(
      "1-2 3-4 5",
      {weighted, "1,2,2\n2,3,0\n3,4,1\n4,5,0\n", "from;to;Weight\n1;2;2,5\n2;3;0,0\n3;4;1\n4;5;0\n",
       "1 2 {'weight': 2}\n2 3 {'weight': 0}\n3 4 {}\n4 5 {'weight': 0.0, 'a': 1}\n"});
  EXPECT_THAT(warnings_of(weighted), HasSubstr("weights are ignored"));
  expect_all("1-2 2-3 3-4 4-5", {weighted}, {.weight = "none"});
  expect_refused("net:3: a value is blank", {"from,to,weight\n1,2,1\n2,3,\n"});
  EXPECT_THAT(warnings_of("from,to,weight\n1,2,-1\n"), HasSubstr("1 negative weight"));

  const std::string dyads = "i,j,married\n1,2,1\n1,3,0\n";
  expect_refused("--weight 3", {dyads, "i,j,married\n1,2,TRUE\n1,3,FALSE\n"});
  expect_all("1-2 3", {dyads}, {.weight = "married"});
}

TEST(EdgeList, Direction) {
  const std::string gephi =
      "Source,Target,Type,Id\n1,2,Directed,0\n2,1,Directed,1\n2,3,Directed,2\n";
  expect_all("1>2 2>1 2>3", {gephi});
  expect_all("1>2", {"# Directed graph: a.txt\n1 2\n", "% asym unweighted\n1 2\n"});
  expect_all("1-2 2-3", {gephi, "1,2\n2,1\n2,3\n"}, {.symmetrize = "either"});
  expect_all("1-2 3", {gephi, "1,2\n2,1\n2,3\n2,3\n"}, {.symmetrize = "both"});
  expect_all("1-2", {"Source,Target,Type\n1,2,Undirected\n"}, {.symmetrize = "both"});
}

TEST(EdgeList, WithoutRows) {
  expect_all("1 2", {"from,to\n", "", "i,j\n"}, {.nodes = "id\n1\n2\n"});
  expect_refused("needs at least two", {"from,to\n"});
  expect_refused("no rows", {""});
}

}  // namespace
}  // namespace vrbea::test
