#include "model/formula.hpp"

#include <string>
#include <vector>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "helpers/graphs.hpp"
#include "model/model.hpp"
#include "support/error.hpp"

namespace vrbea {
namespace {

using testing::ElementsAre;

std::vector<std::string> names_of(const char* formula, GraphType type = {}) {
  const Model model(formula, test::with_covariates(Graph(6, {}, type)));
  std::vector<std::string> names;
  for (const Coefficient& coefficient : model.coefficients()) names.push_back(coefficient.name);
  return names;
}

TEST(Formula, TakesRsSyntax) {
  EXPECT_THAT(names_of("net ~ edges()+kstar(c(3,2L))\n+ degree(d = 2:1) + triangles"),
              ElementsAre("edges", "kstar3", "kstar2", "degree2", "degree1", "triangle"));
  EXPECT_THAT(names_of("~ gwesp(fixed=T, 2.5e-1) + gwdegree(.5, TRUE) + absdiff(~age, pow=2)"),
              ElementsAre("gwesp.fixed.0.25", "gwdeg.fixed.0.5", "absdiff2.age"));
}

TEST(Formula, MarksOffsets) {
  const std::vector<Call> calls = parse_formula("edges + offset(kstar(2)) + offset( mutual )");
  ASSERT_EQ(calls.size(), 3);
  EXPECT_FALSE(calls[0].offset);
  EXPECT_TRUE(calls[1].offset && calls[2].offset);
  EXPECT_EQ(calls[1].name, "kstar");
  EXPECT_EQ(calls[2].name, "mutual");
}

TEST(Formula, ChoosesLevelsAsErgmDoes) {
  EXPECT_THAT(names_of("nodefactor(\"group\")"),
              ElementsAre("nodefactor.group.b", "nodefactor.group.c"));
  EXPECT_THAT(names_of("nodefactor('group', levels=-(2:3))"), ElementsAre("nodefactor.group.a"));
  EXPECT_THAT(names_of("nodefactor('group', base=c(1, 3))"), ElementsAre("nodefactor.group.b"));
  EXPECT_THAT(names_of("nodematch('group', TRUE, levels=c('c', 'a'))"),
              ElementsAre("nodematch.group.c", "nodematch.group.a"));
  EXPECT_THAT(names_of("nodemix('group')"),
              ElementsAre("mix.group.a.b", "mix.group.b.b", "mix.group.a.c", "mix.group.b.c",
                          "mix.group.c.c"));
}

TEST(Formula, OrdersCoefficientsAsErgmDoes) {
  EXPECT_THAT(names_of("degree(1:2, by='group', levels=-2)"),
              ElementsAre("deg1.groupa", "deg2.groupa", "deg1.groupc", "deg2.groupc"));
  EXPECT_THAT(names_of("degrange(1:2, c(4, Inf)) + absdiffcat('floor', base=1)"),
              ElementsAre("deg1to4", "deg2+", "absdiff.floor.2", "absdiff.floor.3"));
  EXPECT_THAT(names_of("nodemix('group', levels2=1:4) + sender(base=1:4)", {true}),
              ElementsAre("mix.group.a.a", "mix.group.b.a", "mix.group.c.a", "mix.group.a.b",
                          "sender5", "sender6"));
  EXPECT_THAT(names_of("nodemix('group') + b2sociality", {false, 4}),
              ElementsAre("mix.group.b.a", "mix.group.c.a", "mix.group.a.b", "mix.group.b.b",
                          "mix.group.c.b", "b2sociality6"));
  EXPECT_THAT(names_of("gwesp(1, T) + dgwesp(1, T) + desp(1, 'itp')", {true}),
              ElementsAre("gwesp.fixed.1", "gwesp.OTP.fixed.1", "esp.ITP1"));
  EXPECT_THAT([] { names_of("gwdegree(1, T)", {true}); },
              testing::ThrowsMessage<InputError>(testing::HasSubstr("gwodegree or gwidegree")));
}

TEST(Formula, SaysWhatIsWrongAndWhere) {
  const std::pair<std::string, const char*> cases[] = {
      {"edges + traingle", "Did you mean 'triangle'?\n  edges + traingle\n          ^"},
      {"", "expected a term"},
      {"edges +", "expected a term"},
      {"edges triangle", "expected '+'"},
      {"edges + mutual", "--directed"},
      {"edges + b1star(2)", "--bipartite"},
      {"degrange(3, 2)", "below"},
      {"cycle(5)", "does not support"},
      {"gwesp(Inf, T)", "one number"},
      {"esp(1, type='TOP')", "OTP"},
      {"diff('age', 0.5)", "whole"},
      {"edges + balance", "does not support"},
      {"gwesp(0.25)", "curved"},
      {"gwesp(-1, fixed=TRUE)", "0 or more"},
      {"triangle(attr='group')", "does not support"},
      {"kstar(2.5)", "whole numbers"},
      {"kstar(1:1e9)", "too long"},
      {"kstar(2", "expected ',' or ')'"},
      {"nodematch('group', dif=TRUE)", "Did you mean 'diff'?"},
      {"nodematch('Group')", "Did you mean 'group'?"},
      {"nodematch('group)", "never closed"},
      {"nodematch(\u201cgroup\u201d)", "typographic"},
      {"nodecov('group')", "needs a number"},
      {"nodecov(log(age))", "log()"},
      {"nodefactor('group', levels=c(1, -2))", "all positive or all negative"},
      {"nodecov('age'):edges", "interactions"},
      {"edgecov(v)", "--edgecov v=FILE"},
      {"degree(0:999) + edges", "at most 1000"},
      {"kstar" + std::string(99, '('), "nested"},
      {std::string(20001, ' '), "limit"}};
  for (const auto& given : cases) {
    EXPECT_THAT([&] { names_of(given.first.c_str()); },
                testing::ThrowsMessage<InputError>(testing::HasSubstr(given.second)));
  }
}

}  // namespace
}  // namespace vrbea
