#include "read/reading.hpp"

namespace vrbea::test {
namespace {

TEST(Matrix, OneHalfIsEnough) {
  expect_all(
      "A-B A-D B-C C-D",
      {",A,B,C,D\nA,0,1,0,1\nB,,0,1,0\nC,,,0,1\nD,,,,0\n",
       ",A,B,C,D\nA,,,,\nB,1,,,\nC,0,1,,\nD,1,0,1,\n", ",A,B,C,D\nA,0\nB,1,0\nC,0,1,0\nD,1,0,1,0\n",
       ",A,B,C,D\nA,NA,1,0,1\nB,NA,NA,1,0\nC,NA,NA,NA,1\nD,NA,NA,NA,NA\n"});
  expect_refused("a value is blank",
                 {",A,B,C\nA,0,1,\nB,,0,1\nC,,,0\n", ",A,B,C\nA,0,1,0\nB,,0,1\nC,0,,0\n"});
}

TEST(Matrix, WithAndWithoutNames) {
  expect_all("a-b b-c",
             {",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n", "id,a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n",
              "\"a\" \"b\" \"c\"\n\"a\" 0 1 0\n\"b\" 1 0 1\n\"c\" 0 1 0\n",
              "  a b c\na 0 1 0\nb 1 0 1\nc 0 1 0\n", "a,b,c\n0,1,0\n1,0,1\n0,1,0\n",
              "a,0,1,0\nb,1,0,1\nc,0,1,0\n", "\ta\tb\tc\na\t\t1\t0\nb\t1\t\t1\nc\t0\t1\t\n",
              ",c,a,b\na,0,0,1\nb,1,1,0\nc,0,0,1\n", ",V1,V2,V3\na,NA,1,0\nb,1,NA,1\nc,0,1,NA\n",
              "Title\n;a;b;c\na;0;0,5;0\nb;0,5;0;2\nc;0;2;0\n",
              ",a,b,c\na,FALSE,TRUE,FALSE\nb,TRUE,FALSE,TRUE\nc,FALSE,TRUE,FALSE\n"});
  expect_all("1-2 2-3", {"0 1 0\n1 0 1\n0 1 0\n", "0.0,1.0,0.0\n1.0,0.0,1.0\n0.0,1.0,0.0\n",
                         "V1,V2,V3\n0,1,0\n1,0,1\n0,1,0\n", "1,2,3\n0,1,0\n1,0,1\n0,1,0\n",
                         "1,0,1,0\n2,1,0,1\n3,0,1,0\n", ",X1,X2,X3\n1,0,1,0\n2,1,0,1\n3,0,1,0\n",
                         ",1,2,3\n1,0,1,0\n2,1,0,1\n3,0,1,0\n", ",1,0\n1,,1\n0,1,\n",
                         "1 2 3\n1 0 1 0\n2 1 0 1\n3 0 1 0\n"});
  expect_all("0-1 1-2", {",0,1,2\n0,0,1,0\n1,1,0,1\n2,0,1,0\n", "0,1,2\n0,1,0\n1,0,1\n0,1,0\n"});
  expect_all("Bo-José Cy", {",JOSÉ,BO,CY\nJosé,0,1,0\nBo,1,0,0\nCy,0,0,0\n"});
  expect_all("a-b", {",a,b\na,0,1\nb,1,0\n", "a,0,1\nb,1,0\n"});
  expect_all("1 2 3", {"0,0,0\n0,0,0\n0,0,0\n"});
}

TEST(Matrix, MustBeComplete) {
  const std::string one_way = ",a,b,c\na,0,1,1\nb,1,0,0\nc,0,0,0\n";
  expect_all("a>b a>c b>a", {one_way});
  expect_all("a-b a-c", {one_way}, {.symmetrize = "either"});
  expect_all("a-b c", {one_way}, {.symmetrize = "both"});
  expect_refused("Write 0 where there is no tie", {",a,b,c\na,,1,\nb,1,,1\nc,,1,\n"});
  expect_refused("looks like a matrix", {",a,b,c,note\na,0,1,0,x\nb,1,0,1,y\nc,0,1,0,z\n",
                                         ",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\nSum,1,2,1\n"});
  expect_refused("net:3: the row has 3 cells", {",a,b,c\na,0,1,0\nb,1,0\nc,0,1,0\n"});
}

TEST(Matrix, OrEdgeList) {
  expect_all("1-2 1-3 2-3", {"1,2,1\n2,3,1\n3,1,1\n", "1,2,5\n2,3,1\n3,1,1\n",
                             "from,to,w\n1,2,1\n2,3,1\n3,1,1\n"});
  const std::string framed = "0,1,2,3\n1,0,1,0\n2,1,0,1\n3,0,1,0\n";
  expect_refused("--header yes or --header no", {framed});
  expect_all("1-2 2-3", {framed}, {.header = "yes"});
  const std::string unclear = "0,1,2\n2,0,1\n1,2,0\n";
  expect_refused("--format matrix or --format edgelist", {unclear, "a,0,5\nb,5,0\n"});
  expect_all("1-2 1-3 2-3", {unclear}, {.format = "matrix"});
  expect_all("0-1 0-2", {unclear}, {.format = "edgelist"});
}

}  // namespace
}  // namespace vrbea::test
