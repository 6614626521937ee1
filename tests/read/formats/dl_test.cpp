#include "read/reading.hpp"

namespace vrbea::test {
namespace {

TEST(Dl, CountedNodeLists) {
  expect_all("1-2 2-3 4", {"dl n=4 format=nodelist1b\ndata:\n1 2\n2 1 3\n1 2\n0\n"});
}

TEST(Dl, EveryShape) {
  expect_all(
      "a-b b-c",
      {"dl n=3\nlabels:\na,b,c\ndata:\n0 1 0\n1 0 1\n0 1 0\n",
       "DL N = 3, FORMAT = FM DIAGONAL ABSENT\nLABELS:\n\"a\"\nb\nc\nDATA:\n1 0\n1 1\n0 1\n",
       "dl nr=3 nc=3\nrow labels:\na b c\ncolumn labels:\nc b a\ndata:\n0 1 0\n1 0 1\n0 1 0\n",
       "dl n=3 labels embedded\ndata:\na b c\nb 1 0 1\na 0 1 0\nc 0 1 0\n",
       "dl n=3 format=lowerhalf\nlabels:\na b c\ndata:\n0\n1 0\n0 1 0\n",
       "dl n=3 format=upperhalf diagonal=absent\nlabels:\na b c\ndata:\n1 0\n1\n",
       "dl n=3 format=nodelist1\nlabels embedded:\ndata:\nb a c\na b\nc b\n"});
  const std::string list = "dl n=4 format=edgelist1\ndata:\n1 2\n2 3 4.5\n3 4 0\n";
  expect_all("1>2 2>3 4", {list});
  expect_all("1-2 2-3 4", {list}, {.symmetrize = "either"});
}

TEST(Dl, Refusals) {
  const std::string two = "dl n=2 nm=2\nlevel labels:\nx\ny\ndata:\n0 0 0 0\n0 1 1 0\n";
  expect_refused("2 relations: 1 'x' and 2 'y'. Choose one by name or number with --relation",
                 {two});
  expect_all("1-2", {two}, {.relation = "Y"});
  expect_refused("cut short", {"dl n=2\ndata:\n0 1 1\n"});
  expect_refused("follows the last matrix", {"dl n=2\ndata:\n0 1 1 0\n0 1 1 0\n"});
  expect_refused("cut short", {"dl nr=2 nc=3\ndata:\n"});
}

}  // namespace
}  // namespace vrbea::test
