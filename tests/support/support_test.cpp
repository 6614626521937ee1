#include <cmath>
#include <string>
#include <vector>

#include <gtest/gtest.h>

#include "support/random.hpp"
#include "support/text.hpp"

namespace vrbea {
namespace {

TEST(Text, ParsesOnlyWholeFiniteNumbers) {
  EXPECT_EQ(parse_number("-1.5e3"), -1500);
  EXPECT_EQ(parse_number("+2"), 2);
  for (const char* text : {"", "1x", "nan", "inf", "1e999", "+-1", " 1"}) {
    EXPECT_EQ(parse_number(text), std::nullopt) << text;
  }
}

TEST(Text, SuggestsOnlyNearWords) {
  const std::vector<std::string> words{"edges", "triangle"};
  EXPECT_EQ(suggestion("Traingle", words), " Did you mean 'triangle'?");
  EXPECT_EQ(suggestion("mutual", words), "");
}

TEST(Text, ListsWords) {
  EXPECT_EQ(listed(std::vector<std::string>{"a"}), "a");
  EXPECT_EQ(listed(std::vector<std::string>{"a", "b", "c"}, "or"), "a, b or c");
}

TEST(Random, DependsOnEveryPartOfItsKey) {
  const auto first = Random(1, "a", 2, 3, 4).bits();
  EXPECT_EQ(Random(1, "a", 2, 3, 4).bits(), first);
  for (Random other : {Random(0, "a", 2, 3, 4), Random(1, "b", 2, 3, 4), Random(1, "a", 0, 3, 4),
                       Random(1, "a", 2, 0, 4), Random(1, "a", 2, 3, 0)}) {
    EXPECT_NE(other.bits(), first);
  }
}

TEST(Random, HasTheRightMoments) {
  constexpr int draws = 100000;
  Random random(1, "moments");
  double uniform = 0;
  double squares = 0;
  double integers = 0;
  for (int i = 0; i < draws; ++i) {
    uniform += random.uniform();
    squares += std::pow(random.normal(), 2);
    integers += static_cast<double>(random.below(7));
  }
  const double four_errors = 4 / std::sqrt(draws);
  EXPECT_NEAR(uniform / draws, 0.5, four_errors * std::sqrt(1.0 / 12));
  EXPECT_NEAR(squares / draws, 1, four_errors * std::sqrt(2.0));
  EXPECT_NEAR(integers / draws, 3, four_errors * 2);
}

}  // namespace
}  // namespace vrbea
