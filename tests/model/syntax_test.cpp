#include <cmath>
#include <string>
#include <vector>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "model/node_attribute.hpp"
#include "model/syntax/evaluator.hpp"
#include "network/network.hpp"

namespace vrbea {
namespace {

NodeTable five_nodes() {
  NodeTable nodes = plain_network(Graph(5, {})).nodes;
  const auto add = [&](const char* name, std::initializer_list<const char*> values) {
    Attribute& attribute = nodes.attributes.emplace_back(name);
    for (const char* value : values) attribute.push_back(value);
  };
  add("x", {"4", "-2.5", "0.15", "25", ""});
  add("g", {"b", "a", "B", "", "a"});
  add("ok", {"TRUE", "FALSE", "TRUE", "", "FALSE"});
  add("my x", {"1", "2", "3", "4", "5"});
  return nodes;
}

TEST(Expressions, HaveRsNamesAndValues) {
  struct Case {
    std::string text;
    std::string name;
    std::vector<double> values;
  };
  // By R 4.2.2: deparse() without spaces, and eval().
  const std::vector<Case> cases{
      {"-x^2", "-x^2", {-16, -6.25, -0.0225, -625, NAN}},
      {"2^-1:1*2", "2^-1:1*2", {1}},
      {"-1:2 + 1", "-1:2+1", {0, 1, 2, 3}},
      {"1 - 2 - 3 / 4 / 2", "1-2-3/4/2", {-1.375}},
      {"2^3^2", "2^3^2", {512}},
      {"x**2L", "x^2L", {16, 6.25, 0.0225, 625, NAN}},
      {"c((-Inf)^0.5, 1 %/% 0 > 9)", "c((-Inf)^0.5,1%/%0>9)", {NAN, 1}},
      {"x %% 3", "x%%3", {1, 0.5, 0.15, 1, NAN}},
      {"x %/% -3", "x%/%-3", {-2, 0, -1, -9, NAN}},
      {"!x > 0 & ok | x == 25", "!x>0&ok|x==25", {0, 0, 0, 1, NAN}},
      {"ok & x > 9", "ok&x>9", {0, 0, 0, NAN, 0}},
      {"ok | x > 0", "ok|x>0", {1, 0, 1, 1, NAN}},
      {"ok + ok", "ok+ok", {2, 0, 2, NAN, 0}},
      {"x %in% c(4, NA)", "x%in%c(4,NA)", {1, 0, 0, 0, 1}},
      {"g %in% c('a', 'B')", R"(g%in%c("a","B"))", {0, 1, 1, 0, 1}},
      {"g != 'a'", R"(g!="a")", {1, 0, 1, NAN, 0}},
      {"x == '25'", R"(x=="25")", {0, 0, 0, 1, NAN}},
      {"is.na(g)", "is.na(g)", {0, 0, 0, 1, 0}},
      {"ifelse(ok, x, -1)", "ifelse(ok,x,-1)", {4, -1, 0.15, NAN, -1}},
      {"round(x, 1)", "round(x,1)", {4, -2.5, 0.1, 25, NAN}},
      {"round(x)", "round(x)", {4, -2, 0, 25, NAN}},
      {"round(x, -1)", "round(x,-1)", {0, 0, 0, 20, NAN}},
      {"log(abs(x), b=10)",
       "log(abs(x),b=10)",
       {0.60205999132796, 0.39794000867204, -0.82390874094432, 1.397940008672, NAN}},
      {"log(8, 3)", "log(8,3)", {1.8927892607144}},
      {"pmax(x, 0, `my x`)", "pmax(x,0,`myx`)", {4, 2, 3, 25, NAN}},
      {"mean(x)", "mean(x)", {NAN}},
      {"x - mean(x, na.rm=T)", "x-mean(x,na.rm=T)", {-2.6625, -9.1625, -6.5125, 18.3375, NAN}},
      {"median(x, na.rm=TRUE)", "median(x,na.rm=TRUE)", {2.075}},
      {"sd(`my x`) + var(`my x`)", "sd(`myx`)+var(`myx`)", {4.0811388300842}},
      {"max(`my x`, 7) - min(`my x`) + sum(`my x`)", "max(`myx`,7)-min(`myx`)+sum(`myx`)", {21}},
      {"scale(x)",
       "scale(x)",
       {-0.21278066525259, -0.73224520014154, -0.52046350514836, 1.4654893705425, NAN}},
      {"scale(x, FALSE)",
       "scale(x,FALSE)",
       {0.27231843384019, -0.17019902115012, 0.010211941269007, 1.7019902115012, NAN}},
      {"scale(x, 1, 2)", "scale(x,1,2)", {1.5, -1.75, -0.425, 12, NAN}},
      {"as.integer(x) + ceiling(x) * sign(x)",
       "as.integer(x)+ceiling(x)*sign(x)",
       {8, 0, 1, 50, NAN}},
      {"qlogis(plogis(x / 1e1))", "qlogis(plogis(x/10))", {0.4, -0.25, 0.015, 2.5, NAN}},
      {"seq(0, 0.3, 0.1)", "seq(0,0.3,0.1)", {0, 0.1, 0.2, 0.3}},
      {"seq(5, 1, len=3)", "seq(5,1,len=3)", {5, 3, 1}},
      {"seq(to=2, by=2, length.out=2)", "seq(to=2,by=2,length.out=2)", {0, 2}},
      {"seq(3)", "seq(3)", {1, 2, 3}},
      {"rep(1:2, 2, each=2)", "rep(1:2,2,each=2)", {1, 1, 2, 2, 1, 1, 2, 2}},
      {"rep(1:3, c(2, 0, 1))", "rep(1:3,c(2,0,1))", {1, 1, 3}},
      {"rep(1:2, len=3)", "rep(1:2,len=3)", {1, 2, 1}},
      {"c(T, 1e5, NULL, .00010) * pi",
       "c(T,1e+05,NULL,1e-04)*pi",
       {3.1415926535898, 314159.26535898, 0.00031415926535898}},
  };
  const NodeTable nodes = five_nodes();
  for (const auto& [text, name, values] : cases) {
    const std::string formula = "nodecov(~" + text + ")";
    const TermArgument argument = parse_formula(formula).at(0).arguments.at(0);
    EXPECT_EQ(NodeAttribute(formula, argument, nodes).name(), name);
    ASSERT_TRUE(argument.formula.has_value());
    EXPECT_THAT(syntax::Evaluator(formula, &nodes)(argument.formula.value().operands[0]).numbers,
                testing::Pointwise(testing::NanSensitiveDoubleNear(1e-8), values))
        << text;
  }
}

TEST(Expressions, HaveLevelsInRsOrder) {
  const NodeTable nodes = five_nodes();
  const auto levels = [&](const std::string& attribute) {
    const std::string formula = "nodefactor(" + attribute + ")";
    const TermArgument argument = parse_formula(formula).at(0).arguments.at(0);
    const NodeAttribute given(formula, argument, nodes);
    std::vector<std::string> names = given.factor({0, 3}).levels;
    names.insert(names.begin(), given.name());
    return names;
  };
  using testing::ElementsAre;
  EXPECT_THAT(levels("~`my x` * 5"), ElementsAre("`myx`*5", "5", "10", "15"));
  EXPECT_THAT(levels("'n' ~ as.character(`my x` * 5)"), ElementsAre("n", "10", "15", "5"));
  EXPECT_THAT(levels("'n' ~ `my x` / 3e4"),
              ElementsAre("n", "3.33333333333333e-05", "6.66666666666667e-05", "1e-04"));
  EXPECT_THAT(levels("~ x > 1"), ElementsAre("x>1", "FALSE", "TRUE"));
  EXPECT_THAT(levels("'n' ~ paste(g, ok, sep='_')"),
              ElementsAre("n", "a_FALSE", "b_TRUE", "B_TRUE"));
  EXPECT_THAT(levels("c('ok', 'g')"), ElementsAre("ok.g", "FALSE.a", "TRUE.b", "TRUE.B"));
  EXPECT_THAT(levels("c('ok', 'my x')"), ElementsAre("ok.my x", "0.2", "1.1", "1.3"));
}

}  // namespace
}  // namespace vrbea
