#include "estimate/option_table.hpp"

#include <string>

#include <gtest/gtest.h>

#include "support/error.hpp"

namespace vrbea {
namespace {

TEST(Options, ReadBackWhatTheyWrite) {
  const FitOptions chosen{.method = Method::vrbea,
                          .start = {0.1, -1e-300},
                          .seed = ~0ULL,
                          .schedule = Schedule::paper,
                          .paper = {.eta = 1.0 / 3}};
  FitOptions copy;
  for (const Option& option : option_table()) {
    const std::string text = option.get(settled(chosen));
    if (!text.empty()) option.set(copy, text);
    if (option.type == Option::Type::text) continue;
    EXPECT_THROW(option.set(copy, "1,x"), InputError) << option.name;
  }
  EXPECT_EQ(copy.start, chosen.start);
  EXPECT_EQ(copy.seed, chosen.seed);
  EXPECT_EQ(copy.paper, chosen.paper);
  EXPECT_EQ(copy.epsilon, 0.01);
}

TEST(Options, ThatAMethodWouldIgnoreAreRefused) {
  EXPECT_THROW(settled({.method = Method::mple, .dense = true}), InputError);
  EXPECT_THROW(settled({.paper = {.eta = 0.1}}), InputError);
  EXPECT_THROW(settled({.schedule = Schedule::paper, .objective = ObjectiveKind::corrected}),
               InputError);
  EXPECT_EQ(settled({.dense = true}).method, Method::vrbea);
}

}  // namespace
}  // namespace vrbea
