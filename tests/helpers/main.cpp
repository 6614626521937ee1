#include <cstdlib>

#include <gtest/gtest.h>

int main(int argc, char** argv) {
  setenv("RC_PARAMS", "seed=1", 0);  // property tests draw the same cases on every run
  testing::InitGoogleTest(&argc, argv);
  return RUN_ALL_TESTS();
}
