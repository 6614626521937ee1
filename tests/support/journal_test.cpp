#include "support/journal.hpp"

#include <vector>

#include <gtest/gtest.h>

#include "support/error.hpp"

namespace vrbea {
namespace {

/// Sums the squares of `keys`, a step for each.
struct Squares {
  explicit Squares(const Snapshot& resumed, const std::vector<double>& keys = {1, 2, 3, 4}) {
    Journal journal(resumed, [&](const Journal& own) { snapshots.push_back(own.snapshot()); });
    journal.attach({[&] { return std::vector{steps_ever}; },
                    [&](const Journal::Values& saved) { steps_ever = saved.at(0); }});
    for (const double key : keys) {
      sum += journal.step({&key, 1}, [&] {
        ++steps_ever;
        return std::vector{key * key};
      })[0];
    }
  }

  double sum = 0;
  double steps_ever = 0;
  std::vector<Snapshot> snapshots;  ///< after each step that was really taken
};

TEST(Journal, ResumesAfterAnyStepWithoutRepeatingOne) {
  const Squares unbroken({});
  ASSERT_EQ(unbroken.snapshots.size(), 4);
  for (std::size_t done = 1; done <= 4; ++done) {
    const Squares resumed(unbroken.snapshots[done - 1]);
    EXPECT_EQ(resumed.sum, 30);
    EXPECT_EQ(resumed.steps_ever, 4);
    EXPECT_EQ(resumed.snapshots.size(), 4 - done);
  }
}

TEST(Journal, GivesNoResultForAnotherQuestion) {
  const Squares resumed(Squares({}).snapshots.back(), {1, 5, 3});
  EXPECT_EQ(resumed.sum, 35);
  EXPECT_EQ(resumed.snapshots.size(), 2);
}

TEST(Journal, RefusesOneThatIsCutShort) {
  Snapshot cut = Squares({}).snapshots.back();
  cut.at("journal").pop_back();
  EXPECT_THROW(Squares{cut}, InputError);
}

}  // namespace
}  // namespace vrbea
