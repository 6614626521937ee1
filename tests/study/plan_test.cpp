#include "study/plan.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "small_plan.hpp"
#include "support/error.hpp"

namespace vrbea::study {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Optional;
using testing::ThrowsMessage;

TEST(Plan, NumbersEveryCellOnce) {
  const Plan plan = read::parse_plan(small_plan);
  ASSERT_EQ(plan.cells(), 24);
  for (std::int64_t fit = 0; fit < plan.fits(); ++fit) {
    EXPECT_EQ(plan.number(plan.cell(fit)), fit % plan.cells());
  }
}

TEST(Plan, SweepsCrossAndAStartIsOneVector) {
  const Plan plan =
      read::parse_plan(std::string(small_plan) + "epsilon = [0, 1e-4]\nstart = [1, 2]");
  std::vector<std::string> names(plan.estimators.size());
  std::ranges::transform(plan.estimators, names.begin(), &Estimator::name);
  EXPECT_THAT(names,
              ElementsAre("mple", "one-step eta=0.2 epsilon=0", "one-step eta=0.2 epsilon=0.0001",
                          "one-step eta=0.8 epsilon=0", "one-step eta=0.8 epsilon=0.0001"));
  EXPECT_THAT(plan.estimators.back().options.start, ElementsAre(1, 2));
  EXPECT_EQ(plan.estimators.back().options.paper.eta, 0.8);
}

TEST(Plan, FaultsAreNamedWithTheirLine) {
  const std::string plan = small_plan;
  const std::string covariate = plan + "[[covariates]]\nname = 'x'\n";
  const std::vector<std::pair<std::string, std::string>> cases{
      {with("replications", "replicatons"),
       "plan:5: replicatons: unknown key. Did you mean 'replications'?"},
      {with("outer_steps", "outer-steps"),
       "plan:11: outer-steps: unknown key. Did you mean 'outer_steps'?"},
      {plan + "sizes = [5]", "must come before the first"},
      {"eta = 1\n" + plan, "must come after an [[estimators]]"},
      {with("replications = 3", ""), "'replications' is missing"},
      {with("= 3", "= 0"), "plan:5: replications: 0 is not a whole number"},
      {with("= 3", "= 2.5"), "not a whole number"},
      {with("= 3", "= 10_000_000"), "limit of 20000000 estimates"},
      {with("[12, 16]", "[12, 12]"), "listed twice"},
      {with("[12, 16]", "[]"), "empty"},
      {with("[12, 16]", "[1e10]"), "not a whole number from 2"},
      {with("[-1, -0.1]", "[-1]"), "lengths differ"},
      {with("-0.1", "nan"), "finite number"},
      {with("0.5", "-0.5"), "0 or more"},
      {with("mple", "mpel"), "plan:7: method: 'mpel' is not"},
      {with("one-step", "mple"), "two are called 'mple'"},
      {with("\"paper\"", "\"adaptive\""), "belong to Algorithm 1"},
      {with("[0.2, 0.8]", "[[0.2]]"), "must be a number"},
      {with("[12, 16]", "[12, 16"), "not valid TOML"},
      {"nodes = 'x.csv'\n" + plan, "cannot be read here"},
      {covariate + "distribution = 'normal'\nsd = 0", "above 0"},
      {covariate + "distribution = 'normal'\nmax = 2", "unknown key"},
      {covariate + "distribution = 'categorical'\nlevels = [1, 2]\nprobabilities = [0.5, 0.6]",
       "add up to 1"},
      {plan + "#" + std::string(20'000, '.'), "too long"},
      {with("triangle", "triangle + kstar(2)"), "the model has 3 coefficients"},
      {plan + "start = [1, 2, 3]", "the start of 'one-step' has 3 values"},
      {"missing = 1\n" + plan, "plan:1: missing: this must be a share"},
      {"missing = 0.1\n" + with("16", "100_000"), "at most 200,000,000 dyads"},
      {"missing = 0.1\n" + plan, "'one-step' cannot fit this model"},
      {"constraints = 'bd(maxout=3)'\n" + plan, "'mple' cannot fit this model"},
      {"constraints = 'edges'\nmissing = 0.1\n" + plan, "missing ties leave unknown"},
      {"constraints = 'egdes'\n" + plan, "is not a constraint"},
      {plan + "constraints = 'edges'", "must come before the first"},
      {"offset_coef = ['-Inf']\n" + plan, "inf or -inf"},
      {"offset_coef = 1\n" + with("triangle", "offset(triangle)"), "beside its offsets: edges."},
      {with("edges + triangle", "gwesp"), "0 or more"},
      {with("triangle", "isolates"), "cannot fit this model"}};
  for (const auto& fault : cases) {
    EXPECT_THAT([&] { checked_terms(read::parse_plan(fault.first)); },
                ThrowsMessage<InputError>(HasSubstr(fault.second)));
  }
}

TEST(Plan, OnlyReplicationsMayChangeAndOnlyGrow) {
  const auto change = [](std::string_view old, std::string_view replacement) {
    return difference(read::parse_plan(small_plan), read::parse_plan(with(old, replacement)));
  };
  EXPECT_EQ(change("= 3", "= 30 # more"), std::nullopt);
  EXPECT_EQ(change("edges + ", "edges+"), std::nullopt);
  EXPECT_EQ(change("outer_steps = 1", "outer_steps = 1\nepsilon = 1e-2"), std::nullopt);
  EXPECT_EQ(change("edges + ", "edges + # it's\\n"), std::nullopt);
  EXPECT_THAT(change("sizes", "missing = 0.2\nsizes"), Optional(HasSubstr("missing was 0 and")));
  EXPECT_THAT(change("sizes", "offset_coef = -inf\nsizes"), Optional(HasSubstr("offset_coef was")));
  EXPECT_THAT(change("sizes", "constraints = 'edges'\nsizes"),
              Optional(HasSubstr("constraints was")));
  EXPECT_THAT(change("= 3", "= 2"), Optional(HasSubstr("may only grow")));
  EXPECT_THAT(change("16", "17"), Optional(HasSubstr("sizes was [12, 16] and is now [12, 17]")));
  EXPECT_THAT(change("steps = 1", "steps = 2"),
              Optional(HasSubstr("outer_steps of the estimator")));
  EXPECT_THAT(change(", 0.8", ""), Optional(HasSubstr("estimators was")));
}

}  // namespace
}  // namespace vrbea::study
