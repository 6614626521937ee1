#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <string>

#include <fmt/format.h>

#include "cli/command.hpp"
#include "estimate/option_table.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace vrbea::cli {

/// Takes a whole number from `least` to `most`.
template <class Integer>
Argument::Take into_whole(Integer& target, std::int64_t least, std::int64_t most) {
  return [&target, least, most](const std::string& text) {
    const double value = parse_number(text).value_or(NAN);
    if (value < least || value > most || value != std::floor(value)) {
      throw InputError(fmt::format("'{}' is not a whole number from {} to {}.", text, least, most));
    }
    target = static_cast<Integer>(value);
  };
}

/// Takes a value just as `fit` takes its option of that name.
inline Argument::Take into_option(FitOptions& options, const char* name) {
  return [&options, name](const std::string& text) {
    std::ranges::find(option_table(), name, &Option::name)->set(options, text);
  };
}

inline Argument burn_in_argument(std::int64_t& proposals) {
  return {"--burn-in", "N", "Proposals before each draw (default: until the chain has settled)",
          into_whole(proposals, 1, 1'000'000'000'000'000)};
}

}  // namespace vrbea::cli
