#pragma once

#include <algorithm>
#include <cstdlib>
#include <string_view>

namespace vrbea::test {

/// Each fuzz target defines this. It may throw an InputError, and nothing else.
void try_input(std::string_view text);

/// Takes from `text` its first part, and the mark after that.
inline std::string_view take_until(std::string_view& text, std::string_view mark) {
  const std::string_view part = text.substr(0, text.find(mark));
  text.remove_prefix(std::min(text.size(), part.size() + mark.size()));
  return part;
}

/// Stops the program as a fuzzer notices it.
inline void require(bool holds) {
  if (!holds) std::abort();
}

}  // namespace vrbea::test
