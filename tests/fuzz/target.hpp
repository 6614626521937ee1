#pragma once

#include <cstdlib>
#include <string_view>

namespace vrbea::test {

/// Each fuzz target defines this. It may throw an InputError, and nothing else.
void try_input(std::string_view text);

/// Stops the program as a fuzzer notices it.
inline void require(bool holds) {
  if (!holds) std::abort();
}

}  // namespace vrbea::test
