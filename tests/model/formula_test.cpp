#include "model/formula.hpp"

#include <cmath>
#include <map>
#include <string>
#include <vector>

#include <fmt/format.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "helpers/graphs.hpp"
#include "model/model.hpp"
#include "model/term_list.hpp"
#include "model/terms/edgecov.hpp"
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

std::string repeated(const std::string& text, int times) {
  std::string all;
  for (int k = 0; k < times; ++k) all += text;
  return all;
}

TEST(Formula, CanBePastedFromAScript) {
  EXPECT_THAT(
      names_of("m1 <- nets[['a~b']]$wave # it's the first ~ wave\r\n ~ edges + # (density\n"
               " + match(attrn = 'group', d = F) +\n\t(nodemain(`age`) + threepath)\u00a0+\n"
               "  gwesp(1/4, fix = T) # + triangle"),
      ElementsAre("edges", "nodematch.group", "nodecov.age", "threetrail", "gwesp.fixed.0.25"));
  EXPECT_THAT(names_of("degree(c(0, seq(2, 4, by=2), 2 + 3)) + degreepopularity"),
              ElementsAre("degree0", "degree2", "degree4", "degree5", "degreepopularity"));
}

/// Those of the term's description, and ergm's further ones.
TEST(Formula, TakesDefaultsThatAreWrittenOut) {
  const std::map<std::string, std::string> required{
      {"attr", "'floor'"}, {"x", "'w'"},     {"k", "3"},     {"d", "1"},
      {"from", "1"},       {"decay", "0.5"}, {"lambda", "2"}};
  const auto expect_same = [](const std::string& brief, const std::string& full, GraphType type) {
    const Network network = test::with_covariates(test::random_graph(9, 0.5, 1, type));
    EXPECT_EQ(Model(brief, network).statistics(network.graph),
              Model(full, network).statistics(network.graph))
        << full;
  };
  for (const TermDescription& term : term_descriptions()) {
    const std::string first = term.arguments.substr(0, term.arguments.find(','));
    std::string brief = required.contains(first) ? required.at(first) : "";
    const std::string full = brief + term.arguments.substr(brief.empty() ? 0 : first.size());
    if (term.name == "altkstar") brief += ", TRUE";
    const GraphType type{term.networks == "directed", term.networks == "bipartite" ? 4 : 0};
    expect_same(fmt::format("{}({})", term.name, brief), fmt::format("{}({})", term.name, full),
                type);
    for (const std::string& alias : term.aliases)
      expect_same(fmt::format("{}({})", term.name, brief), fmt::format("{}({})", alias, brief),
                  type);
    EXPECT_FALSE(term.description.empty());
  }
  expect_same("triangle + transitiveties + cycle(4) + sociality + gwesp(1, T)",
              "triangle(attr=NULL, diff=FALSE, levels=NULL) + transitiveties(NULL, FALSE, NULL) + "
              "cycle(4, semi=FALSE) + sociality(attr=NULL, base=1, levels=NULL, nodes=-1) + "
              "gwesp(1, T, cutoff=30, alpha=NULL)",
              {});
}

TEST(Formula, GoesOnOneLine) {
  EXPECT_EQ(on_one_line(" edges + # it's\n\tmatch('a  #\\'')  # last"), "edges + match('a  #\\'')");
  EXPECT_EQ(on_one_line("a  ('b\\"), "a ('b\\");
}

TEST(Formula, GivesNaAmongNumbers) {
  const std::vector<Call> calls =
      parse_formula("~ . + bd(maxout=c(3, NA, rep(Inf, 2)), minout=NA)");
  const Network network;
  TermRequest request("", calls.at(1), network, "bd", Ends::both);
  request.bind({"maxout", "minout"});
  EXPECT_THAT(request.numbers("maxout"), ElementsAre(3, testing::IsNan(), HUGE_VAL, HUGE_VAL));
  EXPECT_THAT(request.numbers("minout"), ElementsAre(testing::IsNan()));
}

TEST(Formula, FindsTheAttributesOfEdgesToRead) {
  EXPECT_THAT(edgecov_calls("edgecov(a) + offset(edges:edgecov(attr='km', net))"),
              ElementsAre(testing::Pair("a", ""), testing::Pair("net", "km")));
  EXPECT_THAT(names_of("edgecov(net, 'w')"), ElementsAre("edgecov.w"));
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
  EXPECT_THAT(names_of("nodefactor('group', base=-c(3, 1)) + nodefactor('floor', levels=I(3))"),
              ElementsAre("nodefactor.group.c", "nodefactor.group.a", "nodefactor.floor.3"));
  EXPECT_THAT(names_of("nodemix('group', base=2, levels=c('c', 'a'))"),
              ElementsAre("mix.group.c.c", "mix.group.a.a"));
  EXPECT_THAT(names_of("nodemix('group', b1levels=-1, b2levels='a', base=0)", {false, 4}),
              ElementsAre("mix.group.c.a"));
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

TEST(Formula, InteractionsAreProductsInErgmsOrder) {
  const Network network = test::with_covariates(Graph(6, {{1, 3}}));  // b and c; floors 1 and 3
  const Model model(
      "(nodecov('floor') + absdiff('floor')) * nodefactor('group', levels=TRUE):absdiff(~floor * "
      "5)",
      network);
  EXPECT_THAT(model.statistics(network.graph), ElementsAre(4, 2, 0, 10, 10, 0, 0, 40, 20, 40, 20));
  EXPECT_EQ(model.coefficients()[8].name, "absdiff.floor:nodefactor.group.b:absdiff.floor*5");
  EXPECT_THAT(names_of("edges * density * meandeg"),
              ElementsAre("edges", "density", "edges:density", "meandeg", "edges:meandeg",
                          "density:meandeg", "edges:density:meandeg"));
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
      {"altkstar(2)", "fixed=TRUE"},
      {"gwesp(-1, fixed=TRUE)", "0 or more"},
      {"triangle(attr='group')", "does not support"},
      {"kstar(2.5)", "whole numbers"},
      {"kstar(1:1e9)", "too long"},
      {"kstar(2", "expected ',' or ')'"},
      {"nodematch('group', dfif=TRUE)", "Did you mean 'diff'?"},
      {"nodematch('group', d=TRUE, di=TRUE)", "given 'diff' twice"},
      {"nodemix('group', level=2)", "whether 'level' is levels or levels2"},
      {"nodemix('group', b1levels=2)", "in a bipartite network"},
      {"nodefactor('group', base=c(-1, 2))", "all positive or all negative"},
      {"nodefactor('group', base=-4)", "from 1 to 3"},
      {"nodefactor('group', levels=c(TRUE, NA))", "positions"},
      {"nodefactor('group', levels=-LARGEST)", "position or name"},
      {"nodematch('group', diff=NA)", "TRUE or FALSE"},
      {"absdiff('age', pow=0/0)", "one number"},
      {"absdiff(c('age', 'floor'))", "one attribute"},
      {"nodematch('Group')", "Did you mean 'group'?"},
      {"nodematch('group)", "never closed"},
      {"nodematch(\u201cgroup\u201d)", "typographic"},
      {"nodecov('group')", "needs a number"},
      {"nodecov(log(age))", "begin the argument with a tilde"},
      {"edges + # all\n  kstar(2 * k)\n", "variable 'k'"},
      {"edges + # all\n  kstar(foo(2))\n + triangle", "\n    kstar(foo(2))\n          ^"},
      {"degree(wanted)", "for 'd', and vrbea cannot see R's variable 'wanted'"},
      {"nodefactor('group', levels=wanted)", "R's variable 'wanted'"},
      {"nodecov(~system('ls'))", "system() is not supported"},
      {"nodefactor(~factor(group))", "Leave it out"},
      {"nodecov(function(x) x)", "Write a formula"},
      {"nodecov(net %v% 'age')", "R's objects"},
      {"edgecov(data$dist)", "--edgecov NAME=FILE"},
      {"nodecov(~agee^2)", "Did you mean 'age'?"},
      {"nodecov(~log(floor))", "node '1' gets an infinite value"},
      {"nodecov(~sqrt(floor - 1))", "node '1' gets no value"},
      {"nodefactor(~group > 1)", "node '1' has 'a' for 'group'"},
      {"nodecov(~paste(floor))", "gives text"},
      {"nodecov(~c(1, 2))", "2 values for 6 nodes"},
      {"nodefactor(~group == c('a', 'b'))", "use %in%"},
      {"nodefactor(~floor<-1)", "'< -'"},
      {"nodefactor(~0 < floor < 2)", "do not chain"},
      {"nodecov(~mean(age, trim=0.1))", "no argument 'trim'"},
      {"kstar(seq(2, 9, by=-1))", "empty"},
      {"kstar(rep(1:5000, 2))", "too long"},
      {"ergm(net ~ edges)", "only the formula"},
      {"net ~ edges, constraints = ~bd(maxout=2)", "--constraints"},
      {"edges + triangle ~ isolates", "expected '+'"},
      {"net \u223c edges", "plain ~"},
      {"edges - triangle", "Leave it out"},
      {"F(~edges, ~nodematch('group'))", "operators"},
      {"offset(edges + triangle)", "one term"},
      {"offset(edges):nodecov('age')", "offset(a:b)"},
      {"offset(edges, -2)", "--offset-coef"},
      {"nodefactor('group', levels=c(1, -2))", "all positive or all negative"},
      {"nodecov('age'):triangle", "triangle ties dyads together"},
      {"sociality * sociality * sociality * sociality", "at most 1000"},
      {repeated("edges:", 99) + "edges", "nested"},
      {"nodecov(~" + repeated("age + ", 99) + "1)", "too long"},
      {"kstar(" + repeated("-", 9999) + "2)", "nested"},
      {repeated("offset(", 99), "nested"},
      {"kstar(sum(" + repeated("1:5000, ", 200) + "1))", "too many steps"},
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
